"""Reproduces the paper: its verdicts, its figures, and a report of both."""
