#include "anneal/builder.h"

#include <cmath>

namespace anneal {
namespace {

// Functions of a node with up to this many values are composed into one table.
constexpr int64_t kNarrow = 256;
// A maximum is a tree of nodes with this many inputs, so that a change rescans few of them.
constexpr size_t kFanIn = 8;
// Splitting a constraint recurses.
constexpr int kDeepestSplit = 100;

int64_t checked(int64_t value) {
  if (value <= -kOpen || value >= kOpen)
    throw Unsupported{"its numbers are too large"};
  return value;
}

int64_t times(int64_t a, int64_t b) {
  return checked(std::abs(double(a) * double(b)) < double(kOpen) ? a * b : kOpen);
}

Range scaled(Range range, int64_t factor) {
  const int64_t lo = times(range.lo, factor), hi = times(range.hi, factor);
  return {std::min(lo, hi), std::max(lo, hi)};
}

Range hull(Range a, Range b) { return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)}; }

// The values of the node for which a line lies in the range.
Range preimage(const Expr &line, Range range) {
  const int64_t weight = line.terms[0].weight;
  int64_t lo = range.lo - line.constant, hi = range.hi - line.constant;
  if (weight < 0)
    std::swap(lo, hi);
  return {ceil_div(lo, weight), floor_div(hi, weight)};
}

bool is_single(const Expr &expr, Shape shape) {
  return expr.terms.size() == 1 && expr.terms[0].shape == shape;
}

uint64_t mixed(uint64_t hash, int64_t value) { return Random(hash + uint64_t(value)).bits(); }

} // namespace

Expr &Expr::add(int64_t factor, const Expr &other) {
  constant = checked(constant + times(factor, other.constant));
  for (Term term : other.terms)
    if ((term.weight = times(term.weight, factor)))
      terms.push_back(term);
  return *this;
}

void combine(std::vector<Term> &terms) {
  std::ranges::sort(terms, {}, &Term::function);
  size_t kept = 0;
  for (const Term &term : terms)
    if (kept && terms[kept - 1].function() == term.function())
      terms[kept - 1].weight = checked(terms[kept - 1].weight + term.weight);
    else
      terms[kept++] = term;
  terms.resize(kept);
  std::erase_if(terms, [](const Term &term) { return term.weight == 0; });
}

void Builder::spend(int64_t terms) {
  if ((spent_ += std::min(terms, kOpen)) > most_terms_)
    throw Unsupported{"it is too large"};
}

const std::vector<int64_t> &Builder::distinct_entries(const Term &term) {
  const auto [lo, hi] = graph.nodes[term.node].bounds;
  std::vector<int64_t> &values = distinct_[{term.first + lo, term.first + hi}];
  if (values.empty()) {
    spend((hi - lo) / 2);
    const auto entries = graph.entries.begin();
    values.assign(entries + (term.first + lo), entries + (term.first + hi + 1));
    std::ranges::sort(values);
    values.erase(std::ranges::unique(values).begin(), values.end());
  }
  return values;
}

Range Builder::bounds(const Expr &expr) {
  Range total{expr.constant, expr.constant};
  int64_t magnitude = std::abs(expr.constant); // so that no partial sum overflows, in any order
  for (const Term &term : expr.terms) {
    Range range = graph.nodes[term.node].bounds;
    if (term.shape == Shape::within)
      range = {0, 1};
    else if (term.shape == Shape::hinge)
      range = {0, range.hi - term.first};
    else if (term.shape == Shape::table)
      range = {distinct_entries(term).front(), distinct_entries(term).back()};
    range = scaled(range, term.weight);
    magnitude = checked(magnitude + std::max(-range.lo, range.hi));
    total = {total.lo + range.lo, total.hi + range.hi};
  }
  return total;
}

int Builder::add_node(Node node) {
  spend(4 + std::ssize(node.terms));
  graph.nodes.push_back(std::move(node));
  return int(graph.nodes.size()) - 1;
}

int Builder::new_sum(Expr expr) {
  const Range range = bounds(expr);
  return add_node({Kind::sum, range, kAnything, expr.constant, std::move(expr.terms)});
}

