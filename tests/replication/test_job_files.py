import numpy as np
import pandas as pd
import pytest

from densitypaths.replication.running.chunks import arrays_of, read_chunks, save_chunk
from densitypaths.replication.running.files import save_tables


def test_chunks_are_joined_by_their_designs_labels_and_not_by_their_places(tmp_path):
    low, high = {"errors": "skew t", "theta": 0.1}, {"errors": "skew t", "theta": 0.7}
    paths = [str(tmp_path / f"{number}.npz") for number in range(3)]
    save_chunk(paths[0], [(low, {"gain": np.array([1, 2])}), (high, {"gain": np.array([7])})])
    save_chunk(paths[1], [(high, {"gain": np.array([8])}), (low, {})])
    save_chunk(paths[2], [(low, {"gain": np.array([3])})])
    designs = read_chunks(paths)
    assert [(labels, arrays["gain"].tolist()) for labels, arrays in designs] == [
        (low, [1, 2, 3]),
        (high, [7, 8]),
    ]
    assert arrays_of(high, designs)["gain"].tolist() == [7, 8]
    assert arrays_of({"theta": 0.4}, designs) == {}


@pytest.mark.parametrize("label", ["S&P 500", 'a "quoted", label'])
def test_a_long_table_reads_back_exactly(label, tmp_path):
    numbers = np.random.default_rng(0).normal(size=20_000) * 10.0 ** np.repeat(np.arange(-15, 5), 1000)
    numbers[5] = np.nan
    table = pd.DataFrame({"series": label, "quarter": 4, "gain": numbers})
    save_tables({"long": table}, {"long": tmp_path / "long.csv"})
    assert (tmp_path / "long.csv").read_text().startswith("series,quarter,gain\n")
    read = pd.read_csv(tmp_path / "long.csv", dtype={"gain": str}).astype({"gain": float})
    pd.testing.assert_frame_equal(read, table, check_exact=True)
