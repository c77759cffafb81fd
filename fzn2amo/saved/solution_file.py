"""Finds the last solution in what MiniZinc or fzn2amo printed, as dzn, JSON or a JSON stream."""

import json
import re
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.flatzinc.decoding import BINARY, decode
from fzn2amo.saved.dzn import parse_assignments
from fzn2amo.saved.values import from_json

_SEPARATOR = r"(?m)^[ \t]*-{10}[ \t]*$"
# Status lines, comments, and the lines that the MiniZinc IDE puts around a run.
_NOISE = r"(?m)^[ \t]*(?:={5}[A-Za-z_]*={5}[ \t]*|%.*|(?:Running|Compiling|Finished in) [^=\n]*)$"


def read_solution(path: str) -> dict[str, Any]:
    """The values by name. What follows the last separator is no solution, or one cut short."""
    try:
        with open(path, "rb") as file:
            text = decode(file.read(), path)
        *finished, rest = re.split(_SEPARATOR, re.sub(_NOISE, "", text))
        last = finished.pop() if finished else rest
        solution = _parse(last, path, 1 + sum(part.count("\n") for part in finished))
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", path) from None
    except RecursionError:
        raise InputError("its values are nested too deeply", path) from None
    except InputError as error:
        cause = "binary data, not a solution" if error.cause == BINARY else error.cause
        raise InputError(cause, path, error.line) from None
    # MiniZinc's own additions, such as `_objective`, begin with an underscore.
    solution = {name: value for name, value in solution.items() if not name.startswith("_")}
    if not solution:
        raise InputError("the file holds no solution", path)
    return solution


def _parse(text: str, path: str, first_line: int) -> dict[str, Any]:
    if not text.lstrip().startswith(("{", "[")):
        return parse_assignments(text, path, first_line)
    documents = _json_documents(text, path, first_line)
    if all(isinstance(document.get("type"), str) for document in documents):
        outputs = [each.get("output") for each in documents if each["type"] == "solution"]
        match outputs[-1:]:
            case [{"json": dict(values)}]:
                documents = [values]
            case [{"dzn": str(printed)} | {"raw": str(printed)} | {"default": str(printed)}]:
                return _parse(printed, path, first_line)
            case _:
                return {}
    return {name: from_json(value) for name, value in documents[-1].items()}


def _json_documents(text: str, path: str, first_line: int) -> list[dict[str, Any]]:
    decoder, blank, position, documents = json.JSONDecoder(), re.compile(r"[\s,]*"), 0, []
    while (space := blank.match(text, position)) and space.end() < len(text):
        try:
            document, position = decoder.raw_decode(text, space.end())
        except ValueError as error:
            line = first_line + getattr(error, "lineno", 1) - 1
            raise InputError(f"bad JSON: {getattr(error, 'msg', error)}", path, line) from None
        documents += document if isinstance(document, list) else [document]
    if not all(isinstance(document, dict) for document in documents):
        raise InputError("expected a JSON object with a value for each variable", path, first_line)
    return documents
