"""How forecast errors move together across horizons: estimation, sampling and conditioning."""
