"""The benchmark runner, its folder and its table."""
