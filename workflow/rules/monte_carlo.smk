"""Section 4: the Monte Carlo. Its samples also serve the direct annual regression of section 5.2."""

MONTE_CARLO = config["monte_carlo"]


rule monte_carlo_chunk:
    """Run a range of iterations for one error distribution, at every theta."""
    input:
        code=code("monte_carlo/monte_carlo_chunk.py"),
    output:
        f"{RESULTS}/monte_carlo/chunks/{{errors}}/{{first}}-{{stop}}.npz",
    params:
        process=config["process"],
        thetas=MONTE_CARLO["thetas"],
        design=lambda wildcards: pick("monte_carlo", "t_is", "t_r", "t_oos", "test_resamples") | model_for(wildcards.errors),
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/{{errors}}/{{first}}-{{stop}}.log",
    threads: workers()
    priority: 2  # long jobs first, so that short ones fill the cores at the end
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/monte_carlo_chunk.py"


rule monte_carlo_tables:
    """Tabulate the mean score ratios and rejection rates of all designs, with their standard errors."""
    input:
        chunks=expand(
            f"{RESULTS}/monte_carlo/chunks/{{errors}}/{{span}}.npz",
            errors=MONTE_CARLO["errors"],
            span=spans("monte_carlo"),
        ),
        code=code("monte_carlo/monte_carlo_tables.py"),
    output:
        ratio=f"{RESULTS}/monte_carlo/summary.csv",
        accuracy=f"{RESULTS}/monte_carlo/accuracy.csv",
        calibration=f"{RESULTS}/monte_carlo/calibration.csv",
        calibration_on_r=f"{RESULTS}/monte_carlo/calibration_on_r.csv",
        direct_ratio=f"{RESULTS}/direct_annual/summary.csv",
        direct_calibration=f"{RESULTS}/direct_annual/calibration.csv",
        direct_calibration_on_r=f"{RESULTS}/direct_annual/calibration_on_r.csv",
    params:
        resamples=MONTE_CARLO["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/monte_carlo_tables.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/monte_carlo_tables.py"


rule fig02:
    """Figure 2: score ratios and tests of accuracy, for the annual average."""
    input:
        summary=rules.monte_carlo_tables.output.ratio,
        accuracy=rules.monte_carlo_tables.output.accuracy,
        code=code("monte_carlo/fig02.py"),
    output:
        figure("fig02_annual_average", "monte_carlo"),
    params:
        optimal=config["monte_carlo"]["optimal"],
        caption=CAPTIONS["fig02"],
        changed=changed_behind("monte_carlo"),
    log:
        f"{LOGS}/monte_carlo/fig02.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/fig02.py"


rule fig03:
    """Figure 3: score ratios and tests of accuracy, for year-on-year growth."""
    input:
        summary=rules.monte_carlo_tables.output.ratio,
        accuracy=rules.monte_carlo_tables.output.accuracy,
        code=code("monte_carlo/fig03.py"),
    output:
        figure("fig03_year_on_year", "monte_carlo"),
    params:
        optimal=config["monte_carlo"]["optimal"],
        caption=CAPTIONS["fig03"],
        changed=changed_behind("monte_carlo"),
    log:
        f"{LOGS}/monte_carlo/fig03.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/fig03.py"


rule fig04:
    """Figure 4: tests of calibration."""
    input:
        calibration=rules.monte_carlo_tables.output.calibration,
        code=code("monte_carlo/fig04.py"),
    output:
        figure("fig04_calibration", "monte_carlo"),
    params:
        caption=CAPTIONS["fig04"],
        changed=changed_behind("monte_carlo"),
    log:
        f"{LOGS}/monte_carlo/fig04.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/fig04.py"


rule figA2:
    """Figure A2: figures 2 and 3 for the 10% quantile score."""
    input:
        summary=rules.monte_carlo_tables.output.ratio,
        accuracy=rules.monte_carlo_tables.output.accuracy,
        code=code("monte_carlo/figA2.py"),
    output:
        figure("figA2_quantile_score", "monte_carlo"),
    params:
        optimal=config["monte_carlo"]["optimal"],
        caption=CAPTIONS["figA2"],
        changed=changed_behind("monte_carlo"),
    log:
        f"{LOGS}/monte_carlo/figA2.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/figA2.py"


rule large_sample_chunk:
    """Not in the paper: run the Normal designs on samples so large that estimation error is negligible."""
    input:
        code=code("monte_carlo/large_sample_chunk.py"),
    output:
        f"{RESULTS}/monte_carlo/large_sample_chunks/{{first}}-{{stop}}.npz",
    params:
        process=config["process"],
        thetas=MONTE_CARLO["thetas"],
        design=pick("large_samples", "t_is", "t_r") | pick("monte_carlo", "t_oos"),
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/large_samples/{{first}}-{{stop}}.log",
    threads: workers()
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/large_sample_chunk.py"


rule large_sample_table:
    """Not in the paper: tabulate the tests against the optimal forecast in the large samples."""
    input:
        chunks=expand(f"{RESULTS}/monte_carlo/large_sample_chunks/{{span}}.npz", span=spans("large_samples")),
        code=code("monte_carlo/monte_carlo_tables.py", rule="large_sample_table"),
    output:
        accuracy=f"{RESULTS}/monte_carlo/large_samples.csv",
    params:
        resamples=MONTE_CARLO["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/large_sample_table.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/monte_carlo/monte_carlo_tables.py"


rule monte_carlo:
    """All the figures of section 4."""
    input:
        rules.fig02.output,
        rules.fig03.output,
        rules.fig04.output,
        rules.figA2.output,
