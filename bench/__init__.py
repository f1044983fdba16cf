"""Benchmarks that run the syncroute binary and check everything that it returns."""
