"""Fuzzers. docs/testing.md gives their commands."""
