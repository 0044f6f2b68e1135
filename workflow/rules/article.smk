"""The replication article. It describes the reference run, so it needs no other rule and no data."""


rule article:
    """The article as a PDF, with every number and figure taken from reference/."""
    input:
        text=article_text,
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
