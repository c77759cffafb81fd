"""The file of `--state`: JSON with a version, the problem's digest, its best solution and a bound.

It speaks of the FlatZinc's own variables, so it does not depend on how a release lowers them.
"""

import json
import os
from hashlib import sha256
from typing import Any

from fzn2amo.errors import InputError
from fzn2amo.events import State
from fzn2amo.files import replacing

_FORMAT = "fzn2amo state"
_VERSION = 1
_ADVICE = "remove it, or name another file, to start anew"


def load_state(path: str) -> State | None:
    """None if there is no such file."""
    if not os.path.exists(path):
        return None
    if not os.path.isfile(path):
        raise InputError("a state must be a regular file", path)
    try:
        with open(path, "rb") as file:
            saved = json.load(file)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", path) from None
    except (ValueError, RecursionError):
        raise refusal("it is damaged, or is not a saved state", path) from None
    if not isinstance(saved, dict) or saved.get("format") != _FORMAT:
        raise refusal("it is not a saved state", path)
    if saved.get("version") != _VERSION:
        cause = f"it has version {saved.get('version')!r}, and this release reads {_VERSION}"
        raise refusal(cause, path)
    if saved.pop("checksum", None) == _checksum(saved):
        match saved:
            case {
                "problem": str(problem),
                "unit": int(unit),
                "bound": int() | None as bound,
                "solutions": [] | [{"cost": int() | None, "values": dict()}, *_] as solutions,
            } if type(runs := saved.get("runs", 1)) is int:
                best = solutions[0] if solutions else {}
                return State(problem, unit, bound, best.get("cost"), best.get("values"), runs)
    raise refusal("it is damaged", path)


def save_state(path: str, state: State) -> None:
    solutions = [] if state.values is None else [{"cost": state.cost, "values": state.values}]
    saved = {"format": _FORMAT, "version": _VERSION, "problem": state.problem, "unit": state.unit}
    saved |= {"bound": state.bound, "runs": state.runs, "solutions": solutions}
    with replacing(path) as file:
        file.write(f"{json.dumps(saved | {'checksum': _checksum(saved)})}\n".encode())
        file.flush()
        os.fsync(file.fileno())


def refusal(cause: str, path: str) -> InputError:
    return InputError(f"cannot resume from this file: {cause}; {_ADVICE}", path)


def _checksum(saved: dict[str, Any]) -> str:
    """A bound cannot be checked as a solution can, and a wrong one would prove a false optimum."""
    return sha256(json.dumps(saved).encode()).hexdigest()
