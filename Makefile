# PYTHON=... names the interpreter for .venv. Without it, a supported one is looked for.
CORES ?= all
BIN := .venv/bin
READY := .venv/.ready
ANY_PYTHON = $(or $(PYTHON),$(shell for name in python3 python3.11 python3.12 python3.13 python; do \
	$$name -c 'f""' 2>/dev/null && echo $$name && break; done))

.PHONY: all env test lint docs benchmark lock check-lock uv

all: $(READY)
	@$(BIN)/python -m densitypaths.replication.run --cores $(CORES)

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

lock: uv
	$(BIN)/python tools/lock.py write

check-lock: uv
	$(BIN)/python tools/lock.py check

uv: $(READY)
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check "uv>=0.13"

$(READY): requirements.lock pyproject.toml
	@$(or $(ANY_PYTHON),$(error No Python 3 was found. Install Python 3.11, 3.12 or 3.13: see docs/installing.md)) \
		tools/set_up.py $(PYTHON)
	@touch $@
