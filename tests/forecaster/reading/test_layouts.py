from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from ar1_forecasts import as_quantiles, reported, simulate, true_quantiles
from scipy import stats

import densitypaths as dp
from densitypaths.forecaster.reading.schema.layouts.levels import quantile_levels

FORECASTS, ACTUALS = simulate(60)
KEYS = FORECASTS[["origin", "horizon"]]


def wide(names, levels=(0.05, 0.5, 0.95)):
    return KEYS.assign(
        **{
            n: stats.norm.ppf(p, FORECASTS["mean"], FORECASTS["sd"])
            for n, p in zip(names, levels, strict=True)
        }
    )


def draws():
    return as_quantiles(FORECASTS, (np.arange(300) + 0.5) / 300).rename(columns={"quantile": "draw"})


def histogram(gap=0.0):
    edges = np.r_[-np.inf, np.arange(-4, 5.1, 0.2), np.inf]
    long = FORECASTS.merge(pd.DataFrame({"lower": edges[:-1], "upper": edges[1:]}), how="cross")
    mass = np.subtract(*(stats.norm.cdf(long[edge], long["mean"], long["sd"]) for edge in ("upper", "lower")))
    long = long.assign(probability=100 * mass, lower=long["lower"] + gap, upper=long["upper"] - gap)
    return long.drop(columns=["mean", "sd"]).replace([-np.inf, np.inf], np.nan)


def hub(table, kind, key):
    return table.rename(columns={"origin": "reference_date", key: "output_type_id"}).assign(output_type=kind)


def cdf():
    long = FORECASTS.merge(pd.DataFrame({"at": np.arange(-4, 5.1, 0.2)}), how="cross")
    return hub(long.assign(value=stats.norm.cdf(long["at"], long["mean"], long["sd"])), "cdf", "at")


def with_dates():
    return FORECASTS.assign(target_date=pd.PeriodIndex(KEYS["origin"], freq="Q") + KEYS["horizon"].to_numpy())


LAYOUTS = {
    "long": lambda: as_quantiles(FORECASTS),
    "long in per cent": lambda: as_quantiles(FORECASTS).eval("quantile = 100 * quantile").round(9),
    "long with signs": lambda: as_quantiles(FORECASTS).assign(
        quantile=lambda t: t["quantile"].map("{:.0%}".format)
    ),
    "wide q05": lambda: wide(["q05", "q50", "q95"]),
    "wide 0.05": lambda: wide(["0.95", "0.5", "0.05"], (0.95, 0.5, 0.05)),
    "wide 5%": lambda: wide(["5%", "median", "95%"]),
    "skew-t": lambda: KEYS.assign(xi=FORECASTS["mean"], omega=FORECASTS["sd"], alpha=0, nu=np.inf),
    "two-piece": lambda: KEYS.assign(
        mode=FORECASTS["mean"], sd_left=FORECASTS["sd"], sd_right=FORECASTS["sd"]
    ),
    "bank": lambda: KEYS.assign(mode=FORECASTS["mean"], uncertainty=FORECASTS["sd"], skew=0),
    "draws": draws,
    "wide draws": lambda: wide([f"draw_{n}" for n in range(300)][::-1], (np.arange(300) + 0.5) / 300).copy(),
    "histogram": histogram,
    "survey bins": lambda: histogram(0.01),
    "hub quantiles": lambda: hub(as_quantiles(FORECASTS), "quantile", "quantile"),
    "hub samples": lambda: hub(draws(), "sample", "draw"),
    "hub cdf": cdf,
    "frozen": lambda: KEYS.assign(
        distribution=[stats.norm(*row) for row in FORECASTS[["mean", "sd"]].to_numpy()]
    ),
    "target dates": lambda: with_dates().drop(columns="horizon"),
    "no origin": lambda: with_dates().drop(columns="origin"),
    "index": lambda: FORECASTS.set_index(["origin", "horizon"]),
}


@pytest.mark.filterwarnings(
    "error::densitypaths.DensityPathsWarning", "ignore::pandas.errors.PerformanceWarning"
)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_of_the_same_normals_gives_their_sum(layout):
    history = dp.read_history(LAYOUTS[layout]().sample(frac=1, random_state=0), ACTUALS)
    np.testing.assert_allclose(
        reported(dp.transform(history, "sum", draws=16384).quantiles),
        true_quantiles(FORECASTS, [1] * 4),
        atol=0.08,
    )


def test_fits_and_tails():
    levels = [0.05, 0.25, 0.5, 0.75, 0.95]
    values = dp.SkewT(1, 2, -2, 4).quantiles(levels)
    table = pd.DataFrame({"origin": "2020Q1", "horizon": 1, "quantile": levels, "value": values})
    lowest = {
        name: dp.read_history(table, **options).marginals.ppf(0.001).item()
        for name, options in {
            "skew-t": {"fit": "skew-t"},
            "normal": {},
            "linear": {"tails": "linear"},
            "bound": {"lower_bound": -4},
        }.items()
    }
    scores = stats.norm.ppf([0.001, 0.05, 0.25])
    assert lowest["skew-t"] == pytest.approx(dp.SkewT(1, 2, -2, 4).ppf(0.001), rel=1e-2)
    assert lowest["normal"] == pytest.approx(
        values[0] - (values[1] - values[0]) * np.divide(*np.diff(scores))
    )
    assert lowest["linear"] == pytest.approx(values[0] - (values[1] - values[0]) * 0.049 / 0.2)
    assert lowest["bound"] == -4


