"""The replication article, whose text is in the project's folder article/."""
