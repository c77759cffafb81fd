"""The argument types of every constraint that we accept.

A type is `int`, `bool` or `set`, with `var ` in front if it may be a variable, and `[]` behind if
it is an array.
"""

Signature = tuple[str, ...]

SIGNATURES: dict[str, Signature] = {}


def declare(names: str, types: str, reifiable: bool = False) -> None:
    signature = tuple(types.split(", "))
    for name in names.split():
        SIGNATURES[name] = signature
        if reifiable:
            SIGNATURES[f"{name}_reif"] = SIGNATURES[f"{name}_imp"] = (*signature, "var bool")


declare("int_eq int_ne int_le int_lt", "var int, var int", reifiable=True)
declare("int_lin_eq int_lin_ne int_lin_le", "int[], var int[], int", reifiable=True)
declare("int_abs", "var int, var int")
declare("int_plus int_times int_div int_mod int_pow", "var int, var int, var int")
declare("int_min int_max", "var int, var int, var int")
declare("int_pow_fixed", "var int, int, var int")
declare("array_int_minimum array_int_maximum", "var int, var int[]")

declare("bool2int", "var bool, var int")
declare("bool_eq bool_le bool_lt bool_not", "var bool, var bool", reifiable=True)
# The reader turns the two-argument bool_xor into bool_not.
declare("bool_and bool_or bool_xor", "var bool, var bool, var bool")
declare("bool_and_imp bool_or_imp bool_xor_imp", "var bool, var bool, var bool")
declare("bool_clause", "var bool[], var bool[]", reifiable=True)
declare("array_bool_and array_bool_or", "var bool[], var bool")
declare("array_bool_and_imp array_bool_or_imp", "var bool[], var bool")
declare("array_bool_xor", "var bool[]", reifiable=True)
declare("bool_lin_eq", "int[], var bool[], var int", reifiable=True)
declare("bool_lin_le", "int[], var bool[], int", reifiable=True)

for _kind in ("int", "bool", "set"):
    declare(f"array_{_kind}_element", f"var int, {_kind}[], var {_kind}")
    declare(f"array_var_{_kind}_element", f"var int, var {_kind}[], var {_kind}")

declare("set_in", "var int, var set", reifiable=True)
declare("set_card", "var set, var int")
declare("set_eq set_ne set_le set_lt set_subset set_superset", "var set, var set", reifiable=True)
declare("set_union set_intersect set_diff set_symdiff", "var set, var set, var set")
