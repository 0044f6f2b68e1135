"""Scoring rules, and tests of equal accuracy and of calibration."""
