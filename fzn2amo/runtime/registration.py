"""The solver configuration through which MiniZinc finds us."""

import json
from pathlib import Path

from fzn2amo import __version__, system
from fzn2amo.errors import Error
from fzn2amo.files import replacing
from fzn2amo.options import TABLE, Option, Options

_TYPE_NAMES = {bool: "bool", int: "int", float: "float", str: "string"}


def register() -> str:
    """Write the configuration, and say where."""
    path = _configuration_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Error(f"cannot create {path.parent}: {error.strerror}") from None
    text = json.dumps(_configuration(), indent=2, ensure_ascii=False)
    with replacing(str(path)) as file:
        file.write(f"{text}\n".encode(errors="surrogateescape"))
    return f"Registered fzn2amo in {path}"


def unregister() -> str:
    """Remove the configuration, and say from where."""
    path = _configuration_path()
    try:
        path.unlink()
    except FileNotFoundError:
        return f"fzn2amo is not registered in {path}"
    except OSError as error:
        raise Error(f"cannot remove {path}: {error.strerror}") from None
    return f"Removed {path}"


def _configuration_path() -> Path:
    return Path(system.minizinc_folder()) / "solvers" / "fzn2amo.msc"


def _configuration() -> dict[str, object]:
    return {
        "id": "org.fzn2amo.fzn2amo",
        "name": "fzn2amo",
        "version": __version__,
        "description": "Learning search and SAT, with at-most-one groups in sums",
        "executable": system.solver_command(),
        "mznlib": str(library()),
        "tags": ["sat", "int"],
        "stdFlags": [option.flag for option in TABLE if len(option.flag) == 2],
        "extraFlags": [_declare(option) for option in TABLE if len(option.flag) > 2],
        "supportsFzn": True,
        "needsSolns2Out": True,
    }


def library() -> Path:
    """A wheel has the library inside the package, and a checkout has it alongside."""
    package = Path(__file__).resolve().parents[1]
    for folder in (package / "mznlib", package.parent / "mznlib"):
        if folder.is_dir():
            return folder
    raise Error(f"the MiniZinc library mznlib is missing from {package}")


def _declare(option: Option) -> list[str]:
    kind = ":".join(("opt", *option.choices)) if option.choices else _TYPE_NAMES[option.kind]
    default = Options._field_defaults[option.field]
    return [option.flag, option.help, kind, "" if default is None else str(default).lower()]
