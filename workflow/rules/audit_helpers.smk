"""What the report needs to know of the workflow."""


def existing(*paths):
    return [str(path) for path in paths if Path(path).exists()]


def exhibit(stem, spec):
    return {
        "rule": stem[:5],
        "png": f"{FIGURES}/{stem}.png",
        "caption": CAPTIONS[stem[:5]],
        "tables": [path.removeprefix(f"{RESULTS}/").removesuffix(".csv") for path in spec["tables"]],
        "draw": spec["draw"],
    }


def maker(table):
    """The rule that writes a table, and its file."""
    for candidate in workflow.rules:
        if candidate.is_producer(f"{RESULTS}/{table}.csv"):
            return {"rule": candidate.name, "snakefile": os.path.relpath(candidate.snakefile, ROOT)}
    raise WorkflowError(f"{CLAIMS_FILE}: no rule makes the table {table}")
