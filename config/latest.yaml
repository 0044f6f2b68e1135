# Extends the three applications past the paper's end dates, through the pandemic and as far as the data go.
# snakemake --cores 2 --configfile config/latest.yaml -- bivariate inflation_at_risk growth_at_risk
output_dir: runs/latest
data: {fred_md_vintage: latest, growth_vintage: latest, inflation_vintage: latest}
bivariate:
  end: latest
  variants: [{name: baseline, origin_month: last, t_r: 120}]
inflation_at_risk:
  last_origin: latest
  end: latest
  figure_years: [2021, 2023]
  variants: [{name: baseline}]
growth_at_risk:
  end: latest
  figure_years: [2020, 2021]
  variants: [baseline]
