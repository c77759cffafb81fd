"""How a constraint announces its signature and its meaning."""

from collections.abc import Callable
from typing import Any, TypeVar

from fzn2amo.flatzinc.signatures import SAME_LENGTH, SIGNATURES

Truth = Callable[..., bool]
_Truth = TypeVar("_Truth", bound=Truth)

MEANINGS: dict[str, Truth] = {}


def meaning(
    names: str, types: str, *, reifiable: bool = False, same_length: tuple[int, ...] = ()
) -> Callable[[_Truth], _Truth]:
    """Declare the constraints `names`, which hold when the decorated function returns True.

    The function gets a bool, an int or an IntSet for each argument, or a list of them that it must
    not change. `reifiable` adds the `_reif` and `_imp` forms. The reader refuses a call in which
    the arrays at the positions `same_length` differ in length.

        @meaning("int_lin_le", "int[], var int[], int", reifiable=True, same_length=(0, 1))
    """
    signature = tuple(types.split(", "))

    def register(truth: _Truth) -> _Truth:
        def reified(*arguments: Any) -> bool:
            return bool(truth(*arguments[:-1]) == arguments[-1])

        def implied(*arguments: Any) -> bool:
            return not arguments[-1] or truth(*arguments[:-1])

        forms: dict[str, Truth] = {"": truth}
        if reifiable:
            forms |= {"_reif": reified, "_imp": implied}
        for name in names.split():
            for suffix, form in forms.items():
                MEANINGS[name + suffix] = form
                SIGNATURES[name + suffix] = (*signature, "var bool") if suffix else signature
                if same_length:
                    SAME_LENGTH[name + suffix] = same_length
        return truth

    return register
