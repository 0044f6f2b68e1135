"""Check that every call which a release answered correctly still gets the right answer.

    python tests/compare_releases.py --seeds 300

The inputs are those of the round trip, every second one in the plain forms that 0.2 reads.
Each release is taken from the git history, and reads each input without
options, with the options that its own messages advise, and with each of those left out. Its correct answers are
stored under build/releases, so a later run repeats only the calls of the working tree.
"""

import argparse
import hashlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import warnings
from pathlib import Path

from round_trip import attempts, checks_for, read
from written_forecasts import Written

import densitypaths as dp

RELEASES = {"0.2": "72e5073", "0.3": "03e175e"}
TESTS = Path(__file__).resolve().parent
STORE = TESTS.parent / "build" / "releases"


def input_for(seed, folder):
    return Written(seed, folder, plain=seed % 2 == 1)


def failed_checks(result, written, names):
    """Return the cause of each of the named checks that a History, or the error in its place, fails."""
    if isinstance(result, Exception):
        return dict.fromkeys(names, f"refused: {result}")
    failures = {}
    for name in names:
        try:
            with warnings.catch_warnings(action="ignore"):
                checks_for(written)[name](result, written)
        except Exception as error:
            failures[name] = f"{type(error).__name__}: {' '.join(str(error).split())[:300]}"
    return failures


def correct_calls(written):
    """Return the options of each call that passes some checks, with the names of those checks."""
    calls = list(attempts(written))
    advised = calls[-1][0]
    for options in (
        {},
        *({name: advised[name] for name in advised if name != left_out} for left_out in advised),
    ):
        if all(options != tried for tried, _ in calls):
            calls.append((options, read(written, options)[0]))
    correct = []
    for options, result in calls:
        failures = failed_checks(result, written, checks_for(written))
        if passed := [name for name in checks_for(written) if name not in failures]:
            correct.append({"options": options, "passed": passed})
    return correct


def record(path, seeds):
    """Store the correct calls of the release that is imported, for each seed."""
    assert Path(dp.__file__).is_relative_to(path.parent), f"{dp.__file__} is not the release"
    with path.open("a", encoding="utf-8") as file:
        for seed in seeds:
            with tempfile.TemporaryDirectory() as folder:
                written = input_for(seed, folder)
                try:
                    calls = correct_calls(written)
                except Exception as error:
                    print(f"Seed {seed} is left out, since the release fails with {error!r}.")
                    calls = []
            print(json.dumps([seed, calls]), file=file, flush=True)


def answers_of(commit, seeds):
    """Return a release's correct calls for each seed, and run it on the seeds that are not stored yet."""
    home = STORE / commit
    if not (home / "src").exists():
        archive = subprocess.check_output(["git", "archive", commit, "src"], cwd=TESTS.parent)
        with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
            tar.extractall(home, filter="data")
    # Stored answers hold only for the inputs that produced them.
    definitions = (TESTS / "written_forecasts.py").read_bytes()
    path = home / f"{hashlib.sha256(definitions).hexdigest()[:12]}.jsonl"
    path.touch()

    def stored():
        return dict(map(json.loads, path.read_text(encoding="utf-8").splitlines()))

    if missing := sorted(set(seeds) - set(stored())):
        command = [sys.executable, __file__, "--record", str(path)]
        environment = os.environ | {"PYTHONPATH": str(home / "src")}
        subprocess.run(command, input=json.dumps(missing), text=True, env=environment, check=True)
    return stored()


def count_broken_calls(seed, calls_by_release):
    """Repeat the releases' correct calls, print those that now fail, and return how many were made and failed."""
    required = {}  # for each set of options, the releases that passed each check
    for release, calls in calls_by_release.items():
        for call in calls:
            checks = required.setdefault(json.dumps(call["options"], sort_keys=True), {})
            for name in call["passed"]:
                checks.setdefault(name, []).append(release)
    broken = 0
    with tempfile.TemporaryDirectory() as folder:
        written = input_for(seed, folder)
        for options, checks in required.items():
            if failures := failed_checks(read(written, json.loads(options))[0], written, checks):
                broken += 1
                lost = "; ".join(f"{name} (right in {', '.join(checks[name])})" for name in failures)
                cause = next(iter(failures.values()))
                print(f"Seed {seed} with {options}: {lost}\n  {written.choices}\n  {cause}", flush=True)
    return len(required), broken


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seeds", default="300", help="how many seeds, or a range such as 1000:1300")
    parser.add_argument("--record", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.record:
        record(arguments.record, json.load(sys.stdin))
        return 0
    seeds = range(*map(int, arguments.seeds.split(":")))
    answers = {release: answers_of(commit, seeds) for release, commit in RELEASES.items()}
    counts = [
        count_broken_calls(seed, {release: own[seed] for release, own in answers.items()}) for seed in seeds
    ]
    for release, own in answers.items():
        print(f"Release {release} answered {sum(len(own[seed]) for seed in seeds)} calls correctly.")
    made, broken = map(sum, zip(*counts, strict=True))
    print(f"Of the {made} distinct calls, {broken} now fail or give another answer.")
    return int(broken > 0 or made == 0)


if __name__ == "__main__":
    sys.exit(main())
