"""Section 4, with the direct annual regression of section 5.2, which runs on the same samples."""


DESIGNS = [
    {"errors": errors, "theta": theta}
    for errors in config["monte_carlo"]["errors"]
    for theta in config["monte_carlo"]["thetas"]
]
DESIGN_CHUNKS = [
    path for design in DESIGNS for path in chunks("monte_carlo", "monte_carlo/chunks/{errors}/{theta}".format(**design))
]
LARGE_SAMPLE_CHUNKS = [
    path
    for theta in config["monte_carlo"]["thetas"]
    for path in chunks("large_samples", f"monte_carlo/large_sample_chunks/{theta}")
]


rule monte_carlo_chunk:
    input:
        code=code("chunk.py", "densitypaths.replication.monte_carlo.iteration:iteration"),
    output:
        f"{RESULTS}/monte_carlo/chunks/{{errors}}/{{theta}}/{{first}}-{{stop}}.npz",
    params:
        iteration="densitypaths.replication.monte_carlo.iteration:iteration",
        process=lambda w: config["process"] | {"errors": w.errors, "theta": float(w.theta)},
        design=lambda w: pick("monte_carlo", "t_is", "t_r", "t_oos", "test_resamples") | model_settings(w.errors),
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/{{errors}}/{{theta}}/{{first}}-{{stop}}.log",
    benchmark:
        f"{TIMINGS}/monte_carlo_chunk/{{errors}}-{{theta}}-{{first}}-{{stop}}.tsv"
    threads: chunk_workers
    priority: 1  # long jobs first, so that short ones fill the cores at the end
    conda:
        ENVIRONMENT
    script:
        "../scripts/chunk.py"


rule monte_carlo_tables:
    input:
        chunks=DESIGN_CHUNKS,
        code=code("summarise_simulation.py"),
    output:
        ratio=f"{RESULTS}/monte_carlo/summary.csv",
        accuracy=f"{RESULTS}/monte_carlo/accuracy.csv",
        calibration=f"{RESULTS}/monte_carlo/calibration.csv",
        calibration_on_r=f"{RESULTS}/monte_carlo/calibration_on_r.csv",
        direct_ratio=f"{RESULTS}/direct_annual/summary.csv",
        direct_calibration=f"{RESULTS}/direct_annual/calibration.csv",
        direct_calibration_on_r=f"{RESULTS}/direct_annual/calibration_on_r.csv",
    params:
        designs=DESIGNS,
        resamples=config["monte_carlo"]["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/tables.log",
    benchmark:
        f"{TIMINGS}/monte_carlo_tables/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_simulation.py"


# Beyond the paper: the Normal designs again, with next to no estimation error.
rule large_sample_chunk:
    input:
        code=code("chunk.py", "densitypaths.replication.monte_carlo.iteration:accuracy_iteration"),
    output:
        f"{RESULTS}/monte_carlo/large_sample_chunks/{{theta}}/{{first}}-{{stop}}.npz",
    params:
        iteration="densitypaths.replication.monte_carlo.iteration:accuracy_iteration",
        process=lambda w: config["process"] | {"errors": "normal", "theta": float(w.theta)},
        design=pick("large_samples", "t_is", "t_r") | pick("monte_carlo", "t_oos"),
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/large_samples/{{theta}}/{{first}}-{{stop}}.log",
    benchmark:
        f"{TIMINGS}/large_sample_chunk/{{theta}}-{{first}}-{{stop}}.tsv"
    threads: chunk_workers
    conda:
        ENVIRONMENT
    script:
        "../scripts/chunk.py"


rule large_sample_table:
    input:
        chunks=LARGE_SAMPLE_CHUNKS,
        code=code("summarise_simulation.py"),
    output:
        accuracy=f"{RESULTS}/monte_carlo/large_samples.csv",
    params:
        designs=[{"theta": theta} for theta in config["monte_carlo"]["thetas"]],
        resamples=config["monte_carlo"]["resamples"],
        seed=config["seed"],
    log:
        f"{LOGS}/monte_carlo/large_samples.log",
    benchmark:
        f"{TIMINGS}/large_sample_table/job.tsv"
    conda:
        ENVIRONMENT
    script:
        "../scripts/summarise_simulation.py"