def test_crossed_quantiles_are_sorted_and_counted_and_other_levels_are_reported():
    table = as_quantiles(FORECASTS)
    clean = dp.read_history(table, ACTUALS).marginals.quantiles([0.1, 0.9])
    table.loc[[0, 1, 11, 12], "value"] = table.loc[[1, 0, 12, 11], "value"].to_numpy()
    with pytest.warns(dp.DensityPathsWarning) as caught:
        history = dp.read_history(table.drop(index=22), ACTUALS)
    assert "sorted in 2 of 240" in str(caught[0].message)
    assert "row 21: origin 2010Q2, horizon 1: this is one of 1 forecasts with other quantiles" in str(
        caught[1].message
    )
    np.testing.assert_allclose(history.marginals.quantiles([0.1, 0.9]), clean)


@pytest.mark.parametrize(
    ("names", "levels"),
    [
        ("q025 q500 q975", [0.025, 0.5, 0.975]),
        ("q025 q050 q075", [0.25, 0.5, 0.75]),
        ("Q1 q2.5 P99", [0.01, 0.025, 0.99]),
        ("q0.05 q_0,5 q0.95", [0.05, 0.5, 0.95]),
        ("0.5% 1% 99.5%", [0.005, 0.01, 0.995]),
        ("1e-04 0.5 95%", [0.0001, 0.5, 0.95]),
        ("q025 q25 q975", [0.025, 0.25, 0.975]),
    ],
)
def test_column_names_as_levels(names, levels):
    assert list(quantile_levels(["origin", *names.split()]).values()) == levels


def test_one_forecast_needs_no_origin():
    history = dp.read_history(pd.DataFrame({"date": ["2022-07-01", "2022-10-01"], "mean": 1, "sd": 1}))
    assert (str(history.origins[0]), history.horizons.tolist()) == ("2022Q2", [1, 2])


def test_a_hub_folder_with_several_models_locations_and_output_types(command):
    forecasts, actuals = simulate(30, range(-1, 3), "W-SAT")
    table = hub(as_quantiles(forecasts), "quantile", "quantile").assign(target="admissions")
    table["reference_date"] = table["reference_date"].str[-10:]
    table = table[(table["horizon"] >= 0) | (table["reference_date"] < "2024-08")]
    for model in ("a-first", "b-second"):
        Path("hub/model-output", model).mkdir(parents=True)
        for number, (date, rows) in enumerate(table.groupby("reference_date")):
            rows = pd.concat(
                [rows.assign(location="06"), rows.assign(location="US", value=rows["value"] + 100)]
            )
            trend = rows.head(1).assign(target="trend", output_type="pmf", output_type_id="up", horizon=None)
            rows, path = (
                pd.concat([rows, trend]).astype({"output_type_id": str}),
                Path("hub/model-output", model, date),
            )
            rows.to_parquet(f"{path}.parquet") if number % 2 else rows.iloc[:, ::-1].to_csv(
                f"{path}.csv", index=False
            )
    actuals["date"] = actuals["date"].str[-10:]
    pd.concat(
        [actuals.assign(location="6"), actuals.assign(location="US", value=actuals["value"] + 100)]
    ).to_csv("a.csv", index=False)
    arguments = ["transform", "hub", "--actuals", "a.csv", "--target", "sum", "--no-plots"]

    assert "--by location" in command(*arguments, "--select", "model_id=a-first").stderr
    assert "--by model_id" in command(*arguments, "--select", "location=06").stderr
    done = command(*arguments, "--by", "model_id", "--by", "location")
    assert "only 'quantile' is used" in done.stderr and "All 4 series: Horizons below 0" in done.stderr
    assert "units" not in done.stderr
    medians = (
        pd.read_csv("out/quantiles.csv")
        .query("quantile == 0.5 and method == 'copula'")
        .set_index("series")["value"]
    )
    centre = forecasts["mean"].tail(3).sum()
    np.testing.assert_allclose(medians[["a-first / 06", "b-second / US"]], [centre, centre + 300], atol=0.02)


def test_actuals_with_a_column_for_each_series_follow_the_label():
    actuals = ACTUALS.rename(columns={"value": "GDP"}).assign(CPI=99.0)
    history = dp.read_history(FORECASTS.assign(variable="gdp"), actuals)
    np.testing.assert_allclose(history.actuals, ACTUALS["value"])
    with pytest.raises(dp.InputError, match="`actuals_column`"):
        dp.read_history(FORECASTS, actuals)
    np.testing.assert_allclose(
        dp.read_history(FORECASTS, actuals, actuals_column="gdp").actuals, ACTUALS["value"]
    )
    noted = dp.read_history(FORECASTS, actuals.drop(columns="CPI").assign(note="revised"))
    np.testing.assert_allclose(noted.actuals, ACTUALS["value"])


def test_a_quantile_whose_name_cannot_be_read_is_reported():
    with pytest.warns(dp.DensityPathsWarning, match="'q5O' is not used"):
        dp.read_history(wide(["q05", "q5O", "q95"]))


def test_actuals_may_be_indexed_by_periods_or_timestamps():
    periods = pd.PeriodIndex(ACTUALS["date"], freq="Q").rename(None)
    for index in (periods, periods.to_timestamp(), periods.to_timestamp(how="end")):
        indexed = ACTUALS.set_index(index)
        for actuals in (indexed, indexed[["value"]], indexed["value"]):
            assert dp.read_history(FORECASTS, actuals).actuals.to_dict() == dict(
                zip(periods, ACTUALS["value"], strict=True)
            )


def test_a_hubs_samples_of_two_places_are_not_pooled():
    samples = hub(as_quantiles(FORECASTS), "sample", "quantile")
    both = [
        samples.assign(location=place, output_type_id=place + samples["output_type_id"].astype(str))
        for place in "ab"
    ]
    with pytest.raises(dp.InputError, match="more than one location"):
        dp.read_history(pd.concat(both))
