"""The two methods and their steps, on ordinary Python objects."""
