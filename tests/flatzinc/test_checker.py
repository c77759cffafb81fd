"""The checker is every other test's oracle, so here it meets answers worked out another way."""

from fractions import Fraction
from itertools import combinations, product
from math import trunc
from random import Random

import pytest

from fzn2amo.errors import InternalError
from fzn2amo.flatzinc.checker import Checker
from fzn2amo.flatzinc.reader import parse
from fzn2amo.flatzinc.semantics import MEANINGS
from fzn2amo.intset import IntSet
from tests.support.flatzinc import passes

SMALL = range(-7, 8)

# A call that holds, then calls that do not.
EXAMPLES = """
int_eq 1,1 1,2
int_ne 1,2 1,1
int_le 1,1 2,1
int_lt 1,2 1,1
int_lin_eq [2,-1],[3,1],5 [2,-1],[3,1],6 [],[],1
int_lin_ne [2],[3],5 [2],[3],6 [],[],0
int_lin_le [],[],0 [4611686018427387904],[4],0
int_abs -3,3 -3,-3
int_plus 2,3,5 2,3,6
int_times -2,3,-6 4294967296,4294967296,0
int_div -7,2,-3 -7,2,-4 0,0,0
int_mod 7,-2,1 -7,2,1 0,0,0
int_pow -2,63,-9223372036854775808 2,9223372036854775807,0 0,-1,0
int_pow -1,-9223372036854775807,-1 0,0,0
int_pow_fixed 0,9223372036854775807,0 2,3,9
int_min 1,2,1 1,2,2
int_max 1,2,2 1,2,1
array_int_minimum 1,[2,1] 2,[2,1] 0,[]
array_int_maximum 2,[2,1] 1,[2,1] 0,[]
array_int_element 2,[5,6],6 0,[5,6],6 3,[5,6],6 1,[5,6],6
array_var_bool_element 1,[true],true 1,[true],false
array_var_set_element 1,[{1,2}],1..2 1,[{1,2}],{1}
int2float 2,2.0 2,2.5
float_eq 0.30000000000000004,0.3 0.3,0.30000000001
float_ne 0.1,0.2 0.1,0.1
float_le 0.1,0.1 0.2,0.1
float_lt 0.1,0.2 0.1,0.1
float_lin_eq [0.3333333333333333],[3.0],1.0 [0.333333],[3.0],1.0
float_lin_ne [0.1],[2.0],0.3 [0.1],[3.0],0.3
float_lin_le [0.1,0.2],[1.0,1.0],0.3 [0.1,0.2],[1.0,1.0],0.29999999999
float_lin_lt [0.1],[2.0],0.3 [0.1],[3.0],0.3
float_plus 0.1,0.2,0.3 0.1,0.2,0.4
float_times 0.1,0.1,0.01 0.1,0.1,0.1
float_div 1.0,-8.0,-0.125 0.0,0.0,0.0 1.0,8.0,8.0
float_pow -0.1,3.0,-0.001 0.1,2.0,0.2
float_abs -0.5,0.5 -0.5,-0.5
float_min 0.1,0.2,0.1 0.1,0.2,0.2
float_max 0.1,0.2,0.2 0.1,0.2,0.1
float_dom 2.5,[0.0,1.0,2.0,2.5] 1.5,[0.0,1.0,2.0,2.5]
array_float_minimum 0.1,[0.2,0.1] 0.2,[0.2,0.1]
array_float_maximum 0.2,[0.2,0.1] 0.1,[0.2,0.1]
array_float_element 2,[0.5,0.6],0.6 1,[0.5,0.6],0.6 0,[0.5,0.6],0.6
bool2int true,1 true,0 true,2
bool_eq false,false false,true
bool_le false,true true,false
bool_lt false,true true,true
bool_not false,true true,true
bool_and true,false,false true,false,true true,true,false
bool_or true,false,true true,false,false false,false,true
bool_xor true,true,false true,true,true true,false,false
bool_and_imp true,true,false true,false,true
bool_or_imp true,false,false false,false,true
bool_xor_imp true,false,false true,true,true
bool_clause [false],[true,false] [false],[true] [],[]
array_bool_and [],true [],false [true,false],true
array_bool_or [],false [],true [true,false],false
array_bool_and_imp [true],false [true,false],true
array_bool_or_imp [true],false [],true
array_bool_xor [true,true,true] [true,true] []
bool_lin_eq [2,3],[true,false],2 [2,3],[true,false],3
bool_lin_le [2,3],[true,false],2 [2,3],[true,true],4
set_in 3,{1,3} 2,{1,3} 0,{}
set_card 1..1000000000000,1000000000000 {1,3},3
set_eq {1,2},1..2 {1},{}
set_ne {1},{} {},1..0
set_le 1..1000000000000,{2} 1..1000000000000,1..999999999999
set_subset {},{1} {1,2},{1}
set_superset {1},{} {1},{1,2}
set_union {1},{2},1..2 {1},{2},{1}
set_intersect 1..2,2..3,{2} 1..2,2..3,{}
set_diff 1..2,2..3,{1} 1..2,2..3,{3}
set_symdiff 1..2,2..3,{1,3} 1..2,2..3,{1}
"""


