"""A known solution, over the variables of an audited engine."""

from .checkers.box import variable_of


class Witness:
    """It derives the literals and choices that came later. Of other variables it says nothing."""

    def __init__(self, engine, values):
        self._engine = engine
        self._values = (
            {2: 1, 3: -1} | values | {variable ^ 1: -value for variable, value in values.items()}
        )

    def value(self, variable):
        if variable not in self._values:
            self._values[variable] = value = self._derive(variable)
            self._values[variable ^ 1] = None if value is None else -value
        return self._values[variable]

    def meets(self, facts):
        for variable, bound in facts:
            if variable >= 0 and bound <= -(variable & 1):
                continue
            value = self.value(variable)
            if value is None or value < bound:
                return False
        return True

    def exceeds(self, terms, limit):
        values = [self.value(variable) for variable, _ in terms]
        if None in values:
            return False
        return sum(value * weight for value, (_, weight) in zip(values, terms, strict=True)) > limit

    def _derive(self, variable):
        is_negative = (variable & 1) == (variable >= 0)
        if is_negative:
            value = self.value(variable ^ 1)
            return None if value is None else -value
        if variable < 0:
            return self._chosen(self._engine.choices.get(variable, ()))
        (bounded, bound), (equated, equal) = self._engine.meaning(variable >> 1)
        value = self.value(equated or bounded) if equated or bounded < 0 else None
        return None if value is None else int(value == equal if equated else value >= bound)

    def _chosen(self, options):
        values = [
            (self.value(variable_of(literal)), literal > 0, weight) for weight, literal in options
        ]
        held = [weight for value, top, weight in values if value == top]
        unknown = [weight for value, _, weight in values if value is None]
        return held[0] if held else unknown[0] if len(unknown) == 1 else None
