"""Shapley values of allocation games, on integers and indices alone."""
