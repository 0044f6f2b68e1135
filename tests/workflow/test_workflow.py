"""The whole DAG at the quick size, in a copy of the project whose path has a space and a non-ASCII letter.

The workflow runs once. Tests only read that run, `finished`, and start Snakemake in their own copy of it, `project`.
"""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from project_copy import DOWNSTREAM_OF_ALL, Project, rules_in
from releases import SURFACES, released

from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.seeds import verdicts_under

TABLES = dict(released("tables"))  # a later release has all the columns of an earlier one
DEFAULT_TABLES = [
    name for name in TABLES if not name.startswith(("extensions/", "seeds/", "since_the_paper/"))
]
WITH_EMPTY_CELLS = ("claims", "provenance", "tableA1", "verification")
FIGURES = [*(f"{n:02}" for n in range(1, 14)), "A1", "A2", "R1", "V1", "V2", "V3", "V4"]


@pytest.fixture(scope="module")
def finished(repository, simulated_folder, tmp_path_factory):
    data = Path(os.environ.get("DENSITYPATHS_DATA") or simulated_folder).resolve()
    project = Project(repository, tmp_path_factory.mktemp("run") / "mon projet é", data)
    shutil.copytree(repository / "reference", project.folder / "reference")
    project.printed = project.run()
    return project


@pytest.fixture
def project(finished, tmp_path):
    return finished.copy_to(tmp_path / "ma copie é")


@pytest.fixture(scope="module")
def extended(finished, tmp_path_factory):
    """A finished run to which the target `extensions` was added."""
    project = finished.copy_to(tmp_path_factory.mktemp("extended") / "project")
    project.run("extensions", "--cores", "1")
    return project


def test_every_figure_is_made_apart_from_a_full_run(finished):
    for kind, magic in (("pdf", b"%PDF"), ("png", b"\x89PNG")):
        files = sorted((finished.output / "figures").glob(f"*.{kind}"))
        assert [file.name[3:5] for file in files] == FIGURES
        not_made = set(SURFACES[-1]["figures"]) - {file.stem for file in files}
        assert not_made == {"figE1_estimators", "figS1_since_the_paper"}
        assert all(file.read_bytes().startswith(magic) for file in files)
    assert not (finished.folder / "results").exists()
    assert len(pd.read_csv(finished.output / "results/inflation_at_risk/tableA1_predictors.csv")) == 23


@pytest.mark.parametrize("name", DEFAULT_TABLES)
def test_tables_begin_with_their_released_columns(finished, name):
    table = pd.read_csv(finished.output / "results" / name)
    assert list(table.columns[: len(TABLES[name])]) == TABLES[name]
    assert len(table)
    assert (
        any(part in name for part in WITH_EMPTY_CELLS)
        or np.isfinite(table.select_dtypes("number")).all().all()
    )


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("monte_carlo/summary", ["skew_t", 0.7, "yoy", 3, "qs90", 0.881213, 0.036878, 6]),
        ("monte_carlo/large_samples", [0.7, "benchmark", "y_only", "yoy", 3, "qs90", 0.25, 0.210154, 4]),
        ("monte_carlo/calibration_on_r", ["skew_t", 0.7, "cvm", "benchmark", "yoy", 3, 1 / 6, 0.180021, 6]),
        ("direct_annual/summary", ["skew_t", 0.7, 3, "qs90", 0.954338, 0.034598, 6]),
        ("robustness/summary", [100, 50, 3, "qs90", 5.632627, 2.340030, 10]),
        ("robustness/determinant", [19, "qs90", 3, 0.017228, 37.190707]),
    ],
)
def test_the_scripts_give_each_simulation_its_own_settings(finished, name, row):
    """Recorded values. tests/replication/studies checks the arithmetic behind them."""
    table = pd.read_csv(finished.output / "results" / f"{name}.csv")
    assert pytest.approx(row, abs=1e-5) in table.iloc[:, : len(row)].to_numpy().tolist()


