"""Many series at once: each by itself, with its own random numbers, on several cores."""
