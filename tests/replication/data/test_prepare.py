import io

import numpy as np
import pandas as pd
import pytest

from densitypaths.errors import DensityPathsError, InputError
from densitypaths.replication.audit.inputs import RELEASED_TABLES
from densitypaths.replication.data.fingerprint import fingerprint
from densitypaths.replication.data.provenance import advice, caveat, substitutes
from densitypaths.replication.data.series_tables import read_fred_md_series

FRED_MD = "fred-md/2023-02.csv"


def edit(path, change):
    change(pd.read_csv(path, index_col=0)).to_csv(path)


def put(path, *cells):
    frame = pd.read_csv(path, index_col=0)
    for row, column, value in cells:
        frame.loc[row, column] = value
    frame.to_csv(path)


def test_the_filter_keeps_100_series_with_their_history(folder, run):
    observations, provenance = run("fred_md")
    assert list(observations.index[[0, -1]]) == ["1959-01", "2019-12"]
    used = provenance[provenance["status"] == "used"]
    assert list(used["series"]) == list(observations)
    assert list(used.groupby("group").size()) == [19, 26, 4, 16, 35]
    assert len(provenance) == 126
    assert set(provenance["table_sha256"]) == {RELEASED_TABLES["fred_md"]}
    assert caveat(provenance) == "Not the paper's vintage: FRED-MD 2023-02 modified (local)."
    assert folder.name not in provenance.to_csv()


def test_the_papers_file_is_known_by_its_numbers(folder, as_the_papers, run):
    saved_again = b"\xef\xbb\xbf" + as_the_papers.replace(b"\n", b"\r\n") + b"," * 126 + b"\r\n\r\n"
    (folder / FRED_MD).write_bytes(saved_again)
    provenance = run("fred_md", strict=True)[1]
    assert caveat(provenance) == ""
    assert substitutes(provenance) == []


def test_the_papers_file_is_known_under_any_name(folder, as_the_papers, run):
    name = "2024-05.csv"
    (folder / "fred-md/2026-03.csv").touch()
    (folder / "fred-md/about.txt").write_text("Downloaded in March.")
    (folder / FRED_MD).rename(folder / "fred-md" / name)
    (folder / FRED_MD).write_text("sasdate,RPI,GS1\n1/1/1959,1,2\n2/1/1959,3,4\n")
    assert list(run("fred_md", strict=True)[1].loc["RPI", ["file", "vintage"]]) == [name, "2023-02"]


def test_the_fingerprint_follows_the_numbers_used_and_nothing_else(folder, as_the_papers, run):
    (original,) = set(run("fred_md")[1]["numbers_sha256"])
    put(folder / FRED_MD, ("5/1/2021", "RPI", 100))  # after the sample
    provenance = run("fred_md")[1]
    assert not provenance["paper_vintage"].any()
    assert set(provenance["numbers_sha256"]) == {original}
    edit(folder / FRED_MD, lambda frame: frame.assign(RPI=frame["RPI"] + 1e-6 * (frame.index == "5/1/1990")))
    assert original not in set(run("fred_md")[1]["numbers_sha256"])


def test_the_withdrawn_stock_index_is_used_where_a_file_has_it(folder, as_the_papers, run):
    edit(folder / FRED_MD, lambda frame: frame.copy().assign(**{"S&P: indust": frame["S&P 500"]}))
    observations, provenance = run("fred_md", strict=True)
    assert observations.shape[1] == 101
    assert list(provenance.loc["S&P: indust", ["status", "code", "group", "note"]]) == ["used", 5, 4, ""]


def test_a_series_table_of_the_first_release_still_opens(tmp_path):
    (tmp_path / "fred_md_groups.csv").write_text("series,code,group,excluded,former_name\nRPI,5,1,,\n")
    assert read_fred_md_series(tmp_path / "fred_md_groups.csv") == [("RPI", 5, 1, "", "", False)]


def test_each_substitute_comes_with_the_files_that_would_replace_it(folder, run):
    (folder / "fred/MVATOTASSS.csv").unlink()
    saved = pd.concat([run(dataset)[1] for dataset in ("fred_md", "inflation", "growth")]).to_csv(index=False)
    provenance = pd.read_csv(io.StringIO(saved))
    _, inflation, growth = substitutes(provenance)
    advised = {dataset: advice(rows) for dataset, rows in provenance.groupby("dataset")}
    assert "fred-md/2023-02.csv" in advised["fred_md"] and "<ID>" not in advised["fred_md"]
    assert "Missing: MVATOTASSS." in inflation.difference and "fred/<ID>.csv" in advised["inflation"]
    assert "NFCI.csv (local)" in growth.difference and "DataVulnerability.xls" in advised["growth"]


