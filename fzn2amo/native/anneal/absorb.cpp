#include "anneal/simplify.h"

namespace anneal {
namespace {

// Replaces the lines on sums that `is_absorbed` picks, as deep as they go.
template <class Pick> void expand(Builder &builder, int index, Pick is_absorbed) {
  std::vector<Node> &nodes = builder.graph.nodes;
  const auto can_go = [&](const Term &term) {
    const Node &input = nodes[term.node];
    return term.shape == Shape::line && input.kind == Kind::sum && !input.is_constraint() &&
           is_absorbed(term.node);
  };
  Node &node = nodes[index];
  if (node.kind != Kind::sum || std::ranges::none_of(node.terms, can_go))
    return;
  Expr sum = node.constant;
  for (std::vector<Term> open = std::move(node.terms); !open.empty();) {
    const Term term = open.back();
    open.pop_back();
    if (!can_go(term)) {
      sum.terms.push_back(term);
      continue;
    }
    Expr inner = nodes[term.node].constant;
    inner.terms = nodes[term.node].terms;
    inner = term.weight * inner;
    sum.add(1, inner.constant);
    open.insert(open.end(), inner.terms.begin(), inner.terms.end());
  }
  combine(sum.terms);
  builder.bounds(sum); // refuses what would overflow
  node.constant = sum.constant;
  node.terms = std::move(sum.terms);
}

} // namespace

void absorb_sums(Builder &builder) {
  Graph &graph = builder.graph;
  for (int node : graph.live_nodes())
    expand(builder, node, [&](int input) { return graph.nodes[input].terms.size() <= 1; });

  const std::vector<int> live = graph.live_nodes();
  std::vector<int> uses(graph.nodes.size());
  for (int node : live)
    for (const Term &term : graph.nodes[node].terms)
      ++uses[term.node];
  std::vector<bool> is_kept(graph.nodes.size());
  for (auto node = live.rbegin(); node != live.rend(); ++node) {
    if (!is_kept[*node] && *node != graph.cost && !graph.nodes[*node].is_constraint())
      continue;
    expand(builder, *node, [&](int input) { return uses[input] == 1; });
    for (const Term &term : graph.nodes[*node].terms)
      is_kept[term.node] = true;
  }
}

} // namespace anneal
