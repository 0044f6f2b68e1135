"""Section 2: the AR(1) example."""


rule ar_example_gains:
    input:
        code=code("ar_example.py"),
    output:
        summary=f"{RESULTS}/ar_example/summary.csv",
    params:
        settings=config["ar_example"],
    log:
        f"{LOGS}/ar_example.log",
    benchmark:
        f"{TIMINGS}/ar_example_gains/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/ar_example.py"
