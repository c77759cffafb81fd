"""FlatZinc that MiniZinc 2.10 made from `models/`, each of which has its answer in its first line.

To write `compiled/` anew, run `python -m tests.minizinc_2_10.test_compiled` with MINIZINC set.
"""

from pathlib import Path

import pytest

from tests.support.commands import run_minizinc
from tests.support.solving import run

FOLDER = Path(__file__).parent
MODELS = sorted(FOLDER.glob("models/*.mzn"))
FORMATS = ("fzn", "json")


def compiled(model, format_):
    return FOLDER / "compiled" / f"{model.stem}.{format_}"


@pytest.mark.parametrize("format_", FORMATS)
@pytest.mark.parametrize("model", MODELS, ids=lambda path: path.stem)
def test_the_answer(model, format_):
    kind, answer = model.read_text().splitlines()[0].removeprefix("% ").split(": ")
    text = compiled(model, format_).read_text()
    claims = run(text, all_solutions=kind == "solutions", why=kind == "conflict")
    assert claims.is_exhausted
    if kind == "solutions":
        assert len(claims.solutions) == int(answer)
    elif kind == "objective":
        best = claims.solutions[-1].objective / (claims.objective_scale or 1)
        assert best == pytest.approx(float(answer), rel=1e-9)
    else:
        assert ", ".join(claims.conflicts[-1].constraints) == answer


if __name__ == "__main__":
    for model in MODELS:
        for format_ in FORMATS:
            flags = "-c", "-O-", "--fzn-format", format_, "--fzn", compiled(model, format_)
            run_minizinc(*flags, model, check=True)
            lines = compiled(model, format_).read_text().splitlines(keepends=True)
            # The header has the command, with its paths.
            compiled(model, format_).write_text("".join(x for x in lines if x[0] != "%"))
