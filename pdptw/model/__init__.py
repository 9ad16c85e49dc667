"""The problem, its solutions and their checker, in plain Python."""
