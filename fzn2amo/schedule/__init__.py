"""Which workers run in which process, and how they share its core."""
