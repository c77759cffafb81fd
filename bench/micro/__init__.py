"""pytest-benchmark cases for the hot loops: `python -m pytest bench/micro`."""
