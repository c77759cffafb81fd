"""An atheris target for both readers: `python tests/fuzz/readers.py text|json CORPUS [flags]`.

Any input must give a model or a one-line InputError, and the same by both paths of the text reader.
"""

import sys
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[2]))

with atheris.instrument_imports(include=["fzn2amo"]):
    import test_reader_json
    import test_reader_paths
    from flatzinc_support import by_both_paths

    from fzn2amo.errors import InputError
    from fzn2amo.flatzinc import json_reader  # noqa: F401 (the reader would import it too late)
    from fzn2amo.flatzinc.annotations import parse_annotations
    from fzn2amo.flatzinc.decoding import decode
    from fzn2amo.flatzinc.reader import parse

SEEDS = {
    "text": [
        test_reader_json.TEXT,
        *(
            f"var 1..3: x; var bool: c;\n{line}\nsolve satisfy;"
            for line in test_reader_paths.AS_MINIZINC_WRITES.splitlines()
        ),
        test_reader_paths.AS_MINIZINC_WRITES,
    ],
    "json": [test_reader_json.JSON],
}


def read_one(data):
    try:
        text = decode(data, "input")
        if not text.startswith("{"):
            fast, reference = by_both_paths(text)
            assert fast == reference
        flat = parse(text)
    except InputError as error:
        assert error.line is not None
        assert "\n" not in str(error)
    else:
        for item in (*flat.variables, *flat.constraints):
            parse_annotations(item.annotations)


def main():
    program, form, corpus, *flags = sys.argv
    Path(corpus).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[form]):
        Path(corpus, f"seed{number}").write_text(seed, encoding="utf-8")
    atheris.Setup([program, corpus, *flags], read_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
