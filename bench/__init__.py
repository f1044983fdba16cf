"""Benchmarks that run the syncroute binary and check all that it returns. Python 3.11 or later."""
