# snakemake --profile profiles/slurm
# Downloads are local rules, so compute nodes need no network, only this folder and its environment.
executor: slurm
jobs: 100
local-cores: 1
latency-wait: 60  # a shared file system may show a file late
# Most clusters also want these:
# default-resources:
#   slurm_account: mine
#   slurm_partition: short
