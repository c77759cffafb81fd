"""Benchmarks. Each command runs as `python -m bench.<command>`; docs/benchmarks.md lists them."""
