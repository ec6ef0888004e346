"""Runs the command line as `python -m cutstore`."""

from cutstore.cli import main

main()
