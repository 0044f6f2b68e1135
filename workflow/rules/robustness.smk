"""Section 5: sample sizes, persistence, and the formulas for the direct annual regression."""


CELLS = [{"t_is": t_is, "t_r": t_r} for t_is in config["robustness"]["t_is"] for t_r in config["robustness"]["t_r"]]
CELL_CHUNKS = [path for cell in CELLS for path in chunks("robustness", "robustness/chunks/{t_is}/{t_r}".format(**cell))]
DETERMINANT_CHUNKS = chunks("determinant", "robustness/determinant_chunks")


rule grid_chunk:
    input:
        code=code("chunk.py", "densitypaths.replication.robustness.iterations:grid_iteration"),
    output:
        f"{RESULTS}/robustness/chunks/{{t_is}}/{{t_r}}/{{first}}-{{stop}}.npz",
    params:
        iteration="densitypaths.replication.robustness.iterations:grid_iteration",
        process=config["process"] | pick("robustness", "errors", "theta"),
        design=lambda w: {"t_is": int(w.t_is), "t_r": int(w.t_r)} | pick("robustness", "t_oos") | model_settings(config["robustness"]["errors"]),
        seed=config["seed"],
    log:
        f"{LOGS}/robustness/{{t_is}}/{{t_r}}/{{first}}-{{stop}}.log",
    benchmark:
        f"{TIMINGS}/grid_chunk/{{t_is}}-{{t_r}}-{{first}}-{{stop}}.tsv"
    threads: chunk_workers
    conda:
        ENVIRONMENT
    script:
        "../scripts/chunk.py"


rule grid_table:
    input:
        chunks=CELL_CHUNKS,
        code=code("summarise_simulation.py"),
    output:
        gain=f"{RESULTS}/robustness/summary.csv",
    params:
        designs=CELLS,
        resamples=config["robustness"]["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/robustness/grid.log",
    benchmark:
        f"{TIMINGS}/grid_table/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_simulation.py"


rule determinant_chunk:
    input:
        code=code("chunk.py", "densitypaths.replication.robustness.iterations:determinant_iteration"),
    output:
        f"{RESULTS}/robustness/determinant_chunks/{{first}}-{{stop}}.npz",
    params:
        iteration="densitypaths.replication.robustness.iterations:determinant_iteration",
        process=config["process"] | {"errors": "normal", "theta": 0.0},
        design=without("determinant", "iterations", "chunk"),
        seed=config["seed"],
    log:
        f"{LOGS}/robustness/determinant/{{first}}-{{stop}}.log",
    benchmark:
        f"{TIMINGS}/determinant_chunk/{{first}}-{{stop}}.tsv"
    threads: chunk_workers
    conda:
        ENVIRONMENT
    script:
        "../scripts/chunk.py"


rule determinant_table:
    input:
        chunks=DETERMINANT_CHUNKS,
        code=code("determinant.py"),
    output:
        gains=f"{RESULTS}/robustness/determinant.csv",
    log:
        f"{LOGS}/robustness/determinant.log",
    benchmark:
        f"{TIMINGS}/determinant_table/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/determinant.py"


rule msfe:
    input:
        code=code("msfe.py"),
    output:
        msfe=f"{RESULTS}/direct_annual/msfe.csv",
    params:
        settings=config["msfe"],
        seed=config["seed"],
    log:
        f"{LOGS}/msfe.log",
    benchmark:
        f"{TIMINGS}/msfe/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/msfe.py"
