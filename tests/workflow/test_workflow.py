"""The whole DAG at the quick size, in a copy of the project whose path has a space and a non-ASCII letter."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from project_copy import Project

FIXED_COLUMNS = {
    "ar_example/summary": "rho horizon score gain",
    "monte_carlo/summary": "errors theta target year score ratio se iterations",
    "robustness/summary": "t_is t_r year score gain se iterations",
    "bivariate/summary": "variant sample lags quarter score median_gain rejection_rate systems",
    "inflation_at_risk/summary": "variant score ratio years",
    "growth_at_risk/summary": "variant score ratio years",
    "growth_at_risk/pits": "variant origin horizon pit",
}


@pytest.fixture(scope="module")
def project(repository, simulated_folder, tmp_path_factory):
    data = Path(os.environ.get("DENSITYPATHS_DATA") or simulated_folder).resolve()
    project = Project(repository, tmp_path_factory.mktemp("run") / "mon projet é", data)
    project.run()
    return project


def test_every_figure_is_made_apart_from_a_full_run(project):
    numbers = [*(f"{n:02}" for n in range(1, 14)), "A1", "A2", "V1", "V2", "V3"]
    for kind, magic in (("pdf", b"%PDF"), ("png", b"\x89PNG")):
        files = sorted((project.output / "figures").glob(f"*.{kind}"))
        assert [file.name[3:5] for file in files] == numbers
        assert all(file.read_bytes().startswith(magic) for file in files)
    assert not (project.folder / "results").exists()
    assert len(pd.read_csv(project.output / "results/inflation_at_risk/tableA1_predictors.csv")) == 23


@pytest.mark.parametrize(("name", "columns"), FIXED_COLUMNS.items())
def test_tables_have_their_fixed_columns(project, name, columns):
    table = pd.read_csv(project.output / "results" / f"{name}.csv")
    assert list(table.columns[: len(columns.split())]) == columns.split()
    assert len(table) and np.isfinite(table.select_dtypes("number")).all().all()


def test_a_setting_reruns_what_it_affects(project):
    assert project.pending() == set()
    assert project.pending("--config", "growth_at_risk={max_dof: 20}") == {
        "growth_tables",
        "growth_correlations",
        "fig13",
        "figV3",
    }


def test_another_source_reruns_the_applications_only(project):
    pending = project.pending(DENSITYPATHS_SOURCES="local,packaged")
    assert {"dataset", "fig09", "fig12", "fig13"} <= pending
    assert not pending & {"monte_carlo_chunk", "fig01", "fig05"}


@pytest.mark.parametrize(
    ("module", "rules"),
    [
        ("replication/robustness/figures", {"fig05", "fig06"}),
        ("models/lasso_penalty", {"inflation_variant", "inflation_tables", "tableA1", "fig12", "figV2"}),
    ],
)
def test_a_module_reruns_what_it_affects(project, module, rules):
    path = project.folder / "src" / "densitypaths" / f"{module}.py"
    text, status = path.read_bytes(), path.stat()
    path.write_bytes(text + b"# edited\n")
    try:
        assert project.pending() == rules
    finally:
        path.write_bytes(text)
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


@pytest.mark.parametrize(
    ("setting", "named"),
    [
        ("monte_carlo={iteratons: 5}", "iteratons"),
        ("robustness={theta: 1.5}", "robustness.theta"),
        ("bivariate={fixed_lags: 13}", "bivariate.fixed_lags"),
        ("extensions={path_draws: 4096}", "extensions.path_draws"),
    ],
)
def test_a_bad_setting_is_refused_by_name(project, setting, named):
    message = project.run("--config", setting, succeeds=False)
    assert named in message.split("The configuration is not valid")[1]
    assert "Building DAG" not in message


def test_simulations_finish_without_any_data(repository, tmp_path):
    project = Project(repository, tmp_path, "")
    message = project.run("fig13", "fig01", succeeds=False)
    assert "DataVulnerability.xls" in message
    assert [file.name[:5] for file in (project.output / "figures").glob("*.png")] == ["fig01"]


def test_report_renders_in_a_browser(project, tmp_path):
    page = project.output / "results" / "report.html"
    assert not re.search(r"""(src|href)="(?!data:)""", page.read_text(encoding="utf-8"))
    if not (browser := shutil.which("chromium")):
        pytest.skip("needs chromium on PATH")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --dump-dom"
    flags += " --no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path}", page.as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    claims = pd.read_csv(page.with_name("claims.csv"))
    assert len(re.findall('<td class="(?:reproduced|direction|not)">', shown)) == len(claims)
    assert shown.count("<img ") == 18
    assert shown.index("Not the paper's settings") < shown.index("Verdicts") < shown.index("<img ")


