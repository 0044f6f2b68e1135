import shlex

from click.testing import CliRunner

from densitypaths.replication.run import Progress, main
from densitypaths.replication.running.frame import quoted_for_shell


def shown(lines):
    progress = Progress()
    return [text for line in lines for text in progress.read(line)], progress


def test_a_long_run_shows_twenty_lines_of_progress_and_each_warning_once():
    lines = []
    for done in range(1, 151):
        lines += ["localrule fig01:", "    log: a.log", "WARNING: inflation: MVATOTASSS is missing."]
        lines.append(f"{done} of 150 steps ({done * 100 // 150}%) done")
    texts, progress = shown(lines)
    assert len(texts) == 21 and texts[-1].endswith("150 of 150 jobs done")
    assert texts[0] == "WARNING: inflation: MVATOTASSS is missing."
    assert not progress.failed_jobs


def test_a_failure_shows_its_cause_its_rule_and_its_log():
    failure = [
        "Error in rule dataset:",
        "    jobid: 3",
        "    log: my logs/growth.log (check log file(s) for error details)",
    ]
    texts, progress = shown(["ERROR: No source has it.", *failure, *failure])
    assert texts == ["ERROR: No source has it.", "FAILED: dataset. Its log is my logs/growth.log."]
    assert progress.failed_jobs


def test_a_project_that_cannot_be_written_is_told_of_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".snakemake").touch()  # permissions do not stop root, but a file in a folder's place does
    result = CliRunner().invoke(main)
    assert result.exit_code == 1 and "`--directory FOLDER` or `make DIRECTORY=FOLDER`" in result.output


def test_the_interpreter_is_quoted_as_each_shell_reads_it():
    assert shlex.split(quoted_for_shell("/mon projet/l'env/python", windows=False)) == [
        "/mon projet/l'env/python"
    ]
    assert quoted_for_shell(r"C:\My Files\python.exe", windows=True) == r'"C:\My Files\python.exe"'
