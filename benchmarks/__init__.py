"""Speed and memory, beside what a researcher would otherwise use. Run `make bench`."""
