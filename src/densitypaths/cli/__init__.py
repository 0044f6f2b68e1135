"""The `densitypaths` command."""
