"""`python -m pdptw`."""

from .faces.cli import main

main()
