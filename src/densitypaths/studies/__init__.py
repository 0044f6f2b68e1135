"""The experiments and applications: settings in, tidy tables out."""
