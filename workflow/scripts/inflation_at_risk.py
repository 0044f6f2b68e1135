from densitypaths.replication.running.frame import logged
from densitypaths.replication.at_risk.settings import AnnualScoring
from densitypaths.replication.inflation_at_risk.densities import inflation_tables
from densitypaths.replication.inflation_at_risk.series import read_codes
from densitypaths.replication.inflation_at_risk.settings import InflationDesign
from densitypaths.replication.observations import Observations
from densitypaths.replication.running.files import join_chunks, save_tables

with logged(snakemake.log[0]):
    tables = inflation_tables(
        Observations.read(snakemake.input.observations),
        list(read_codes(snakemake.input.predictors)),
        join_chunks(snakemake.input.chunks),
        InflationDesign.model_validate(snakemake.params.design),
        AnnualScoring.model_validate(snakemake.params.scoring),
        snakemake.wildcards.variant,
        snakemake.params.seed,
    )
    save_tables(tables, snakemake.output)
