"""Each kernel beside its peers: one run, the same inputs, and answers that must agree."""
