#include "anneal/simplify.h"

#include "parameters.h"

namespace anneal {
namespace {

const int64_t &fewest_operands = parameter("anneal.fewest_operands");

// The ways in which a change of a node may raise the cost or break a constraint, as bits.
enum Harm : uint8_t { kRising = 1, kFalling = 2, kEither = 3 };

uint8_t reversed(uint8_t harm) { return uint8_t((harm & kRising) << 1 | harm >> 1); }

uint8_t harm_of_breaking(const Node &node) {
  return uint8_t((node.required.hi < node.bounds.hi ? kRising : 0) |
                 (node.required.lo > node.bounds.lo ? kFalling : 0));
}

uint8_t harm_of_input(const Graph &graph, const Node &node, size_t place, uint8_t harm) {
  const Term &term = node.terms[place];
  const Range input = graph.nodes[term.node].bounds;
  const uint8_t either = harm ? kEither : 0;
  switch (node.kind) {
  case Kind::maximum:
  case Kind::minimum:
    return harm;
  case Kind::product:
    return graph.nodes[node.terms[1 - place].node].bounds.lo >= 0 ? harm : either;
  case Kind::element:
    return place ? harm : either;
  case Kind::sum:
    harm = term.weight > 0 ? harm : reversed(harm);
    if (term.shape == Shape::within && term.last < input.hi)
      return term.first <= input.lo ? reversed(harm) : either;
    return term.shape == Shape::table ? either : harm;
  default:
    return either;
  }
}

// A decision that nothing but some inequalities keeps from going all the way in one direction.
struct Slack {
  int node;
  Harm direction;
  std::vector<int> rows;
};

std::vector<Slack> find_slack(const Graph &graph, const std::vector<int> &live) {
  std::vector<uint8_t> harms(graph.nodes.size());
  std::vector<bool> is_used(graph.nodes.size());
  std::vector<Slack> found;
  for (const Decision &decision : graph.decisions)
    for (const Harm direction : {kRising, kFalling})
      found.push_back({decision.node, direction, {}});
  harms[graph.cost] = kRising;
  for (auto index = live.rbegin(); index != live.rend(); ++index) {
    const Node &node = graph.nodes[*index];
    const uint8_t harm = harms[*index] | harm_of_breaking(node);
    const bool is_inequality =
        node.kind == Kind::sum && !is_used[*index] && *index != graph.cost && harm != kEither;
    for (size_t place = 0; place < node.terms.size(); ++place) {
      const Term &term = node.terms[place];
      const uint8_t passed = harm_of_input(graph, node, place, harm);
      const int decision = graph.nodes[term.node].decision;
      is_used[term.node] = true;
      if (is_inequality && decision >= 0 && term.shape == Shape::line)
        found[2 * size_t(decision) + (passed == kFalling)].rows.push_back(*index);
      else
        harms[term.node] |= passed;
    }
  }
  std::erase_if(found, [&](const Slack &slack) {
    return slack.rows.empty() || harms[slack.node] & slack.direction ||
           graph.decisions[graph.nodes[slack.node].decision].domain.has_holes();
  });
  // Where several could make up for one inequality, which of them does is a real decision.
  std::vector<int> claims(graph.nodes.size());
  for (const Slack &slack : found)
    for (int row : slack.rows)
      ++claims[row];
  std::erase_if(found, [&](const Slack &slack) {
    return std::ranges::any_of(slack.rows, [&](int row) { return claims[row] > 1; });
  });
  return found;
}

// No definition may depend on another of this round, or they could form a cycle.
void keep_independent(const Graph &graph, const std::vector<int> &live, std::vector<Slack> &found) {
  std::vector<bool> depends(graph.nodes.size());
  for (const Slack &slack : found)
    depends[slack.node] = true;
  std::vector<int> dependent_terms(graph.nodes.size());
  for (int node : live)
    for (const Term &term : graph.nodes[node].terms)
      if (depends[term.node])
        depends[node] = true, ++dependent_terms[node];
  std::erase_if(found, [&](const Slack &slack) {
    return std::ranges::any_of(slack.rows, [&](int row) { return dependent_terms[row] > 1; });
  });
}

void define(Builder &builder, const Slack &slack) {
  Graph &graph = builder.graph;
  const Range range = graph.decisions[graph.nodes[slack.node].decision].domain.hull();
  const int64_t ideal = slack.direction == kFalling ? range.lo : range.hi, room = range.size() - 1;
  std::vector<Expr> retreats{0};
  for (int index : slack.rows) {
    const Node row = graph.nodes[index];
    graph.nodes[index].required = kAnything;
    Expr sum = row.constant;
    int64_t step = 0;
    for (const Term &term : row.terms)
      if (term.node == slack.node)
        sum.add(term.weight, ideal), step = std::abs(term.weight);
      else
        sum.terms.push_back(term);
    const Expr excess = builder.compact(harm_of_breaking(row) == kRising ? sum - row.required.hi
                                                                         : row.required.lo - sum);
    builder.require(excess, {-kOpen, (step * Expr(room)).constant});
    if (room == 1)
      retreats.push_back(builder.within(excess, {1, kOpen}));
    else if (step == 1)
      retreats.push_back(excess);
    else
      retreats.push_back(builder.division(Kind::quotient, excess + (step - 1), step));
  }
  const Expr retreat = builder.clamped(builder.extreme(Kind::maximum, retreats), {0, room});
  const Expr value = slack.direction == kFalling ? ideal + retreat : ideal - retreat;
  Node &node = graph.nodes[slack.node];
  node = {Kind::sum, node.bounds, kAnything, value.constant, value.terms};
}

// The leaves of a tree of maxima, or of minima.
std::vector<int> operands_of(Builder &builder, int top) {
  const std::vector<Node> &nodes = builder.graph.nodes;
  std::vector<int> operands;
  for (std::vector<int> open{top}; !open.empty(); builder.spend(1)) {
    const int node = open.back();
    open.pop_back();
    if (nodes[node].kind != nodes[top].kind)
      operands.push_back(node);
    else
      for (const Term &term : nodes[node].terms)
        open.push_back(term.node);
  }
  return operands;
}

} // namespace

bool define_slack(Builder &builder) {

  const std::vector<int> live = builder.graph.live_nodes();
  std::vector<Slack> found = find_slack(builder.graph, live);
  keep_independent(builder.graph, live, found);
  for (auto slack = found.rbegin(); slack != found.rend(); ++slack)
    if (builder.graph.nodes[slack->node].kind == Kind::decision)
      define(builder, *slack);
  return !found.empty();
}

void loosen_extremes(Builder &builder) {
  Graph &graph = builder.graph;
  const std::vector<int> live = graph.live_nodes();
  std::vector<uint8_t> harms(graph.nodes.size());
  std::vector<bool> is_costly(graph.nodes.size());
  harms[graph.cost] = kRising, is_costly[graph.cost] = true;
  for (auto index = live.rbegin(); index != live.rend(); ++index) {
    const Node node = graph.nodes[*index];
    const uint8_t harm = harms[*index] | harm_of_breaking(node);
    if (is_costly[*index] && node.kind == (harm == kRising ? Kind::maximum : Kind::minimum) &&
        harm != kEither) {
      const std::vector<int> operands = operands_of(builder, *index);
      if (std::ssize(operands) >= fewest_operands && (node.bounds & node.required).size() > 1) {
        const Expr bound = builder.decision(Domain(node.bounds & node.required));
        for (int operand : operands)
          builder.require(Expr(Term{operand}) - bound,
                          harm == kRising ? Range{-kOpen, 0} : Range{0, kOpen});
        graph.stand_ins.push_back({bound.terms[0].node, int(graph.nodes.size())});
        graph.nodes.push_back(node);
        graph.nodes.back().required = kAnything;
        graph.nodes[*index] = {Kind::sum, node.bounds, kAnything, 0, bound.terms};
        is_costly[*index] = false;
      }
    }
    for (size_t place = 0; place < node.terms.size(); ++place) {
      harms[node.terms[place].node] |= harm_of_input(graph, node, place, harm);
      if (is_costly[*index] && node.kind == Kind::sum)
        is_costly[node.terms[place].node] = true;
    }
  }
}

} // namespace anneal
