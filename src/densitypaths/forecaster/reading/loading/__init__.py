"""Open files and choose their rows, without knowing what any column means."""
