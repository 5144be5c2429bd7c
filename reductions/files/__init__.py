"""Graphs in files, as people have them."""
