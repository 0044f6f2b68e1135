# The hooks run the ruff of the active environment, so that requirements.lock alone decides its version.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: ruff check --fix --force-exclude
        language: system
        types_or: [python, pyi]
      - id: ruff-format
        name: ruff format
        entry: ruff format --force-exclude
        language: system
        types_or: [python, pyi]
      - id: no-data
        name: no data files
        entry: FRED's terms restrict passing its data on. See docs/data.md.
        language: fail
        files: ^(resources/downloads|results/data)/
