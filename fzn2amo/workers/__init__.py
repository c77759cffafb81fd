"""The kinds of search. Each takes turns, speaks only to the pool, and minimises a cost."""
