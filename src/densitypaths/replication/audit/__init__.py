"""What a reviewer needs: verdicts on the claims, a record of the run, the report, and a check against reference/."""