def holds(call):
    return passes(Checker(parse(f"constraint {call}; solve satisfy;")), [])


@pytest.mark.parametrize("row", EXAMPLES.strip().splitlines(), ids=lambda row: row.split()[0])
def test_examples_plain_reified_and_implied(row):
    name, good, *bad = row.split()
    for arguments in (good, *bad):
        truth = arguments == good
        assert holds(f"{name}({arguments})") == truth
        if f"{name}_reif" in MEANINGS:
            assert holds(f"{name}_reif({arguments},true)") == truth
            assert holds(f"{name}_reif({arguments},false)") != truth
            assert holds(f"{name}_imp({arguments},true)") == truth
            assert holds(f"{name}_imp({arguments},false)")


def test_division_remainder_and_power_agree_with_truncated_fractions():
    for a, b, result in product(SMALL, SMALL, range(-9, 10)):
        quotient = trunc(Fraction(a, b)) if b else None
        power = trunc(Fraction(a) ** b) if a or b >= 0 else None
        assert MEANINGS["int_div"](a, b, result) == (result == quotient)
        assert MEANINGS["int_mod"](a, b, result) == (b != 0 and result == a - b * quotient)
        assert MEANINGS["int_pow"](a, b, result) == (result == power)


def test_sets_are_ordered_as_their_ascending_lists():
    lists = [members for size in range(6) for members in combinations(range(-2, 3), size)]
    for a, b in product(lists, repeat=2):
        assert MEANINGS["set_lt"](IntSet.of(a), IntSet.of(b)) == (a < b)
        assert MEANINGS["set_le"](IntSet.of(a), IntSet.of(b)) == (a <= b)


MODEL = """var {1,3,5}: x;
var bool: b;
var set of 1..2: s;
constraint int_lin_le_reif([1,1], [x,1], 4, b);
constraint int_lin_le_reif([1,2], [x,x], 9, true);
solve satisfy;"""


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([2, True, IntSet()], "1: .* domain of x"),
        ([True, True, IntSet()], "1: .* domain of x"),
        ([1, 1, IntSet()], "2: .* domain of b"),
        ([1, True, IntSet.of([3])], "3: .* domain of s"),
        ([3, False, IntSet()], "4: .* int_lin_le_reif"),
        ([5, False, IntSet()], "5: .* int_lin_le_reif"),
    ],
)
@pytest.mark.parametrize("earlier_checks", [0, 1, 20])
def test_a_failure_names_the_item_and_its_line(values, message, earlier_checks):
    checker = Checker(parse(MODEL, "m.fzn"))
    for _ in range(earlier_checks):
        checker.check([3, True, IntSet.of([2])])
    with pytest.raises(InternalError, match=f"m.fzn:{message}"):
        checker.check(values)


def test_a_used_checker_judges_as_a_new_one_does():
    flat = parse("""var 0..2: x; var 0..2: y; var 0..2: z; var 0..2: free;
        constraint int_ne(x, y); constraint int_lin_le([1,1,1], [y,1,z], 4); solve satisfy;""")
    checker, random, values, verdicts = Checker(flat), Random(0), [0, 1, 0, 0], set()
    for _ in range(2000):
        values[random.randrange(4)] = random.choice([0, 0, 1, 1, 2, 2, 3, True])
        verdict = passes(checker, values)
        assert verdict == passes(Checker(flat), values)
        verdicts.add(verdict)
    assert verdicts == {False, True}
