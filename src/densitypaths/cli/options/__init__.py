"""The options of the commands, in a file for each purpose.

An option reaches `read_history`, `transform` or `evaluate` by its name: `--half-life` is `half_life`.
Nothing here imports numpy or pandas, so that `--help` is quick. Choices and defaults are therefore written out,
and tests/cli/test_options.py holds them to the library's.
"""
