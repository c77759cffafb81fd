// Global constraints. Most become a sum for each value or time, which then has a weight of its own.

#include "anneal/translator.h"

namespace anneal {
namespace {

constexpr Range kZero{0, 0}, kAtMostZero{-kOpen, 0}, kNotNegative{0, kOpen};

// For each value, the total weight of the atoms that have it.
template <class Weight>
std::map<int64_t, Expr> loads(Translator &t, Argument atoms, Weight weight) {
  std::map<int64_t, Expr> totals;
  for (size_t place = 0; place < atoms.size(); ++place) {
    const Domain domain = t.domain(atoms[place]);
    t.spend(domain.size());
    Expr value = t.value(atoms[place]);
    if (!value.terms.empty() && value.terms[0].shape != Shape::line)
      value = Expr(Term{t.node_of(value)});
    domain.for_each([&](int64_t each) { totals[each].add(weight(place), t.equals(value, each)); });
  }
  return totals;
}

std::map<int64_t, Expr> counts(Translator &t, Argument atoms) {
  return loads(t, atoms, [](size_t) { return 1; });
}

void all_different_except(Translator &t, Argument atoms, const Domain &exempt) {
  double values = 0;
  for (const Atom &atom : atoms)
    values += double(t.domain(atom).size());
  // Pairs are fewer only where the values are many and sparsely used.
  if (values > 16. * double(atoms.size() * atoms.size())) {
    const std::vector<Expr> exprs = t.values(atoms);
    for (size_t second = 0; second < exprs.size(); ++second)
      for (size_t first = 0; first < second; ++first)
        t.require(t.equals(exprs[first] - exprs[second], 0) - t.member(exprs[first], exempt),
                  kAtMostZero);
    return;
  }
  const auto totals = counts(t, atoms);
  const bool is_permutation = exempt.size() == 0 && totals.size() == atoms.size();
  for (const auto &[value, count] : totals)
    if (!exempt.contains(value))
      t.require(count, {is_permutation, 1});
}

void inverse(Translator &t, const Call &c) {
  const Argument forward = c.array(0), backward = c.array(2);
  const int64_t first_place = c[1].value, first_value = c[3].value, size = std::ssize(forward);
  if (std::ssize(backward) != size)
    throw Unsupported{"it has no solution"};
  auto totals = counts(t, forward);
  auto places = loads(t, forward, [](size_t place) { return int64_t(place); });
  for (int64_t place = 0; place < size; ++place) {
    t.require(totals[first_value + place], {1, 1});
    t.bind(backward[place], t.clamped(places[first_value + place], {0, size - 1}) + first_place);
  }
}

void cardinality(Translator &t, const Call &c) {
  auto totals = counts(t, c.array(0));
  Expr all;
  for (size_t place = 0; place < c.array(1).size(); ++place) {
    t.bind(c.array(2)[place], totals[c.array(1)[place].value]);
    all.add(1, totals[c.array(1)[place].value]);
  }
  std::vector<int64_t> cover;
  for (const Atom &atom : c.array(1))
    cover.push_back(atom.value);
  std::ranges::sort(cover);
  if (std::ranges::adjacent_find(cover) != cover.end())
    t.require(all, {0, std::ssize(c.array(0))});
}

void bounded_cardinality(Translator &t, const Call &c) {
  auto totals = counts(t, c.array(0));
  for (size_t place = 0; place < c.array(1).size(); ++place)
    t.require(totals[c.array(1)[place].value], {c.array(2)[place].value, c.array(3)[place].value});
}

template <bool has_loads> void bin_packing(Translator &t, const Call &c) {
  const int64_t first = c[1].value, count = std::ssize(c.array(0));
  for (const Expr &bin : t.values(c.array(2)))
    t.require(bin, {first, first + count - 1});
  auto totals = loads(t, c.array(2), [&](size_t item) { return c.array(3)[item].value; });
  for (int64_t bin = 0; bin < count; ++bin)
    if (has_loads)
      t.bind(c.array(0)[bin], totals[first + bin]);
    else
      t.require(totals[first + bin], {-kOpen, c.array(0)[bin].value});
}

void cumulative(Translator &t, const Call &c) {
  // All at once, so that a resource that is too large is declined before any of it is built.
  for (size_t task = 0; task < c.array(0).size(); ++task) {
    const Range starts = t.bounds(t.value(c.array(0)[task]));
    t.spend(4 *
            std::max<int64_t>(starts.hi - starts.lo + t.bounds(t.value(c.array(1)[task])).hi, 0));
  }
  std::map<int64_t, Expr> profile;
  for (size_t task = 0; task < c.array(0).size(); ++task) {
    const Expr start = t.value(c.array(0)[task]), duration = t.value(c.array(1)[task]),
               usage = t.value(c.array(2)[task]), end = t.compact(start + duration);
    t.require(duration, kNotNegative);
    t.require(usage, kNotNegative);
    const Range times{t.bounds(start).lo, t.bounds(end).hi - 1};
    for (int64_t time = times.lo; time <= times.hi; ++time) {
      const Expr is_running =
          duration.terms.empty()
              ? t.within(start, {time - duration.constant + 1, time})
              : t.product(t.within(start, {-kOpen, time}), t.within(end, {time + 1, kOpen}));
      profile[time].add(1, t.product(is_running, usage));
    }
  }
  const Expr capacity = t.value(c[3]);
  if (!c.array(0).empty())
    t.require(capacity, kNotNegative);
  for (const auto &[time, load] : profile)
    t.require(load - capacity, kAtMostZero);
}

// Boxes of one or two axes, whose starts precede their lengths among the arguments. A pair is off
// by the least shift that would part it.
template <int axes, bool is_strict> void no_overlap(Translator &t, const Call &c) {
  std::vector<Expr> starts[axes], lengths[axes];
  for (int axis = 0; axis < axes; ++axis) {
    starts[axis] = t.values(c.array(axis));
    lengths[axis] = t.values(c.array(axes + axis));
  }
  for (size_t second = 0; second < starts[0].size(); ++second) {
    if (axes == 1)
      t.require(lengths[0][second], kNotNegative);
    for (size_t first = 0; first < second; ++first) {
      std::vector<Expr> shifts;
      for (int axis = 0; axis < axes; ++axis)
        for (const auto &[a, b] : {std::pair(first, second), std::pair(second, first)}) {
          shifts.push_back(starts[axis][a] + lengths[axis][a] - starts[axis][b]);
          if (const Expr is_void = is_strict ? 0 : t.equals(lengths[axis][a], 0);
              t.bounds(is_void).hi > 0)
            shifts.push_back(1 - is_void);
        }
      t.require(t.extreme(Kind::minimum, shifts), kAtMostZero);
    }
  }
}

template <bool is_strict> void lex(Translator &t, const Call &c) {
  const std::vector<Expr> left = t.values(c.array(0)), right = t.values(c.array(1));
  Expr is_ordered = left.size() + is_strict <= right.size();
  for (size_t place = std::min(left.size(), right.size()); place-- > 0;)
    is_ordered = t.within(left[place] - right[place] - is_ordered, {-kOpen, -1});
  t.require(is_ordered, {1, 1});
}

void precede(Translator &t, int64_t earlier, int64_t later, Argument atoms) {
  Expr has_earlier, too_early;
  for (const Expr &value : t.values(atoms)) {
    too_early.add(1, t.product(t.equals(value, later), 1 - has_earlier));
    has_earlier = t.within(has_earlier + t.equals(value, earlier), {1, kOpen});
  }
  t.require(too_early, kZero);
}

void ascending_precedence(Translator &t, const Call &c) {
  Expr greatest;
  for (const Expr &value : t.values(c.array(0))) {
    t.require(value - greatest, {-kOpen, 1});
    greatest = t.extreme(Kind::maximum, {greatest, value});
  }
}

} // namespace

void add_global_rules(Rules &rules) {
  const auto global = [&](std::string_view name, decltype(Rule::post) post, int result = -1) {
    rules[name] = {nullptr, post, result};
  };
  global("fzn_all_different_int",
         [](Translator &t, const Call &c) { all_different_except(t, c.array(0), {}); });
  global("fzn_alldifferent_except",
         [](Translator &t, const Call &c) { all_different_except(t, c.array(0), *c[1].set); });
  global("fzn2amo_inverse", inverse, 2);
  global("fzn2amo_global_cardinality", cardinality, 2);
  global("fzn_global_cardinality_low_up", bounded_cardinality);
  global("fzn2amo_bin_packing_load", bin_packing<true>, 0);
  global("fzn2amo_bin_packing_capa", bin_packing<false>);
  global("fzn_cumulative", cumulative);
  global("fzn_disjunctive", no_overlap<1, false>);
  global("fzn_disjunctive_strict", no_overlap<1, true>);
  global("fzn_diffn", no_overlap<2, true>);
  global("fzn_diffn_nonstrict", no_overlap<2, false>);
  for (auto name : {"fzn_lex_less_int", "fzn_lex_less_bool"})
    global(name, lex<true>);
  for (auto name : {"fzn_lex_lesseq_int", "fzn_lex_lesseq_bool"})
    global(name, lex<false>);
  global("fzn_value_precede_int",
         [](Translator &t, const Call &c) { precede(t, c[0].value, c[1].value, c.array(2)); });
  global("fzn_value_precede_chain_int", [](Translator &t, const Call &c) {
    for (size_t place = 1; place < c.array(0).size(); ++place)
      precede(t, c.array(0)[place - 1].value, c.array(0)[place].value, c.array(1));
  });
  global("fzn_seq_precede_chain_int", ascending_precedence);
}

} // namespace anneal