def test_a_moved_project_stays_finished_and_make_ends_with_the_summary_or_with_why_it_stopped(
    project, tmp_path
):
    def run(configfile):
        command = [project.python, "-m", "densitypaths.replication.run", "--configfile", configfile]
        environment = os.environ | {"DENSITYPATHS_SOURCES": "local", "DENSITYPATHS_DATA": str(project.data)}
        return subprocess.run(command, cwd=project.folder, env=environment, capture_output=True, text=True)

    done = run("config/quick.yaml")
    summary = (project.output / "results" / "summary.txt").read_text(encoding="utf-8")
    assert done.returncode == 0 and done.stdout.endswith(summary)
    assert len(done.stdout.removesuffix(summary).splitlines()) <= 2
    assert "Nothing to be done" in (project.folder / ".snakemake/log/make.log").read_text(encoding="utf-8")
    (tmp_path / "bad.yaml").write_text("{output_dir: runs/bad, sede: 2}")
    failed = run(tmp_path / "bad.yaml")
    assert failed.returncode == 1 and "sede: there is no such setting" in failed.stdout


def test_claims_on_other_settings_are_counted_apart_beside_the_references(finished):
    claims, recorded = (
        pd.read_csv(folder / "claims.csv", index_col="id")
        for folder in (finished.output / "results", finished.folder / "reference")
    )
    assert set(claims.loc[claims["basis"] == "reference", "section"]) == {2}
    assert claims.loc["mc_qwcrps", "basis"] == "other settings"
    assert claims.loc["inflation_six_lags", "verdict"] == "not run"
    assert claims["reference_verdict"].equals(recorded["verdict"])
    variants = set(pd.read_csv(finished.output / "results" / "claims_by_variant.csv")["variant"])
    assert variants >= {"y_only", "calibration_on_r", "window_60", "narrow", "average", "stated_correlation"}
    summary = (finished.output / "results" / "summary.txt").read_text(encoding="utf-8")
    assert summary.startswith(
        f"{(claims['section'] == 2).sum()} of {len(claims)} claims ran on the reference's"
    )
    assert "Not the paper's settings: monte_carlo." in summary
    assert summary.endswith("Report: runs/quick/results/report.html\n")
    assert finished.printed.endswith(summary)


def test_a_setting_reruns_what_it_affects(project):
    """Another list of variants leaves the baseline alone."""
    bivariate = "bivariate={variants: [{name: baseline, origin_month: last, t_r: 120}]}"
    pending = project.pending("--config", "growth_at_risk={max_dof: 20}", bivariate, "seeds=[8, 9]")
    growth = {"growth_baseline", "growth_tables", "growth_correlations", "fig13", "figV3"}
    assert pending == growth | {"bivariate_summary", "figV1"}


@pytest.fixture(scope="module")
def plan_for_paper(finished, tmp_path_factory):
    """What Snakemake would do for the target `paper`, from nothing and on 16 cores."""
    project = finished.copy_to(tmp_path_factory.mktemp("paper") / "project")
    variants = "inflation_at_risk={variants: [{name: baseline}, {name: c2, c: 2}]}"
    return project.run("paper", "-n", "--forceall", "--cores", "16", "--config", variants)


def test_long_jobs_get_workers_in_proportion_to_the_cores(plan_for_paper):
    for rule in ("monte_carlo_chunk", "bivariate_chunk", "inflation_chunk"):
        threads = re.search(rf"rule {rule}:\n(?:    .*\n)*?    threads: (\d+)", plan_for_paper)
        assert threads and int(threads[1]) >= 4, rule


def test_the_target_paper_makes_its_figures_and_table_and_none_of_our_variants(plan_for_paper):
    lines = re.findall(r"^    output: (.*)", plan_for_paper, re.M)
    outputs = {path for line in lines for path in line.split(", ")}
    assert sorted(Path(path).name[3:5] for path in outputs if path.endswith(".pdf")) == FIGURES[:15]
    assert "runs/quick/results/inflation_at_risk/tableA1_predictors.csv" in outputs
    assert not [
        path
        for path in outputs
        if re.search("variants/(?!baseline)|further|large_sample|diagnosis|claims", path)
    ]


def test_another_source_reruns_the_applications_only(project):
    pending = project.pending(DENSITYPATHS_SOURCES="local,packaged")
    assert {"dataset", "fig09", "fig12", "fig13"} <= pending
    assert not pending & {"monte_carlo_chunk", "fig01", "fig05"}


