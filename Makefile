# make [CORES=2] [DIRECTORY=folder for the output] [PYTHON=interpreter for a new .venv]
CORES ?= all
BIN := .venv/bin
RUN_OPTIONS = --cores $(CORES)$(if $(DIRECTORY), --directory "$(DIRECTORY)")

# These files mark a finished set-up. They are named after this folder, as .venv works only where it was made.
HERE := $(firstword $(shell pwd -P | cksum))
READY_TO_RUN := .venv/.ready-to-run-$(HERE)
READY_FOR_ARTICLE := .venv/.ready-for-article-$(HERE)
READY := .venv/.ready-$(HERE)
SET_UP_FILES := requirements.lock pyproject.toml tools/set_up.py

# Any Python 3 can start the set-up, which then finds a supported one. Without any, uv supplies it.
ANY_PYTHON = $(shell for name in python3 python3.11 python3.12 python3.13 python; do \
	$$name -c 'f""' 2>/dev/null && echo $$name && break; done)
PYTHON_FROM_UV = $(if $(shell command -v uv), \
	echo "No Python 3 was found. Asking uv for Python 3.13: it downloads one if need be." && \
	uv run --no-project --python 3.13 python)
SET_UP = $(or $(PYTHON),$(ANY_PYTHON),$(PYTHON_FROM_UV), \
	$(error Neither Python 3 nor uv was found. Install one of them: see docs/installing.md)) tools/set_up.py

.PHONY: all article env test test-quick lint docs benchmark lock check-lock
.NOTPARALLEL:

all: $(READY_TO_RUN)
	@$(BIN)/python -m densitypaths.replication.run $(RUN_OPTIONS)

article: $(READY_FOR_ARTICLE)
	$(BIN)/snakemake article $(RUN_OPTIONS)

env: $(READY)

# Whole files go to one worker, as their tests share fixtures. tests/selection.py puts the longest first.
PYTEST = $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

test: $(READY)
	$(PYTEST)

test-quick: $(READY)
	$(PYTEST) --quick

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