int Builder::shared_sum(Expr expr) {
  uint64_t hash = uint64_t(expr.constant);
  for (const Term &term : expr.terms)
    hash = mixed(mixed(hash, term.node), term.weight + 31 * uint64_t(term.first));
  for (auto [found, end] = sums_.equal_range(hash); found != end; ++found)
    if (const Node &node = graph.nodes[found->second];
        node.constant == expr.constant && node.terms == expr.terms)
      return found->second;
  return sums_.emplace(hash, new_sum(std::move(expr)))->second;
}

int Builder::operation(Kind kind, Range bounds, const std::vector<int> &inputs) {
  Node node{kind, bounds};
  for (int input : inputs)
    node.terms.push_back({input});
  return add_node(std::move(node));
}

Expr Builder::straight(Expr expr) {
  if (expr.terms.empty() || is_single(expr, Shape::line))
    return expr;
  const int64_t sign = expr.terms[0].weight > 0 ? 1 : -1;
  const int64_t constant = std::exchange(expr.constant, 0);
  return Expr({shared_sum(sign * expr), Shape::line, sign}, constant);
}

Expr Builder::compact(Expr expr) {
  if (expr.terms.size() < 2)
    return expr;
  combine(expr.terms);
  if (expr.terms.size() < 2)
    return expr;
  if (expr.terms[0].node != expr.terms.back().node)
    return straight(std::move(expr));
  std::optional<Expr> table = mapped(expr, std::identity());
  return table ? *table : straight(std::move(expr));
}

int Builder::node_of(Expr expr) {
  expr = compact(std::move(expr));
  if (is_single(expr, Shape::line) && expr.terms[0].weight == 1 && expr.constant == 0)
    return expr.terms[0].node;
  return shared_sum(std::move(expr));
}

Expr Builder::decision(const Domain &domain) {
  if (domain.size() == 0)
    throw Unsupported{"a domain is empty"};
  const Range range{checked(domain.hull().lo), checked(domain.hull().hi)};
  if (domain.size() == 1)
    return range.lo;
  const int node = add_node({Kind::decision, range});
  graph.nodes[node].decision = int(graph.decisions.size());
  graph.decisions.push_back({node, domain});
  return Expr(Term{node});
}

Range Builder::add_table(std::span<const int64_t> entries) {
  uint64_t hash = 0;
  for (int64_t entry : entries)
    hash = mixed(hash, checked(entry));
  for (auto [found, end] = tables_.equal_range(hash); found != end; ++found)
    if (const Range table = found->second;
        std::ranges::equal(entries, std::span(&graph.entries[table.lo], size_t(table.size()))))
      return table;
  spend(std::ssize(entries) / 4);
  const int64_t first = std::ssize(graph.entries);
  graph.entries.insert(graph.entries.end(), entries.begin(), entries.end());
  return tables_.emplace(hash, Range{first, std::ssize(graph.entries) - 1})->second;
}

// The simplest term with these values, one for each of the node's.
Expr Builder::tabulated(int node, const std::vector<int64_t> &values) {
  const int64_t lo = graph.nodes[node].bounds.lo, base = values[0];
  std::vector<int64_t> steps; // the places at which the value changes
  bool is_line = true;
  for (int64_t place = 1; place < std::ssize(values); ++place) {
    const int64_t rise = checked(values[place]) - checked(values[place - 1]);
    is_line &= rise == values[1] - base;
    if (rise)
      steps.push_back(place);
  }
  if (steps.empty())
    return base;
  const int64_t rise = values[steps[0]] - base;
  if (is_line)
    return Expr(base).add(rise, Expr({node}, -lo));
  const int64_t end = steps.size() > 1 ? steps[1] : std::ssize(values);
  if (steps.size() == 1 && 2 * steps[0] < end) // the shorter side changes less often
    return Expr({node, Shape::within, -rise, lo, lo + steps[0] - 1}, base + rise);
  if (steps.size() == 1 || (steps.size() == 2 && values.back() == base))
    return Expr({node, Shape::within, rise, lo + steps[0], lo + end - 1}, base);
  return Expr({node, Shape::table, 1, add_table(values).lo - lo});
}

