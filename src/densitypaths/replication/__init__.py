"""The paper, filed by section. The workflow imports this package alone."""
