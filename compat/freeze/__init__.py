"""Writes the frozen files that stand for a release in `make test` and `make lint`."""