def test_an_edit_reruns_what_it_affects_though_the_files_date_stays(project):
    with (
        project.edited("src/densitypaths/replication/robustness/figures.py", "\n", "\n# edited\n"),
        project.edited("src/densitypaths/models/lasso_penalty.py", "\n", "\n# edited\n"),
    ):
        inflation = {"inflation_chunk", "inflation_variant", "inflation_tables", "tableA1", "fig12", "figV2"}
        assert project.pending(**project.own_code) == {"fig05", "fig06"} | inflation
    with project.edited("config/inflation_predictors.csv", ",5", ",4"):
        assert project.pending() == {"dataset", "provenance"} | inflation
    with project.edited("config/claims.yaml", "\n", "\n# edited\n"):
        assert "claims" in rules_in(project.run("-n")) <= DOWNSTREAM_OF_ALL


def test_another_version_of_a_package_reruns_what_imports_it(project, tmp_path):
    (tmp_path / "numba-99.dist-info").mkdir()
    (tmp_path / "numba-99.dist-info" / "METADATA").write_text("Name: numba\nVersion: 99\n")
    pending = project.pending(PYTHONPATH=os.pathsep.join([str(tmp_path), str(project.folder / "src")]))
    assert {"monte_carlo_chunk", "inflation_chunk", "bivariate_chunk"} <= pending and "fig01" not in pending


def test_bad_settings_are_each_refused_by_name(project):
    faults = {
        "monte_carlo={iteratons: 5}": "iteratons",
        "robustness={theta: 1.5}": "robustness.theta",
        "bivariate={fixed_lags: 13}": "bivariate.fixed_lags",
        "extensions={path_draws: 4096}": "extensions.path_draws",
    }
    message = project.run("--config", *faults, succeeds=False)
    for named in faults.values():
        assert named in message.split("The configuration is not valid")[1]
    assert "Building DAG" not in message


def test_without_data_the_simulations_finish_and_an_edited_default_is_not_the_papers(repository, tmp_path):
    project = Project(repository, tmp_path, "")
    shutil.copytree(repository / "reference", tmp_path / "reference")
    path = tmp_path / "config" / "config.yaml"
    path.write_text(
        path.read_text(encoding="utf-8").replace("  horizons: 12", "  horizons: 11"), encoding="utf-8"
    )
    assert "DataVulnerability.xls" in project.run("fig13", "fig01", succeeds=False)
    [figure] = (project.output / "figures").glob("*.png")
    assert figure.name.startswith("fig01")
    with Image.open(figure) as image:
        assert "ar_example.horizons" in image.text["Description"]


def test_the_report_loads_nothing_and_every_link_leads_somewhere(finished, repository):
    page = finished.output / "results" / "report.html"
    text = page.read_text(encoding="utf-8")
    assert not re.search(r"""src="(?!data:)|<link|url\(""", text)
    links, ids = set(re.findall('href="([^"]*)"', text)), re.findall(' id="([^"]*)"', text)
    assert len(ids) == len(set(ids))
    assert {link[1:] for link in links if link.startswith("#")} <= set(ids)
    files = {(page.parent / unquote(link)).resolve() for link in links if not link.startswith("#")}
    assert {path.suffix for path in files} == {".csv", ".json", ".md", ".pdf", ".py", ".smk"}
    for path in files:  # the copy of the project has no docs
        assert path.is_file() or (repository / path.relative_to(finished.folder.resolve())).is_file(), path


def test_report_renders_in_a_browser(finished, tmp_path):
    page = finished.output / "results" / "report.html"
    if not (browser := shutil.which("chromium")):
        pytest.skip("needs chromium on PATH")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --dump-dom"
    flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path}", page.as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    claims = pd.read_csv(page.with_name("claims.csv"))
    assert shown.count('<span class="verdict ') == len(claims)
    assert shown.count("<img ") == len(FIGURES)
    landmarks = ["Not the paper's settings", "This run cannot say", 'id="gaps"']
    assert sorted(landmarks, key=shown.index) == landmarks


def certificate(project):
    return pd.read_csv(project.output / "results" / "verification.csv", index_col="table")


