"""The parts of `bench.contest`: run entrants, check their answers, store them and score them."""