std::optional<Expr> Builder::mapped(const Expr &expr,
                                    const std::function<int64_t(int64_t)> &function) {
  if (expr.terms.empty())
    return function(expr.constant);
  const int node = expr.terms[0].node;
  const Range range = graph.nodes[node].bounds;
  if (range.size() > kNarrow)
    return std::nullopt;
  bounds(expr); // refuses what would overflow
  spend(range.size() * std::ssize(expr.terms) / 32);
  std::vector<int64_t> values;
  for (int64_t input = range.lo; input <= range.hi; ++input) {
    int64_t value = expr.constant;
    for (const Term &term : expr.terms)
      value += graph.value_of(term, input);
    values.push_back(function(value));
  }
  return tabulated(node, values);
}

Expr Builder::within(Expr expr, Range range) {
  expr = compact(std::move(expr));
  const Range reach = bounds(expr);
  if (range.covers(reach) || (range & reach).size() <= 0)
    return range.covers(reach);
  if (is_single(expr, Shape::within)) {
    Term term = expr.terms[0];
    const bool if_off = range.contains(expr.constant);
    term.weight = range.contains(expr.constant + term.weight) - if_off;
    return term.weight ? Expr(term, if_off) : if_off;
  }
  if (!is_single(expr, Shape::line) || graph.nodes[expr.terms[0].node].bounds.size() == 2)
    if (auto table = mapped(expr, [&](int64_t value) { return range.contains(value); }))
      return *table;
  expr = straight(std::move(expr));
  const int node = expr.terms[0].node;
  const Range all = graph.nodes[node].bounds, inside = preimage(expr, range & reach) & all;
  if (inside.size() <= 0 || inside == all)
    return inside == all;
  if (2 * inside.size() > all.size() && inside.lo == all.lo)
    return Expr({node, Shape::within, -1, inside.hi + 1, all.hi}, 1);
  if (2 * inside.size() > all.size() && inside.hi == all.hi)
    return Expr({node, Shape::within, -1, all.lo, inside.lo - 1}, 1);
  return Expr({node, Shape::within, 1, inside.lo, inside.hi});
}

Expr Builder::member(Expr expr, const Domain &set) {
  if (!set.has_holes())
    return within(std::move(expr), set.hull());
  expr = compact(std::move(expr));
  if (auto table = mapped(expr, [&](int64_t value) { return set.contains(value); }))
    return *table;
  if (is_single(expr, Shape::table) &&
      std::ranges::all_of(distinct_entries(expr.terms[0]), [&](int64_t entry) {
        return set.contains(expr.constant + times(expr.terms[0].weight, entry));
      }))
    return 1;
  expr = straight(std::move(expr));
  const Range reach = bounds(expr);
  if (reach.size() <= kNarrow * std::ssize(set.ranges())) {
    spend(reach.size() / 8);
    std::vector<int64_t> is_member;
    for (int64_t value = reach.lo; value <= reach.hi; ++value)
      is_member.push_back(set.contains(value));
    return lookup(expr - reach.lo, add_table(is_member));
  }
  Expr count;
  for (const Range range : set.ranges())
    count.add(1, within(expr, range));
  return within(count, {1, kOpen});
}

Expr Builder::positive_part(Expr expr) {
  expr = compact(std::move(expr));
  if (const Range reach = bounds(expr); reach.lo >= 0 || reach.hi <= 0)
    return reach.lo >= 0 ? expr : 0;
  if (auto table = mapped(expr, [](int64_t value) { return std::max<int64_t>(value, 0); }))
    return *table;
  if (is_single(expr, Shape::line) && expr.terms[0].weight == 1)
    return Expr({expr.terms[0].node, Shape::hinge, 1, -expr.constant});
  return Expr({node_of(std::move(expr)), Shape::hinge});
}

