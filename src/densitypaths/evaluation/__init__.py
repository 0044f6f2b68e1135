"""Scores, and tests of equal accuracy and of calibration."""