def test_verify_fails_on_a_changed_number_and_passes_nothing_that_is_not_comparable(project, repository):
    shutil.copytree(repository / "reference", project.folder / "reference")
    message = project.run("verify")
    assert re.search(r"^same +ar_example/summary.csv", message, re.M)
    assert re.search(r"^not comparable +monte_carlo/summary.csv +other .*monte_carlo settings", message, re.M)
    assert "1 same, 0 differs" in message
    path = project.folder / "reference" / "ar_example" / "summary.csv"
    table = pd.read_csv(path)
    table.loc[10, "gain"] += 0.001
    table.to_csv(path, index=False)
    assert re.search(
        r"^differs +ar_example/summary.csv +line 12, gain", project.run("verify", succeeds=False), re.M
    )


def test_the_extensions_are_a_target_apart(project):
    folder, claims = (
        project.output / "results" / "extensions",
        (project.output / "results" / "claims.csv").read_bytes(),
    )
    assert not folder.exists()
    project.run("extensions", "--config", "extensions={applications: [growth_at_risk, fred_md]}")
    table = pd.read_csv(folder / "estimators.csv")
    assert list(table.columns[:7]) == ["design", "theta", "t_r", "estimator", "score", "ratio", "se"]
    assert set(table["design"]) == {"paper", "seasonal", "growth_at_risk", "fred_md"}
    assert {"auto", "spearman", "population", "schaake"} < set(table["estimator"])
    assert {"qwcrps", "energy", "variogram"} < set(table["score"])
    assert np.isfinite(table[["ratio", "se"]]).all().all()
    assert "Not the default settings" in (folder / "report.html").read_text(encoding="utf-8")
    assert (project.output / "results" / "claims.csv").read_bytes() == claims


def test_the_reference_takes_its_own_settings_only_and_records_every_table(project, repository):
    reference = project.folder / "reference"
    shutil.copytree(repository / "reference", reference, dirs_exist_ok=True)
    assert "needs the paper's settings" in project.run("update_reference", succeeds=False)
    assert (reference / "run.json").read_bytes() == (repository / "reference" / "run.json").read_bytes()

    # A record from before the extensions ran.
    record = json.loads((project.output / "results" / "run.json").read_text(encoding="utf-8"))
    record["rules"].pop("extension_tables", None)
    for folder in (reference, project.output / "results"):
        (folder / "run.json").write_text(json.dumps(record), encoding="utf-8")
    project.run("update_reference")
    assert "extension_tables" in json.loads((reference / "run.json").read_text(encoding="utf-8"))["rules"]
    assert "0 differs, 0 not comparable" in project.run("verify")


def test_an_edit_of_the_default_settings_does_not_pass_for_the_papers(repository, tmp_path):
    project = Project(repository, tmp_path, "")
    shutil.copytree(repository / "reference", tmp_path / "reference")
    path = tmp_path / "config" / "config.yaml"
    path.write_text(path.read_text().replace("  horizons: 12", "  horizons: 11"))
    project.run("fig01")
    with Image.open(next((project.output / "figures").glob("fig01*.png"))) as image:
        assert "ar_example.horizons" in image.text["Description"]
