"""Section 2: what attending to the dependence gains for an AR(1), in closed form."""


rule ar_example_gains:
    """Compute the gain for each rho, horizon and score."""
    input:
        code=code("ar_example/ar_example_gains.py"),
    output:
        summary=f"{RESULTS}/ar_example/summary.csv",
    params:
        settings=config["ar_example"],
    log:
        f"{LOGS}/ar_example/ar_example_gains.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/ar_example/ar_example_gains.py"


rule fig01:
    """Figure 1: the gains with positive rho."""
    input:
        summary=rules.ar_example_gains.output.summary,
        code=code("ar_example/fig01.py"),
    output:
        figure("fig01_ar_gains", "ar_example"),
    params:
        caption=CAPTIONS["fig01"],
        changed=changed_behind("ar_example"),
    log:
        f"{LOGS}/ar_example/fig01.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/ar_example/fig01.py"


rule figA1:
    """Figure A1: the gains with negative rho."""
    input:
        summary=rules.ar_example_gains.output.summary,
        code=code("ar_example/figA1.py"),
    output:
        figure("figA1_ar_gains_negative", "ar_example"),
    params:
        caption=CAPTIONS["figA1"],
        changed=changed_behind("ar_example"),
    log:
        f"{LOGS}/ar_example/figA1.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/ar_example/figA1.py"


rule ar_example:
    """All of section 2."""
    input:
        rules.fig01.output,
        rules.figA1.output,