Expr Builder::clamped(Expr expr, Range range) {
  expr = compact(std::move(expr));
  const Range reach = bounds(expr);
  if (range.covers(reach))
    return expr;
  if (auto table = mapped(expr, [&](int64_t value) { return range.nearest(value); }))
    return *table;
  const int input = node_of(std::move(expr));
  const Expr line(Term{input});
  Expr result = positive_part(line - std::max(range.lo, reach.lo));
  result.add(1, std::max(range.lo, reach.lo));
  const int node = new_sum(result - positive_part(line - std::min(range.hi, reach.hi)));
  graph.nodes[node].bounds = {range.nearest(reach.lo), range.nearest(reach.hi)};
  return Expr(Term{node});
}

Expr Builder::lookup(Expr index, Range table) {
  index = clamped(std::move(index), {0, table.size() - 1});
  if (auto entry = mapped(index, [&](int64_t place) { return graph.entries[table.lo + place]; }))
    return *entry;
  if (is_single(index, Shape::line) && index.terms[0].weight == 1)
    return Expr({index.terms[0].node, Shape::table, 1, table.lo + index.constant});
  return Expr({node_of(std::move(index)), Shape::table, 1, table.lo});
}

Expr Builder::extreme(Kind kind, std::vector<Expr> operands) {
  if (operands.empty())
    throw Unsupported{"it has a maximum of nothing"};
  const int64_t sign = kind == Kind::maximum ? 1 : -1;
  Range reach{-kOpen, -kOpen}; // of the result, times the sign
  for (Expr &operand : operands) {
    const Range range = scaled(bounds(operand = compact(std::move(operand))), sign);
    reach = {std::max(reach.lo, range.lo), std::max(reach.hi, range.hi)};
  }
  std::erase_if(operands, [&](const Expr &x) { return scaled(bounds(x), sign).hi <= reach.lo; });
  const auto excess = [&](const Expr &x) { return positive_part(sign * x - reach.lo); };
  if (reach.size() <= 2 || operands.size() == 1) {
    Expr total;
    for (const Expr &operand : operands)
      total.add(1, excess(operand));
    return sign * ((operands.size() == 1 ? total : within(total, {1, kOpen})) + reach.lo);
  }
  std::vector<int> nodes;
  for (Expr &operand : operands)
    nodes.push_back(node_of(std::move(operand)));
  for (size_t first = 0; first + 1 < nodes.size();) {
    const size_t end = std::min(first + kFanIn, nodes.size());
    const std::vector<int> inputs(nodes.begin() + first, nodes.begin() + end);
    Range range{-kOpen, -kOpen};
    for (int input : inputs) {
      const auto [lo, hi] = scaled(graph.nodes[input].bounds, sign);
      range = {std::max(range.lo, lo), std::max(range.hi, hi)};
    }
    nodes.push_back(operation(kind, scaled(range, sign), inputs));
    first = end;
  }
  return sign * (excess(Expr(Term{nodes.back()})) + reach.lo);
}

Expr Builder::product(Expr left, Expr right) {
  left = compact(std::move(left)), right = compact(std::move(right));
  if (left.terms.empty() || right.terms.empty())
    return left.terms.empty() ? left.constant * right : right.constant * left;
  if (left.constant == right.constant && left.terms == right.terms)
    if (auto square = mapped(left, [](int64_t value) { return times(value, value); }))
      return *square;
  const Range a = bounds(left), b = bounds(right);
  if (a.size() == 2 && b.size() == 2 && a.lo == 0 && b.lo == 0)
    return equals(left + right, 2);
  const Range range = hull(scaled(a, b.lo), scaled(a, b.hi));
  return Expr(Term{operation(Kind::product, range, {node_of(left), node_of(right)})});
}

Expr Builder::division(Kind kind, Expr left, Expr right) {
  left = compact(std::move(left)), right = compact(std::move(right));
  const Range a = bounds(left), b = bounds(right);
  const auto divided = [&](int64_t value) {
    return b.lo == 0 ? 0 : kind == Kind::quotient ? value / b.lo : value % b.lo;
  };
  if (auto table = b.size() == 1 ? mapped(left, divided) : std::nullopt)
    return *table;
  Range range = hull(a, {0, 0});
  if (kind == Kind::remainder)
    range = range & Range{-std::max(-b.lo, b.hi), std::max(-b.lo, b.hi)};
  else if (b.lo > 0)
    range = hull({a.lo / b.lo, a.hi / b.lo}, {a.lo / b.hi, a.hi / b.hi});
  else
    range = hull(range, scaled(range, -1));
  return Expr(Term{operation(kind, range, {node_of(left), node_of(right)})});
}

