"""The page that `fairalloc explain` writes."""
