"""Plain models of planning problems at their real size."""
