"""FlatZinc in and out. The reader gives a `FlatModel`; the checker and the printer take values."""
