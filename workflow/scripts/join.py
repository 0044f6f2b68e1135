from densitypaths.jobs import join_tables, logged, save_tables

with logged(snakemake.log[0]):
    names = list(snakemake.output.keys())
    save_tables({name: join_tables(snakemake.input[name]) for name in names}, snakemake.output)
