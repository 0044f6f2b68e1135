"""The replication article. It describes the reference run, so it needs no other rule and no data."""

from importlib.util import find_spec


def article_sources(wildcards):
    """Stop before the job starts if it cannot succeed, since Snakemake would first delete the committed PDF."""
    if find_spec("typst") is None:
        raise WorkflowError("The article needs the package typst. Run `make article`, or `pip install typst`.")
    return project_file(ROOT / "article" / "article.typ")


rule article:
    """The article as a PDF, with every number and figure taken from reference/."""
    input:
        text=article_sources,
        code=code("article/article.py", CLAIMS_FILE, *sorted(ROOT.glob("article/*.typ")), *REFERENCE_FILES),
    output:
        pdf=project_file(REFERENCE / "article.pdf"),
    log:
        f"{LOGS}/article.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/article/article.py"
