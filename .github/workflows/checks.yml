# This workflow has been checked against GitHub's schema, but has not yet run.
name: Checks

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1" # Mondays
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    name: Linters, manual and all tests
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the comparisons with earlier releases need their commits
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make lint docs test

  readme:
    name: The README's commands on ${{ matrix.os }}
    if: github.event_name != 'schedule'
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Set up with make
        if: runner.os != 'Windows'
        run: |
          make env
          echo "$PWD/.venv/bin" >> "$GITHUB_PATH"
      - name: Set up on Windows
        if: runner.os == 'Windows'
        shell: cmd
        run: |
          py tools\set_up.py || exit /b 1
          >>"%GITHUB_PATH%" echo %CD%\.venv\Scripts
      # One command a step, because PowerShell goes on after a command has failed.
      - run: python -m densitypaths.replication.run --configfile config/quick.yaml
      - run: snakemake --cores 2 fig01
      - run: densitypaths example demo
      - run: >-
          densitypaths transform demo/forecasts.csv --actuals demo/actuals.csv
          --input growth --target annual-average --out out
      - run: pytest --quick

  verify:
    name: The full replication, from the real downloads
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make
      - run: .venv/bin/snakemake --cores all verify
      - name: Fail if a substitute stood in for any of the reference's data
        run: "! grep ',other data,' results/claims.csv"
      # The observations in results/data may not be passed on, so only these files are kept.
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: verification
          path: |
            results/verification.csv
            results/claims.csv
            results/data/provenance.csv
            results/logs
