"""Plain CP-SAT scripts of the paper's four families: `python -m bench.cpsat.<family> DATA.dzn`."""
