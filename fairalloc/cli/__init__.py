"""The `fairalloc` command. Only the command line prints."""
