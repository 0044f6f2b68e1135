"""Origins, periods, rounds and releases: when each forecast was made, and what was known then."""
