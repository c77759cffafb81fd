"""Random float models, whose solutions are worked out here in fractions, with no shared code."""

import operator
import re
from fractions import Fraction
from itertools import product
from random import Random
from typing import NamedTuple

import pytest

from tests.support.commands import run_minizinc
from tests.support.solving import run, solutions

POINTS = list(product(range(-2, 4), range(1, 4)))
CONSTANTS = [*map(Fraction, ("0.1", "0.2", "0.3", "-0.7", "1/3", "2.5", "-1", "2", "0.05"))]
RELATIONS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<"}


class Float(NamedTuple):
    """Its name in the FlatZinc, its MiniZinc expression, and its value at each point."""

    name: str
    text: str
    values: list


def written(number):
    return f"{float(number):.15e}"


def constant(number):
    return Float(written(number), f"({written(number)})", [number] * len(POINTS))


def listed(floats, field):
    return "[" + ",".join(getattr(each, field) for each in floats) + "]"


class RandomModel:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.declarations = ["var -2..3: x :: output_var;", "var 1..3: y :: output_var;"]
        self.calls, self.conditions = [], []
        self.is_solution = [True] * len(POINTS)
        self.floats = []
        for name, values in zip("xy", zip(*POINTS, strict=True), strict=True):
            self.floats.append(self.define(f"int2float({name},@)", f"int2float({name})", values))
        for _ in range(random.randint(1, 4)):
            self.floats.append(self.function())
        self.goal = self.floats[-1]
        self.compare(self.quotient() if random.random() < 0.4 else self.goal)
        random.shuffle(self.calls)

    def define(self, call, text, values):
        name, values = f"f{len(self.declarations)}", [Fraction(value) for value in values]
        domain = f"{written(min(values))}..{written(max(values))}"
        self.declarations.append(f"var {self.random.choice(['float', domain])}: {name};")
        self.calls.append(call.replace("@", name))
        return Float(name, text, values)

    def operand(self):
        if self.random.random() < 0.2:
            return constant(self.random.choice(CONSTANTS))
        return self.random.choice(self.floats)

    def function(self):
        a, b, c = self.random.choice(self.floats), self.operand(), self.operand()
        p, q, r = self.random.choices(CONSTANTS, k=3)
        u, v, w = table = [constant(each) for each in (p, q, r)]
        names, texts = listed([a, b, c], "name"), listed([a, b, c], "text")
        call, text, meaning = self.random.choice(
            [
                (
                    f"float_lin_eq([{u.name},{v.name},-2.0],[{a.name},{b.name},@],{w.name})",
                    f"(({u.text} * {a.text} + {v.text} * {b.text} - {w.text}) / 2.0)",
                    lambda a, b, c, y: (p * a + q * b - r) / 2,
                ),
                (
                    f"float_plus({a.name},@,{b.name})",
                    f"({b.text} - {a.text})",
                    lambda a, b, *_: b - a,
                ),
                (f"float_abs({a.name},@)", f"abs({a.text})", lambda a, *_: abs(a)),
                (
                    f"float_times({a.name},{b.name},@)",
                    f"({a.text} * {b.text})",
                    lambda a, b, *_: a * b,
                ),
                (f"float_div({a.name},{u.name},@)", f"({a.text} / {u.text})", lambda a, *_: a / p),
                (f"float_pow({a.name},2.0,@)", f"pow({a.text}, 2.0)", lambda a, *_: a * a),
                (
                    f"float_min({a.name},{b.name},@)",
                    f"min({a.text}, {b.text})",
                    lambda a, b, *_: min(a, b),
                ),
                (f"array_float_maximum(@,{names})", f"max({texts})", lambda *items: max(items[:3])),
                (
                    f"array_var_float_element(y,{names},@)",
                    f"{texts}[y]",
                    lambda *items: items[items[3] - 1],
                ),
                (
                    f"array_var_float_element(y,[{a.name},{a.name},{b.name}],@)",
                    f"(if y < 3 then {a.text} else {b.text} endif)",
                    lambda a, b, c, y: a if y < 3 else b,
                ),
                (
                    f"array_float_element(y,{listed(table, 'name')},@)",
                    f"{listed(table, 'text')}[y]",
                    lambda a, b, c, y: (p, q, r)[y - 1],
                ),
            ]
        )
        values = map(meaning, a.values, b.values, c.values, [y for _, y in POINTS])
        return self.define(call, text, values)

    def quotient(self):
        """By x, which may be zero or negative, or by y."""
        a, b = self.goal, self.random.choice(self.floats[:2])
        self.is_solution = [value != 0 for value in b.values]
        self.conditions.append(f"{b.text} != 0.0")
        values = [n / d if d else 0 for n, d in zip(a.values, b.values, strict=True)]
        return self.define(f"float_div({a.name},{b.name},@)", f"({a.text} / {b.text})", values)

    def compare(self, left):
        """The limit is met exactly at some point, where rounding would show."""
        right, weight = self.operand(), self.random.choice(CONSTANTS)
        sums = [a + weight * b for a, b in zip(left.values, right.values, strict=True)]
        limit = self.random.choice([each for each in sums if each.denominator <= 1000] or [1])
        relation = self.random.choice(sorted(RELATIONS))
        truths = [getattr(operator, relation)(each, limit) for each in sums]
        arguments = f"[1.0,{written(weight)}],[{left.name},{right.name}],{written(limit)}"
        text = f"{left.text} + ({written(weight)}) * {right.text}"
        text += f" {RELATIONS[relation]} {written(limit)}"
        if self.random.random() < 0.5:
            self.calls.append(f"float_lin_{relation}({arguments})")
        else:
            self.declarations.append("var bool: b;")
            self.calls += [f"float_lin_{relation}_reif({arguments},b)", "int_ne_reif(y,2,b)"]
            text = f"({text}) <-> y != 2"
            truths = [truth == (y != 2) for truth, (_, y) in zip(truths, POINTS, strict=True)]
        self.conditions.append(text)
        self.is_solution = list(map(operator.and_, self.is_solution, truths))

    def expected(self):
        rows = zip(POINTS, self.goal.values, self.is_solution, strict=True)
        return [(*point, float(value)) for point, value, holds in rows if holds]

    def flatzinc(self, goal):
        output = f"var float: goal :: output_var = {self.goal.name};"
        calls = [f"constraint {call};" for call in self.calls]
        return "\n".join([*self.declarations, output, *calls, f"solve {goal};"])

    def minizinc(self):
        conditions = "".join(f"constraint {condition};\n" for condition in self.conditions)
        return f'var -2..3: x; var 1..3: y;\n{conditions}output ["\\(x) \\(y)\\n"];'


@pytest.mark.parametrize("seed", range(150))
def test_all_solutions_and_the_optimum(seed):
    model = RandomModel(seed)
    found = solutions(model.flatzinc("satisfy"))
    assert sorted((each["x"], each["y"], each["goal"]) for each in found) == model.expected()
    sense, best = [("minimize", min), ("maximize", max)][seed % 2]
    recorder = run(model.flatzinc(f"{sense} goal"))
    assert recorder.is_exhausted
    optimum = [each.objective / recorder.objective_scale for each in recorder.solutions[-1:]]
    assert optimum == ([best(row[2] for row in model.expected())] if found else [])


@pytest.mark.parametrize("seed", range(8))
def test_all_solutions_through_minizinc(seed):
    model = RandomModel(seed)
    result = run_minizinc("-a", "-", input=model.minizinc())
    assert result.stdout.endswith(("==========\n", "UNSATISFIABLE=====\n")), result.stderr
    found = [(int(x), int(y)) for x, y in re.findall(r"(?m)^(\S+) (\S+)$", result.stdout)]
    assert sorted(found) == [row[:2] for row in model.expected()]
