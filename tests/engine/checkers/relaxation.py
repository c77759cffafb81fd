"""A reason of the relaxation must follow from its rows, by multipliers that it has put on record.

The sums are worked out again here in Python's integers, so no rounding or overflow of the engine
can hide. That the rows themselves hold is checked against known solutions.
"""

from collections import Counter


class Certificates:
    def __init__(self):
        self._rows = []
        self._sums = []
        self._latest = 0

    def add_row(self, terms, limit, is_objective):
        """The objective is the first row of each relaxation."""
        if is_objective:
            self._rows = []
        self._rows.append((terms, limit))

    def combine(self, multipliers):
        """False unless each is for a known row, and is not negative."""
        weights, total = Counter(), 0
        for row, factor in multipliers:
            if factor < 0 or not 0 <= row < len(self._rows):
                return False
            terms, limit = self._rows[row]
            total += factor * limit
            for variable, weight in terms:
                weights[variable | 1] += factor * (weight if variable & 1 else -weight)
        self._sums.append(([(x, weight, 0) for x, weight in weights.items() if weight], total))
        return True

    def refutes(self, box):
        """Any of the sums will do. The one that is meant tends to be near the last that served."""
        for distance in range(len(self._sums)):
            for place in {self._latest + distance, self._latest - distance}:
                if 0 <= place < len(self._sums):
                    terms, limit = self._sums[place]
                    if sum(map(box.lo, terms)) > limit:
                        self._latest = place
                        return True
        return False