def test_gaps_and_values_without_a_log(folder, as_the_papers, run, caplog):
    put(
        folder / FRED_MD,
        ("5/1/1990", "RPI", np.nan),
        (["5/1/1990", "6/1/1990"], "INDPRO", np.nan),
        ("5/1/1990", "PAYEMS", 0),
        ("5/1/1960", "M2SL", -1),
        ("5/1/1990", "GS1", -1),
    )
    observations, provenance = run("fred_md")
    assert observations.loc["1990-05", "RPI"] == observations.loc[["1990-04", "1990-06"], "RPI"].mean()
    assert "RPI (used): interpolated 1990-05" in caplog.text
    assert "zero or negative under a log in 1990-05" in provenance.loc["PAYEMS", "note"]
    assert np.isnan(observations.loc["1960-05", "M2SL"])
    assert observations.loc["1990-05", "GS1"] == -1
    assert observations.loc["1972-11":].notna().all(axis=None)
    saved = pd.read_csv(io.StringIO(provenance.to_csv(index=False)))
    assert caveat(saved).endswith("Dropped: INDPRO, PAYEMS.")


def test_another_vintage_with_renamed_missing_and_new_series(folder, run):
    path = (folder / FRED_MD).rename(folder / "fred-md/FRED-MD_2023m03.csv")
    edit(
        path,
        lambda frame: frame.rename(columns={"WPSID61": "PPIITM", "HWI": "MZMSL"}).copy().assign(remark="ok"),
    )
    put(path, ("Transform:", "RPI", 6))
    observations, provenance = run("fred_md", fred_md_vintage="2023-03")
    assert "WPSID61" in observations
    assert "PPIITM" in provenance.loc["WPSID61", "note"]
    assert provenance.loc["MZMSL", "status"] == "dropped"
    assert "the file's code is 6" in provenance.loc["RPI", "note"]
    assert caveat(provenance) == "Not the paper's vintage: FRED-MD 2023-03 (local). Missing: HWI."


def test_only_the_default_vintage_gives_way(folder, run, caplog):
    (folder / FRED_MD).rename(folder / "fred-md/2026-03-MD.csv")
    assert run("fred_md")[1].loc["RPI", "vintage"] == "2026-03"
    assert "Using FRED-MD 2026-03 (local) instead" in caplog.text
    with pytest.raises(DensityPathsError, match=r"No source has FRED-MD 2019-10"):
        run("fred_md", fred_md_vintage="2019-10")


def test_latest_waits_for_late_series_but_not_for_discontinued_ones(folder, run):
    put(
        folder / FRED_MD, (["12/1/2022", "1/1/2023"], "RPI", np.nan), (slice("1/1/2020", None), "HWI", np.nan)
    )
    (folder / FRED_MD).rename(folder / "fred-md/current.csv")
    (folder / "fred-md/2019-10.csv").touch()
    observations, provenance = run("fred_md", fred_md_vintage="latest", end="latest")
    assert observations.index[-1] == "2022-11"
    assert provenance.loc["HWI", "status"] == "dropped"


def test_fred_md_saved_by_excel(folder, as_the_papers, run):
    frame = pd.read_csv(folder / FRED_MD, index_col=0)
    frame.index = ["Transform:", *pd.to_datetime(frame.index[1:]).strftime("%d/%m/%y")]
    frame.to_csv(folder / FRED_MD, sep=";", decimal=",", index_label="sasdate", encoding="utf-8-sig")
    assert run("fred_md")[1].loc["RPI", "paper_vintage"]


def test_fred_qd_is_named(folder, run):
    edit(folder / FRED_MD, lambda frame: frame.iloc[::3])
    with pytest.raises(InputError, match="this is FRED-QD"):
        run("fred_md")


def test_inflation_predictors(folder, as_the_papers, run):
    (folder / "fred/MVATOTASSS.csv").unlink()
    put(folder / "fred/TCU.csv", ("1990-05-01", "TCU", -1))
    edit(folder / "fred/MORTG.csv", lambda frame: frame[:"2016-09-01"])
    (folder / "fred/wtisplc.csv").write_text("DATE,WTISPLC\n1959-01-01,3\n1959-02-01,.\n1959-03-01,4")
    observations, provenance = run("inflation")
    assert observations.shape == (768, 23)
    assert np.isnan(observations.loc["1990-05", "TCU"])
    assert provenance.loc["MORTG", "last"] == "2016-09"
    assert list(provenance.loc[["WTISPLC", "EXJPUS"], "file"]) == ["wtisplc.csv", "2023-02.csv"]
    assert caveat(provenance).startswith(
        "Missing: MVATOTASSS. Not the pinned copy: AWHI (replaced by your own file), "
    )
    assert caveat(provenance).endswith("and 6 more. Vintage unverified: 9 FRED series.")
    assert run("inflation", fred_md_vintage="latest")[1].loc["WTISPLC", "file"] == "2023-02.csv"


