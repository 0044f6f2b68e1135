# Give this file after latest.yaml, to score only the forecasts that come after the paper's end dates.
# This uses today's data. The target since_the_paper asks the same question of pinned data.
# snakemake --cores 2 --configfile config/latest.yaml config/after_the_paper.yaml -- bivariate inflation_at_risk growth_at_risk
output_dir: runs/after_the_paper
bivariate: {first_evaluation: "2019-12"}
inflation_at_risk: {first_year: 2023, figure_years: [2023, 2024]}
growth_at_risk: {first_year: 2016}
