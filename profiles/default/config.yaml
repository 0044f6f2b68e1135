# Snakemake finds this profile by itself, because it lies beside the Snakefile.
keep-going: true  # without data, the simulations still finish
rerun-incomplete: true  # a killed run resumes
nolock: true  # its lock outlives a killed run; the workflow holds one that does not
scheduler: greedy
# All but `code`, which goes by the date of a script. Each job takes a listing of its code as an input instead.
rerun-triggers: [mtime, params, input, software-env]
default-resources:  # of every rule; a cluster asks for them
  mem_mb: 600 + 400 * threads  # for the job itself, and for each of its workers
  runtime: 20
