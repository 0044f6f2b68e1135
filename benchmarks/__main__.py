"""Time the kernels named on the command line, or all, and write results/benchmarks.csv."""

import sys

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.harness import NotInstalled, publish
from benchmarks.tasks import TASKS

if unknown := set(sys.argv[1:]) - set(TASKS):
    sys.exit(f"No task {', '.join(unknown)}; there are {', '.join(TASKS)}.")
threadpool_limits(1)
rows = []
for name in sys.argv[1:] or TASKS:
    (seconds, answer), peers = TASKS[name](np.random.default_rng(0))
    for peer in peers:
        print(f"{name}: {peer.name}, {peer.method}", file=sys.stderr)
        try:
            peer_seconds, peer_answer = peer.call()
            status = "agrees" if peer.agrees(answer.ravel(), peer_answer.ravel()) else "disagrees"
        except NotInstalled:
            peer_seconds, status = np.nan, "skipped"
        rows.append((name, peer.name, seconds, peer_seconds, peer_seconds / seconds, status, peer.method))
table = pd.DataFrame(
    rows, columns=["task", "peer", "ours_seconds", "peer_seconds", "speedup", "status", "method"]
)
fastest = table.sort_values("peer_seconds", kind="stable").drop_duplicates(["task", "peer"]).index
publish(table[table.index.isin(fastest) | (table["status"] == "disagrees")], "benchmarks")
sys.exit(int((table["status"] == "disagrees").any()))
