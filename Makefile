# PYTHON=... names the interpreter for .venv. Without it, a supported one is looked for.
CORES ?= all
BIN := .venv/bin
# The marks of a finished set-up are named after this folder, as .venv works only where it was made.
HERE := $(firstword $(shell pwd -P | cksum))
READY := .venv/.ready-$(HERE)
# A run needs fewer packages than the tests, the linters and the manual.
READY_TO_RUN := .venv/.ready-to-run-$(HERE)
READY_FOR_ARTICLE := .venv/.ready-for-article-$(HERE)
SET_UP_FILES := requirements.lock pyproject.toml tools/set_up.py
ANY_PYTHON = $(or $(PYTHON),$(shell for name in python3 python3.11 python3.12 python3.13 python; do \
	$$name -c 'f""' 2>/dev/null && echo $$name && break; done))
SET_UP = $(or $(ANY_PYTHON),$(error No Python 3 was found. Install Python 3.11, 3.12 or 3.13: see docs/installing.md)) \
	tools/set_up.py

.PHONY: all article env test lint docs benchmark lock check-lock
.NOTPARALLEL:

all: $(READY_TO_RUN)
	@$(BIN)/python -m densitypaths.replication.run --cores $(CORES)

article: $(READY_FOR_ARTICLE)
	$(BIN)/snakemake --cores $(CORES) article

env: $(READY)

# Whole files go to one worker, as their tests share runs. tests/isolation.py puts the longest first.
test: $(READY)
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakemake --lint

docs: $(READY)
	rm -rf site
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/tooling . site
	@echo "Open site/index.html."

benchmark: $(READY)
	$(BIN)/python -m benchmarks

lock: $(READY)
	$(BIN)/python tools/lock.py write

check-lock: $(READY)
	$(BIN)/python tools/lock.py check

$(READY_TO_RUN): $(SET_UP_FILES)
	@$(SET_UP) --run-only $(PYTHON)
	@touch $@

$(READY_FOR_ARTICLE): $(SET_UP_FILES)
	@$(SET_UP) --run-only --article $(PYTHON)
	@touch $@ $(READY_TO_RUN)

$(READY): $(SET_UP_FILES)
	@$(SET_UP) $(PYTHON)
	@touch $@ $(READY_TO_RUN) $(READY_FOR_ARTICLE)
