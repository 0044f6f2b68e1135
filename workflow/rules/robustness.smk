"""Section 5: the sample sizes, the determinant of R, and the direct annual regression."""

GRID = config["robustness"]


rule grid_chunk:
    """Section 5.1: run a range of iterations for every pair of sample sizes T_is and T_R."""
    input:
        code=code("robustness/grid_chunk.py"),
    output:
        f"{RESULTS}/robustness/chunks/{{first}}-{{stop}}.npz",
    params:
        process=config["process"] | pick("robustness", "errors", "theta"),
        t_is=GRID["t_is"],
        t_r=GRID["t_r"],
        design=pick("robustness", "t_oos") | model_for(GRID["errors"]),
        seed=config["seed"],
    log:
        f"{LOGS}/robustness/grid/{{first}}-{{stop}}.log",
    threads: workers()
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/grid_chunk.py"


rule grid_table:
    """Section 5.1: tabulate the mean gain in each cell of the grid, with its standard error."""
    input:
        chunks=expand(f"{RESULTS}/robustness/chunks/{{span}}.npz", span=spans("robustness")),
        code=code("robustness/grid_table.py"),
    output:
        summary=f"{RESULTS}/robustness/summary.csv",
    params:
        resamples=GRID["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/robustness/grid_table.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/grid_table.py"


rule fig05:
    """Figure 5: the gain by T_is and T_R."""
    input:
        summary=rules.grid_table.output.summary,
        code=code("robustness/fig05.py"),
    output:
        figure("fig05_sample_sizes", "robustness"),
    params:
        caption=CAPTIONS["fig05"],
        changed=changed_behind("robustness"),
    log:
        f"{LOGS}/robustness/fig05.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/fig05.py"


rule determinant_chunk:
    """Section 5.1: run a range of iterations, each on a process with randomly drawn parameters."""
    input:
        code=code("robustness/determinant_chunk.py"),
    output:
        f"{RESULTS}/robustness/determinant_chunks/{{first}}-{{stop}}.npz",
    params:
        process=config["process"],
        design=pick("determinant", "t_is", "t_r", "t_oos", "coefficient_range", "sd_x_range"),
        seed=config["seed"],
    log:
        f"{LOGS}/robustness/determinant/{{first}}-{{stop}}.log",
    threads: workers()
    priority: 1
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/determinant_chunk.py"


rule determinant_table:
    """Section 5.1: tabulate det(R) and the gains of each randomly drawn process."""
    input:
        chunks=expand(f"{RESULTS}/robustness/determinant_chunks/{{span}}.npz", span=spans("determinant")),
        code=code("robustness/determinant_table.py"),
    output:
        gains=f"{RESULTS}/robustness/determinant.csv",
    log:
        f"{LOGS}/robustness/determinant_table.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/determinant_table.py"


rule fig06:
    """Figure 6: the gain by the determinant of R."""
    input:
        gains=rules.determinant_table.output.gains,
        code=code("robustness/fig06.py"),
    output:
        figure("fig06_determinant", "robustness"),
    params:
        caption=CAPTIONS["fig06"],
        changed=changed_behind("robustness/determinant"),
    log:
        f"{LOGS}/robustness/fig06.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/fig06.py"


rule msfe:
    """Section 5.2: check equations (16) and (17) against a simulation."""
    input:
        code=code("robustness/msfe.py"),
    output:
        msfe=f"{RESULTS}/direct_annual/msfe.csv",
    params:
        settings=config["msfe"],
        seed=config["seed"],
    log:
        f"{LOGS}/robustness/msfe.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/msfe.py"


rule fig07:
    """Figure 7: the copula against the direct annual regression, on the samples of section 4."""
    input:
        summary=rules.monte_carlo_tables.output.direct_ratio,
        code=code("robustness/fig07.py"),
    output:
        figure("fig07_direct_annual", "robustness"),
    params:
        caption=CAPTIONS["fig07"],
        changed=changed_behind("direct_annual"),
    log:
        f"{LOGS}/robustness/fig07.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/fig07.py"


rule fig08:
    """Figure 8: tests of the direct annual regression's calibration."""
    input:
        calibration=rules.monte_carlo_tables.output.direct_calibration,
        code=code("robustness/fig08.py"),
    output:
        figure("fig08_direct_calibration", "robustness"),
    params:
        caption=CAPTIONS["fig08"],
        changed=changed_behind("direct_annual"),
    log:
        f"{LOGS}/robustness/fig08.log",
    conda:
        ENVIRONMENT
    script:
        "../scripts/robustness/fig08.py"


rule robustness:
    """All of section 5."""
    input:
        rules.fig05.output,
        rules.fig06.output,
        rules.fig07.output,
        rules.fig08.output,
        rules.msfe.output,
