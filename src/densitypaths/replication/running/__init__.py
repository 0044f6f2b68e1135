"""What every job shares: its frame and files, its seeds and its workers."""
