# snakemake --profile profiles/slurm
# Downloads are local rules, so compute nodes need no network, only this folder and its environment.
executor: slurm
jobs: 100
local-cores: 1
latency-wait: 60  # a shared file system may show a file late
slurm-status-command: squeue  # needs no accounting database; where there is one, sacct remembers jobs longer
slurm-init-seconds-before-status-checks: 10
# Most clusters also want slurm_account and slurm_partition. Add them to default-resources in
# profiles/default/config.yaml, which would override them here.
