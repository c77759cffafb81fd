"""FlatZinc's words for how to search, in the order of the native enumerations."""

VARIABLE_CHOICES = (
    *("input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence"),
    *("most_constrained", "max_regret", "dom_w_deg", "random_order"),
)
VALUE_CHOICES = (
    *("indomain_min", "indomain_max", "indomain_middle", "indomain_median", "indomain_random"),
    *("indomain_split", "indomain_reverse_split", "indomain_split_random", "indomain_interval"),
    *("outdomain_min", "outdomain_max", "outdomain_median", "outdomain_random"),
)
RESTARTS = ("none", "luby", "geometric", "linear", "constant", "by_glue")