Expr Builder::element(const Expr &index, const std::vector<int> &nodes) {
  const Range places{1, std::ssize(nodes)}, reach = bounds(index);
  const int64_t first = places.nearest(reach.lo), last = places.nearest(reach.hi);
  if (first == last)
    return Expr(Term{nodes[first - 1]});
  std::vector<int> inputs{node_of(index - (first - 1))};
  Range range = graph.nodes[nodes[first - 1]].bounds;
  for (int64_t place = first; place <= last; ++place) {
    inputs.push_back(nodes[place - 1]);
    range = hull(range, graph.nodes[inputs.back()].bounds);
  }
  return Expr(Term{operation(Kind::element, range, inputs)});
}

// A constraint on one decision takes values out of its domain.
bool Builder::narrow_decision(const Expr &expr, Range range) {
  const Term &term = expr.terms[0];
  const int index = graph.nodes[term.node].decision;
  if (index < 0)
    return false;
  Domain &domain = graph.decisions[index].domain, kept;
  if (term.shape == Shape::line)
    for (const Range part : domain.ranges())
      kept.append(part & preimage(expr, range));
  else if (domain.size() <= kNarrow)
    domain.for_each([&](int64_t value) {
      if (range.contains(expr.constant + graph.value_of(term, value)))
        kept.append({value, value});
    });
  if (kept.size() > 0)
    domain = kept;
  return kept.size() > 0;
}

void Builder::require(Expr expr, Range range, int depth) {
  expr = compact(std::move(expr));
  const Range reach = bounds(expr);
  if (range.covers(reach))
    return;
  if ((range = range & reach).size() <= 0)
    throw Unsupported{"it has no solution"};
  if (is_single(expr, Shape::within)) { // the node itself says how far off it is
    const Term &term = expr.terms[0];
    const Expr inner(Term{term.node});
    const Range all = graph.nodes[term.node].bounds;
    if (range.contains(expr.constant + term.weight))
      return require(inner, {term.first, term.last}, depth + 1);
    if (range.contains(expr.constant) && term.first == all.lo)
      return require(inner, {term.last + 1, kOpen}, depth + 1);
    if (range.contains(expr.constant) && term.last == all.hi)
      return require(inner, {-kOpen, term.first - 1}, depth + 1);
  }
  if (narrow_decision(expr, range))
    return;
  expr = straight(std::move(expr));
  Node &node = graph.nodes[expr.terms[0].node];
  node.required = node.required & preimage(expr, range);
  if (node.required.size() <= 0 || node.kind == Kind::decision)
    throw Unsupported{"it has no solution"};
  if (node.kind == Kind::sum && node.required.size() == 1 && depth < kDeepestSplit)
    split_if_forced(expr.terms[0].node, depth);
}

// A sum that must be at its least, or its greatest, is a constraint for each term.
void Builder::split_if_forced(int node, int depth) {
  Expr sum = graph.nodes[node].constant;
  sum.terms = graph.nodes[node].terms;
  const int64_t value = graph.nodes[node].required.lo;
  const Range reach = bounds(sum);
  if (sum.terms.size() < 2 || (value != reach.lo && value != reach.hi))
    return;
  graph.nodes[node].required = kAnything;
  for (const Term &term : sum.terms) {
    const Range range = bounds(Expr(term));
    const int64_t end = value == reach.lo ? range.lo : range.hi;
    require(Expr(term), {end, end}, depth + 1);
  }
}

void Builder::require_in(Expr expr, const Domain &domain) {
  require(expr, domain.hull());
  if (domain.has_holes())
    require(member(std::move(expr), domain), {1, 1});
}

} // namespace anneal
