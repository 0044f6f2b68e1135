import re

import pytest
from snakemake.utils import update_config

from densitypaths import InputError
from densitypaths.replication.configuration import read_configuration, schema_text


def test_the_schema_is_the_one_that_the_models_give(repository):
    """To renew it: python -m densitypaths.replication.configuration > workflow/schemas/config.schema.yaml"""
    assert (repository / "workflow/schemas/config.schema.yaml").read_text(encoding="utf-8") == schema_text()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sede": 1}, "sede: there is no such setting"),
        ({"threads": 0}, "threads: should be greater than or equal to 1, not 0"),
        ({"monte_carlo": {"iterations": True}}, "monte_carlo.iterations: should be a valid integer"),
        ({"monte_carlo": {"thetas": [0.1, 0.1]}}, "monte_carlo.thetas: 0.1 appears twice"),
        ({"monte_carlo": {"errors": []}}, "monte_carlo.errors: "),
        ({"robustness": {"theta": 1}}, "robustness.theta: should be less than 1"),
        ({"skewed_model": {"quantiles": [0.1, 0.5, 0.9]}}, "skewed_model.quantiles: "),
        ({"bivariate": {"fixed_lags": 13}}, "bivariate.fixed_lags: must not exceed max_lags"),
        (
            {"bivariate": {"end": "1999-12"}},
            "bivariate: first_origin, first_evaluation, end must come in this order",
        ),
        ({"bivariate": {"samples": {"full": "1994-01"}}}, "bivariate.samples: too few months"),
        ({"bivariate": {"variants": [{"name": "baseline"}]}}, "bivariate.variants.0.t_r: is missing"),
        ({"inflation_at_risk": {"t_r": 122}}, "inflation_at_risk.t_r: exceeds the origins"),
        (
            {"inflation_at_risk": {"variants": [{"name": "c2"}]}},
            "inflation_at_risk.variants: must include baseline",
        ),
        (
            {"inflation_at_risk": {"variants": [{"name": "baseline"}] * 2}},
            "variants: 'baseline' appears twice",
        ),
        ({"growth_at_risk": {"start": "1973-01"}}, "growth_at_risk.start: "),
        ({"extensions": {"path_draws": 4096}}, "extensions.path_draws: must not exceed draws"),
    ],
)
def test_a_bad_setting_is_refused_by_name(change, message, paper_config):
    update_config(paper_config, change)
    with pytest.raises(InputError, match=re.escape(message)):
        read_configuration(paper_config)


def test_numbers_that_the_command_line_leaves_as_text_are_read(paper_config):
    update_config(paper_config, {"robustness": {"t_r": ["25"], "theta": "-0.5"}, "data": {"strict": "true"}})
    settings = read_configuration(paper_config)
    assert (settings.robustness.t_r, settings.robustness.theta, settings.data.strict) == ([25], -0.5, True)


@pytest.mark.parametrize("name", ["2024", 2024, "true", "1.10"])
def test_a_folder_may_have_a_name_that_looks_like_a_number(name, paper_config):
    assert read_configuration(paper_config | {"output_dir": name}).output_dir == str(name)


def test_a_variant_may_have_a_name_that_looks_like_a_number(paper_config):
    paper_config["inflation_at_risk"]["variants"].append({"name": "12", "lags": "12"})
    variant = read_configuration(paper_config).inflation_at_risk.variants[-1]
    assert (variant.name, variant.lags) == ("12", 12)
