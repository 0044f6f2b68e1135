"""Find, read and document the data of the three applications. Start at `prepare.prepare`."""
