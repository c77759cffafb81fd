"""The inner loops, in C++. `_core.pyi` describes them."""

from fzn2amo.native import _core
from fzn2amo.parameters import table

table.mirrors.append(_core.set_parameter)
for _name in _core.parameter_names():
    _core.set_parameter(_name, table.TABLE[_name].value)
