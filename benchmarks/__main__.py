"""Print the ratios, and write results/benchmarks.csv."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import NotInstalled
from benchmarks.tasks import TASKS

rows = []
for name, make in TASKS.items():
    task = make(np.random.default_rng(0))
    seconds, answer = task.ours
    for peer, call in task.peers.items():
        try:
            peer_seconds, peer_answer = call()
            status = "agrees" if task.agrees(answer.ravel(), peer_answer.ravel()) else "disagrees"
        except NotInstalled:
            peer_seconds, status = np.nan, "skipped"
        rows.append((name, peer, seconds, peer_seconds, peer_seconds / seconds, status))
table = pd.DataFrame(rows, columns=["task", "peer", "ours_seconds", "peer_seconds", "speedup", "status"])
Path("results").mkdir(exist_ok=True)
table.to_csv("results/benchmarks.csv", index=False)
print(table.to_string(index=False))
sys.exit(int((table["status"] == "disagrees").any()))
