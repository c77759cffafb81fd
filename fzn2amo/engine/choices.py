"""The kinds of restart, in the order of the native enumeration."""

RESTARTS = ("none", "luby", "geometric", "linear", "constant")
