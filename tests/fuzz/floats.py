"""Random float models, as FlatZinc and as MiniZinc, whose solutions are worked out in fractions.

Constants are typed, computed or large and cancelling. The FlatZinc has 16 digits, and bounds that
are derived in doubles, as MiniZinc's has. No code is shared with the solver.
"""

import operator
from decimal import Context
from fractions import Fraction
from itertools import product
from random import Random
from typing import NamedTuple

_DECIMALS = Context(prec=60)
_TIE = Fraction(1, 10**40)
_RELATIONS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<"}
_TYPED = ("0.1", "0.2", "0.3", "-0.7", "2.5", "-1.0", "2.0", "0.05", "1.03", "0.987654")


def _precisely(name, number):
    decimal = _DECIMALS.divide(number.numerator, number.denominator)
    return Fraction(getattr(_DECIMALS, name)(decimal))


def written(number):
    return f"{float(number):.15e}"


class Float(NamedTuple):
    """Its name in the FlatZinc, its MiniZinc expression, and at each point its exact value.

    `doubles` has what floating-point arithmetic gives, and `size` bounds what has cancelled.
    """

    name: str
    text: str
    values: list
    doubles: list
    size: float


class FloatModel:
    """With `is_wide`, x has a domain too wide for tables, of which a constraint leaves a few."""

    def __init__(self, seed, ties=True):
        self.random = random = Random(seed)
        self.has_cancelling = random.random() < 0.2
        self.computed_share = random.choice((0, 0.3, 0.8))
        first = random.choice((-2, -2, 0, 1))
        xs = list(range(first, first + 5))
        self.is_wide = random.random() < 0.2
        if self.is_wide:
            xs = sorted({1, 9000, *random.sample(range(1, 9000), 3)})
        self.xs, self.points = xs, list(product(xs, range(1, 4)))
        self.declarations = [
            f"var {xs[0]}..{xs[-1]}: x :: output_var;",
            "var 1..3: y :: output_var;",
        ]
        self.calls, self.conditions = [], []
        if self.is_wide:
            self.calls.append(f"set_in(x,{{{','.join(map(str, xs))}}})")
            self.conditions.append(" \\/ ".join(f"x = {x}" for x in xs))
        # For each point True, False, or None where doubles cannot tell.
        self.verdicts = [True] * len(self.points)
        self.floats = []
        for name, column in zip("xy", zip(*self.points, strict=True), strict=True):
            values = list(map(Fraction, column))
            call = f"int2float({name},@)"
            self.floats.append(
                self._define(call, f"int2float({name})", values, list(map(float, values)), 0)
            )
        for _ in range(random.randint(1, 5)):
            self.floats.append(self._function())
        self.goal = self.floats[-1]
        if random.random() < 0.8:
            self._compare(random.choice(self.floats[-2:]), ties)
        self.sense = random.choice(("satisfy", "minimize", "maximize"))
        random.shuffle(self.calls)

    def flatzinc(self):
        output = f"var float: goal :: output_var = {self.goal.name};"
        calls = [f"constraint {call};" for call in self.calls]
        return "\n".join([*self.declarations, output, *calls, self._solve_item("goal")])

    def minizinc(self):
        lines = [f"var {self.xs[0]}..{self.xs[-1]}: x; var 1..3: y;"]
        lines += [f"constraint {condition};" for condition in self.conditions]
        return "\n".join([*lines, self._solve_item(self.goal.text), 'output ["\\(x) \\(y)\\n"];'])

    def fault(self, found, is_complete):
        """What is wrong with the points that a run gave, in their order. None if nothing is."""
        verdicts = dict(zip(self.points, self.verdicts, strict=True))
        certain = [point for point in self.points if verdicts[point]]
        if any(verdicts.get(point, False) is False for point in found):
            return "false solution"
        if not is_complete:
            return "unfinished search"
        if self.sense == "satisfy":
            if len(set(found)) < len(found):
                return "repeated solution"
            return "lost solution" if set(certain) - set(found) else None
        if not found:
            return "no solution found" if certain else None
        sign = 1 if self.sense == "minimize" else -1
        costs = {p: sign * value for p, value in zip(self.points, self.goal.values, strict=True)}
        is_beaten = any(costs[p] < costs[found[-1]] - self.doubt(self.goal.size) for p in certain)
        return "false optimum" if is_beaten else None

    def doubt(self, size):
        return size * (1e-8 if self.is_wide else 1e-10)

    def _solve_item(self, goal):
        return "solve satisfy;" if self.sense == "satisfy" else f"solve {self.sense} {goal};"

    def _define(self, call, text, values, doubles, size):
        name = f"f{len(self.declarations)}"
        domain = f"{written(min(doubles))}..{written(max(doubles))}"
        self.declarations.append(f"var {self.random.choice(['float', domain, domain])}: {name};")
        self.calls.append(f"{call.replace('@', name)} :: defines_var({name})")
        return Float(name, text, values, doubles, max(size, *map(abs, doubles)))

    def _fixed(self, text, value, double):
        count = len(self.points)
        return Float(written(double), f"({text})", [value] * count, [double] * count, abs(double))

    def _constant(self):
        random = self.random
        if random.random() >= self.computed_share:
            text = random.choice(_TYPED)
            return self._fixed(text, Fraction(text), float(text))
        a, b = (random.randint(1, 10 ** random.choice((1, 1, 7, 10))) for _ in "ab")
        if random.random() < 0.3:
            a = a % 50 + 2
            return self._fixed(f"sqrt({a})", _precisely("sqrt", Fraction(a)), a**0.5)
        return self._fixed(f"{a} / {a + b}", Fraction(a, a + b), a / (a + b))

    def _operand(self):
        return self._constant() if self.random.random() < 0.2 else self.random.choice(self.floats)

    def _function(self):
        random = self.random
        a, b, c = random.choice(self.floats[-3:]), self._operand(), self._operand()
        u, v, w = table = [self._constant() for _ in range(3)]
        if self.has_cancelling and random.random() < 0.5:
            large = f"{random.randint(1, 20)}00000000"
            texts = f"{large}.{random.randint(1, 9)}", f"-{large}.0"
            u, v = (self._fixed(text, Fraction(text), float(text)) for text in texts)
        y, names, texts = self.floats[1], _listed([a, b, c], "name"), _listed([a, b, c], "text")
        # The call, the expression, its operands, its meaning, and how large its parts may be.
        choices = [
            (
                f"float_lin_eq([{u.name},{v.name},-1.0],[{a.name},{b.name},@],{w.name})",
                f"({u.text} * {a.text} + {v.text} * {b.text} - {w.text})",
                (u, a, v, b, w),
                lambda u, a, v, b, w: u * a + v * b - w,
                u.size * a.size + v.size * b.size + w.size,
            ),
        ] * 3 + [
            (
                f"float_plus({a.name},@,{b.name})",
                f"({b.text} - {a.text})",
                (b, a),
                operator.sub,
                a.size + b.size,
            ),
            (f"float_abs({a.name},@)", f"abs({a.text})", (a,), abs, a.size),
            (
                f"float_min({a.name},{b.name},@)",
                f"min({a.text}, {b.text})",
                (a, b),
                min,
                a.size + b.size,
            ),
            (
                f"array_float_maximum(@,{names})",
                f"max({texts})",
                (a, b, c),
                max,
                a.size + b.size + c.size,
            ),
            (
                f"array_var_float_element(y,{names},@)",
                f"{texts}[y]",
                (y, a, b, c),
                _entry,
                a.size + b.size + c.size,
            ),
            (
                f"array_var_float_element(y,[{a.name},{a.name},{b.name}],@)",
                f"(if y < 3 then {a.text} else {b.text} endif)",
                (y, a, a, b),
                _entry,
                a.size + b.size,
            ),
            (
                f"array_float_element(y,{_listed(table, 'name')},@)",
                f"{_listed(table, 'text')}[y]",
                (y, *table),
                _entry,
                0,
            ),
        ]
        if a.size * max(a.size, b.size) < 1e13:
            choices += [
                (
                    f"float_times({a.name},{b.name},@)",
                    f"({a.text} * {b.text})",
                    (a, b),
                    operator.mul,
                    a.size * b.size,
                ),
            ] * 2 + [
                (
                    f"float_pow({a.name},2.0,@)",
                    f"pow({a.text}, 2.0)",
                    (a,),
                    lambda a: a * a,
                    a.size**2,
                )
            ]
        if (least := min(map(abs, b.values))) > b.size / 1e4:
            size = float(a.size * b.size / least**2) * 100
            choices += [
                (
                    f"float_div({a.name},{b.name},@)",
                    f"({a.text} / {b.text})",
                    (a, b),
                    operator.truediv,
                    size,
                )
            ] * 2
        curves = ["exp"] * (a.size < 8) + ["sqrt", "ln"] * (min(a.values) > a.size / 1e4)
        for name in curves:
            size = 3000 * 8 if name == "exp" else float(a.size / min(a.values)) + a.size**0.5
            meaning = lambda a, name=name: type(a)(_precisely(name, Fraction(a)))  # noqa: E731
            choices.append((f"float_{name}({a.name},@)", f"{name}({a.text})", (a,), meaning, size))
        call, text, operands, meaning, size = random.choice(choices)
        values = list(map(meaning, *[each.values for each in operands]))
        return self._define(
            call, text, values, list(map(meaning, *[each.doubles for each in operands])), size
        )

    def _compare(self, left, ties):
        """The limit may be met exactly at some point, where rounding would show."""
        random, right, weight = self.random, self._operand(), self._constant()
        sums = [a + weight.values[0] * b for a, b in zip(left.values, right.values, strict=True)]
        limit = (
            random.choice(sums)
            if ties
            else (random.choice(sums) + random.choice(sums) * 2) / 3 + Fraction(1, 77)
        )
        relation = random.choice(sorted(_RELATIONS))
        doubt = self.doubt(left.size + weight.size * right.size + abs(limit))
        gaps = [0 if abs(each - limit) < _TIE else each - limit for each in sums]
        truths = [getattr(operator, relation)(gap, 0) for gap in gaps]
        arguments = f"[1.0,{weight.name}],[{left.name},{right.name}],{written(limit)}"
        text = f"{left.text} + {weight.text} * {right.text} {_RELATIONS[relation]} {written(limit)}"
        if random.random() < 0.5:
            self.calls.append(f"float_lin_{relation}({arguments})")
        else:
            self.declarations.append("var bool: b;")
            self.calls += [f"float_lin_{relation}_reif({arguments},b)", "int_ne_reif(y,2,b)"]
            text = f"({text}) <-> y != 2"
            truths = [truth == (y != 2) for truth, (_, y) in zip(truths, self.points, strict=True)]
        self.conditions.append(text)
        # A limit that was rounded to a short decimal is read as written, so its ties are lost.
        is_lost = Fraction(written(limit)) != limit and float(f"{float(limit):.12g}") == float(
            written(limit)
        )
        self.verdicts = [
            None if abs(gap) < doubt and (gap or is_lost) else truth
            for gap, truth in zip(gaps, truths, strict=True)
        ]


def _entry(index, *entries):
    return entries[int(index) - 1]


def _listed(floats, field):
    return "[" + ",".join(getattr(each, field) for each in floats) + "]"