def test_strict_accepts_undated_predictors_but_no_missing_one(folder, as_the_papers, run):
    assert (run("inflation", strict=True)[1]["status"] == "used").all()
    (folder / "fred/MVATOTASSS.csv").unlink()
    with pytest.raises(InputError, match=r"strict .* Missing: MVATOTASSS"):
        run("inflation", strict=True)


def test_the_price_index_must_cover_the_year_before_the_start(folder, run):
    put(folder / FRED_MD, ("1/1/1959", "CPIAUCSL", 0))
    with pytest.raises(InputError, match=r"CPIAUCSL must be positive .* negative in 1959-01"):
        run("inflation")


def test_nfci_is_averaged_over_complete_quarters(folder, run):
    observations, provenance = run("growth", end="latest")
    weekly = pd.read_csv(folder / "fred/NFCI.csv", index_col=0)["NFCI"]
    assert observations.loc["2008Q4", "nfci"] == pytest.approx(weekly["2008-10":"2009"].mean())
    assert np.isnan(observations.loc["1971Q1", "nfci"])
    assert "NFCI.csv (local)" in caveat(provenance)
    edit(folder / "fred/NFCI.csv", lambda frame: frame[:"2022-12-29"])
    assert run("growth", end="latest")[0].index[-1] == "2022Q3"
    edit(folder / "fred/NFCI.csv", lambda frame: frame.drop("2008-10-10"))
    with pytest.raises(InputError, match="incomplete in 2008Q4"):
        run("growth")


def test_the_workbook_goes_first_unless_the_latest_is_asked_for(folder, run):
    quarters = pd.date_range("1973", periods=175, freq="QS")
    pd.DataFrame({"A191RL1Q225SBEA": 2.5, "NFCI": 0.5}, quarters).to_excel(folder / "DataVulnerability.xlsx")
    observations, provenance = run("growth")
    assert (observations == [2.5, 0.5]).all(axis=None)
    assert not provenance["paper_vintage"].any()
    assert run("growth", growth_vintage="latest")[1].loc["nfci", "file"] == "NFCI.csv"


@pytest.mark.parametrize(
    ("dataset", "settings", "message"),
    [
        ("fred_md", {"end": "2024-01"}, "2023-02.csv ends in 2023-01"),
        ("inflation", {"end": "2024-01"}, "CPIAUCSL in 2023-02.csv ends in 2023-01"),
        ("growth", {"end": "2024Q1"}, "ends in 2022Q4"),
        ("fred_md", {"start": "1950-01"}, "begins in 1959-01"),
        ("growth", {"start": "1973-01"}, "start must be written like 1993Q1"),
        ("growth", {"end": "1960Q1"}, "is before start"),
        ("growth", {"strict": True}, "Not the paper's vintage"),
    ],
)
def test_impossible_settings(folder, run, dataset, settings, message):
    with pytest.raises(InputError, match=message):
        run(dataset, **settings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("DATE,GDP\n2000-01-01,1", "no header with a date column and NFCI"),
        ("DATE,NFCI\n2000-01-01,1\n2000-02-01,1", "are monthly, but must be weekly or quarterly"),
        ("DATE,NFCI\n2000Q1,1\n2000Q1,2", "row 3: 2000Q1 appears twice"),
    ],
)
def test_a_wrong_local_file_is_not_passed_over(folder, run, text, message):
    (folder / "fred/NFCI.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        run("growth")


@pytest.mark.parametrize(
    ("variable", "message"),
    [("DENSITYPATHS_DATA", "not a folder"), ("DENSITYPATHS_SOURCES", "unknown source 'nowhere'")],
)
def test_wrong_environment_fails_in_prepare_only(run, monkeypatch, variable, message):
    before = fingerprint("growth")
    monkeypatch.setenv(variable, "nowhere")
    assert fingerprint("growth") != before
    with pytest.raises(InputError, match=message):
        run("growth")


def test_fingerprint_follows_content_and_key_but_not_place(folder, simulated_folder, monkeypatch):
    def of_sources():
        return np.array([fingerprint(dataset) for dataset in ("fred_md", "inflation", "growth")])

    monkeypatch.setenv("DENSITYPATHS_SOURCES", "local,fred")
    original = of_sources()
    for name, expected in [("fred/NFCI.csv", [0, 0, 1]), ("fred/TCU.csv", [0, 1, 1]), (FRED_MD, [1, 1, 1])]:
        (folder / name).write_text("changed")
        assert list(of_sources() != original) == expected
    monkeypatch.setenv("DENSITYPATHS_DATA", str(simulated_folder))
    assert (of_sources() == original).all()
    monkeypatch.setenv("FRED_API_KEY", "one")
    with_key = of_sources()
    monkeypatch.setenv("FRED_API_KEY", "another")
    assert ((of_sources() == with_key) & (with_key != original)).all()
