"""Judge the paper's claims, record the run, compare it with reference/, and write the report."""
