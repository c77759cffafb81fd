"""A SAT backend for MiniZinc that finds at-most-one relations and uses them to encode sums."""

__version__ = "0.1.0"
