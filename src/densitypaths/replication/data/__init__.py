"""The data of the empirical studies: sources, readers and provenance."""
