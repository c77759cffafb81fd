"""Models in which each variable is defined from the one before it."""

# The type of the chain's variables, and a link from x to y. b and n are new at each link.
LINKS = {
    "alias": ("0..50", "int_eq({x},{y})"),
    "mirror": ("0..50", "int_lin_eq([1,1],[{x},{y}],50)"),
    "doubling": ("0..1000000", "int_lin_eq([2,-1],[{x},{y}],0)"),
    "running total": ("int", "int_lin_eq([1,1,-1],[{x},{n},{y}],0)"),
    "plus": ("0..50", "int_plus({x},{n},{y})"),
    "gate": ("0..50", "int_times({n},{x},{y})"),
    "gate and mirror": (
        "0..50",
        "int_times({n},{x},{t}); constraint int_lin_eq([1,1],[{t},{y}],50)",
    ),
    "quotient": ("0..50", "int_div({x},2,{y})"),
    "remainder": ("0..50", "int_mod({x},7,{y})"),
    "power": ("0..50", "int_pow({x},1,{y})"),
    "absolute": ("-50..50", "int_abs({x},{y})"),
    "maximum": ("0..3", "int_max({x},{n},{y})"),
    "table": ("1..4", "array_int_element({x},[2,4,1,3],{y})"),
    "element": ("1..3", "array_var_int_element({x},[2,{x},1],{y})"),
    "negation": ("bool", "bool_not({x},{y})"),
    "conjunction": ("bool", "array_bool_and([{x},{b}],{y})"),
    "parity": ("bool", "bool_xor({x},{b},{y})"),
    "comparison": ("0..1", "int_lin_le_reif([1,1],[{x},{n}],1,{b}); constraint bool2int({b},{y})"),
    "union": ("set of 1..2", "set_union({x},{{1}},{y})"),
}


def chain(kind, length):
    """The links come last first, so that each definition has to wait for all the others."""
    type_, link = LINKS[kind]
    types = {"b": "bool", "n": "0..1", "t": type_, "y": type_}
    types = {name: each for name, each in types.items() if f"{{{name}}}" in link}
    lines = [f"var {'0..1' if type_ == 'int' else type_}: y0;"]
    for i in range(1, length + 1):
        lines += [f"var {each}: {name}{i};" for name, each in types.items()]
    lines.append(f"var {type_}: last :: output_var = y{length};")
    for i in range(length, 0, -1):
        text = link.format(x=f"y{i - 1}", **{name: f"{name}{i}" for name in types})
        lines.append(f"constraint {text} :: defines_var(y{i});")
    return "\n".join([*lines, "solve satisfy;"])
