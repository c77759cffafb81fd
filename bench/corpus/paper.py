"""The paper's instances, from Essence' parameters to data for the models in bench/models/pb."""

import json
import re
from collections.abc import Callable
from typing import Any

Values = dict[str, Any]

_MODES = 3  # in every project of PSPLib's j30; the first and last jobs are padded to it


def to_minizinc(family: str, parameters: str) -> str:
    values = _FAMILIES[family](_parse(parameters))
    return "".join(f"{name} = {text};\n" for name, text in values.items())


def _parse(text: str) -> Values:
    """The values in these files are numbers and nested lists, written as in JSON."""
    _, *statements = re.sub(r"\$.*", "", text).split("letting")
    pairs = [statement.split("=") for statement in statements]
    return {name.strip(): json.loads(value) for name, value in pairs}


def _auction(given: Values) -> Values:
    bids = [[item for item, wanted in enumerate(row, 1) if wanted] for row in given["bidHasItem"]]
    return {"profit": given["profit"], "items": _sets(bids), "target": given["lb"]}


def _mmkp(given: Values) -> Values:
    classes, size, dimensions = given["nClasses"], given["classSize"], given["nDimensions"]
    return {
        "classes": classes,
        "size": size,
        "dimensions": dimensions,
        "weight": _array(given["weight"], classes, size, dimensions),
        "profit": _array(given["profit"], classes, size),
        "capacity": given["capacity"],
        "target": given["lb"],
    }


def _mrcpsp(given: Values) -> Values:
    jobs, resources = given["jobs"], len(given["resourceLimits"])
    durations = [_padded(modes, 0) for modes in given["durations"]]
    usages = [_padded(modes, [0] * resources) for modes in given["resourceUsage"]]
    return {
        "jobs": jobs,
        "horizon": given["horizon"],
        "renewable": given["resourcesRenew"],
        "capacity": given["resourceLimits"],
        "modes": list(map(len, given["durations"])),
        "successors": _sets(given["successors"]),
        "duration": _array(durations, jobs, _MODES),
        "usage": _array(usages, jobs, _MODES, resources),
    }


def _nsp(given: Values) -> Values:
    nurses, days, shifts = given["n_nurses"], given["n_days"], given["n_shift_types"]
    return {
        "nurses": nurses,
        "days": days,
        "shifts": shifts,
        "cover": _array(given["covers"], days, shifts),
        "penalty": _array(given["prefes"], nurses, days, shifts),
        "target": given["ub"],
    }


def _padded(modes: list[Any], filler: object) -> list[Any]:
    return modes + [filler] * (_MODES - len(modes))


def _sets(lists: list[list[int]]) -> str:
    return "[" + ", ".join("{" + ", ".join(map(str, members)) + "}" for members in lists) + "]"


def _array(cells: list[Any], *sizes: int) -> str:
    while isinstance(cells[0], list):
        cells = [cell for row in cells for cell in row]
    return f"array{len(sizes)}d({''.join(f'1..{size}, ' for size in sizes)}{cells})"


_FAMILIES: dict[str, Callable[[Values], Values]] = {
    "auction": _auction,
    "mmkp": _mmkp,
    "mrcpsp": _mrcpsp,
    "nsp": _nsp,
}
