"""How messages list things."""

import numpy as np

from densitypaths.errors import listed


def test_a_long_list_is_shortened_and_counted():
    assert listed(range(9), 3) == "0, 1, 2 and 6 more"
    assert listed(range(4), 3) == "0, 1, 2, 3"
    assert listed(np.array(["a", "b"]), quoted=True, separator="; ") == "'a'; 'b'"
    assert listed(["x" * 1000 + "y"]) == "x" * 75 + "..." + "x" * 74 + "y"