def test_the_certificate_has_every_table_and_passes_nothing_that_is_not_comparable(finished):
    results, found = finished.output / "results", certificate(finished)
    tables = {path.relative_to(results).as_posix() for path in results.rglob("*.csv")}
    assert {name for name in tables if not name.startswith("data/")} - set(found.index) == {
        "verification.csv"
    }
    assert found.index[found["status"] != "not comparable"].tolist() == ["ar_example/summary.csv"]
    assert found.loc["ar_example/summary.csv", "status"] == "same"
    assert "monte_carlo settings" in found.loc["monte_carlo/summary.csv", "reason"]


def test_another_seed_moves_the_seeded_numbers_alone(project, monkeypatch):
    """On the claims of two studies. All of them would take as long as a second run."""
    monkeypatch.chdir(project.folder)
    config = json.loads((project.output / "results" / "run.json").read_text(encoding="utf-8"))["config"]
    tables = ("ar_example/summary", "robustness/summary")
    claims = [claim for claim in read_claims("config/claims.yaml") if set(claim.tables) <= set(tables)]
    other = verdicts_under(2, config, claims, Path("Snakefile"), cores=1).set_index("id")
    first = pd.read_csv(project.output / "results/claims.csv", index_col="id").loc[other.index]
    moved = other["ours"] != first["ours"]
    assert not moved[other["section"] == "2"].any() and moved[other["section"] == "5.1"].any()


def test_the_seeds_and_the_later_years_are_planned_on_request(project):
    printed = project.run("all", "seeds", "since_the_paper", "-n")
    assert printed.count("rule seed_claims:") == 4
    assert re.search(r"rule html_report:\n    input: .*figS1_since_the_paper.png", printed)


def test_the_extensions_are_a_target_apart(finished, extended):
    assert not (finished.output / "results" / "extensions").exists()
    folder = extended.output / "results" / "extensions"
    for name in ("estimators.csv", "auto.csv"):
        columns = TABLES[f"extensions/{name}"]
        assert list(pd.read_csv(folder / name).columns[: len(columns)]) == columns
    table = pd.read_csv(folder / "estimators.csv")
    assert set(table["design"]) == {"paper", "seasonal", "growth_at_risk", "fred_md", "inflation_at_risk"}
    assert {"auto", "spearman", "population", "schaake"} < set(table["estimator"])
    assert {"qwcrps", "energy", "variogram"} < set(table["score"])
    assert np.isfinite(table[["ratio", "se"]]).all().all()
    assert "Not the default settings" in (folder / "report.html").read_text(encoding="utf-8")
    claims = "results/claims.csv"
    assert (extended.output / claims).read_bytes() == (finished.output / claims).read_bytes()


def test_the_reference_takes_its_own_settings_only_and_records_every_table(extended, repository, tmp_path):
    project = extended.copy_to(tmp_path / "project")
    reference = project.folder / "reference"
    assert "needs the paper's settings" in project.run("update_reference", succeeds=False)
    assert (reference / "run.json").read_bytes() == (repository / "reference" / "run.json").read_bytes()

    # The run's own settings become the reference's. The figures name the settings that differ from
    # the reference's, so Snakemake is told to ignore changed settings, or it would draw them all again.
    record = json.loads((project.output / "results" / "run.json").read_text(encoding="utf-8"))
    (reference / "run.json").write_text(json.dumps(record), encoding="utf-8")
    for apart in ("seeds", "since_the_paper"):
        shutil.rmtree(reference / apart)
    project.run("update_reference", "--allowed-rules", "update_reference", "--rerun-triggers", "mtime")
    costs = json.loads((reference / "run.json").read_text(encoding="utf-8"))["rules"]
    assert costs["dataset"]["jobs"] == 3 and 50 < costs["extension_tables"]["peak_mb"] < 1000

    verify = "verify", "--allowed-rules", "verification", "verify", "--rerun-triggers", "mtime"
    assert "0 differs, 0 not comparable, 0 new" in project.run(*verify)
    with (
        project.edited("runs/quick/results/bivariate/variants/narrow/systems.csv", ",crps,", ",crps,9"),
        project.edited("runs/quick/results/inflation_at_risk/densities.csv", ",copula,", ",copula,9"),
    ):
        assert "This run differs from the reference" in project.run(*verify, succeeds=False)
    found = certificate(project)
    assert set(found.index[found["status"] != "same"]) == {
        "bivariate/variants/narrow/systems.csv",
        "inflation_at_risk/densities.csv",
    }
