"""The 36 numbered statements of the paper, each with a check and a recorded verdict."""
