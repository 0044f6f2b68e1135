"""What every job shares: its log and records, its files, its seeds and its workers."""
