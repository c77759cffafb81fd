"""The inner loops, in C++. `_core.pyi` describes them."""
