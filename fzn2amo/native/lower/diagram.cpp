#include "lower/diagram.h"

#include <algorithm>

namespace {

// The literals describe one path, so an edge that is a node's only way in or out shares its
// literal with that node.
class Encoder {
public:
  explicit Encoder(Literal &variable_count) : variable_count_(variable_count) {}

  // Encodes the edges that leave `nodes`, and gives the literals of the nodes that they lead to.
  Literals add_layer(const Diagram::Layer &layer, const Literals &nodes, const Literals &symbols) {
    std::vector<Literals> entries, supports(symbols.size());
    // A lone node always holds, and if its labels are disjoint then the symbol tells the edge.
    const bool symbol_decides = nodes.size() == 1 && layer.nodes[0].size() == symbols.size();
    size_t edge_count = 0;
    Literals exits, label;
    for (size_t number = 0; number < nodes.size(); ++number) {
      const Diagram::Node &arcs = layer.nodes[number];
      const bool forks = arcs.front().first != arcs.back().first;
      exits.clear();
      for (auto first = arcs.begin(), last = first; first != arcs.end(); first = last) {
        const int child = first->first;
        for (label.clear(); last != arcs.end() && last->first == child; ++last)
          label.push_back(symbols[last->second]);
        const Literal edge = !forks                                ? nodes[number]
                             : symbol_decides && label.size() == 1 ? label[0]
                                                                   : new_edge(nodes[number]);
        exits.push_back(edge);
        entries.resize(std::max(entries.size(), size_t(child) + 1));
        entries[child].push_back(edge);
        if (label.size() < symbols.size())
          imply(edge, label);
        for (auto arc = first; arc != last; ++arc)
          supports[arc->second].push_back(edge);
      }
      edge_count += exits.size();
      if (!symbol_decides)
        imply(nodes[number], exits);
    }
    for (size_t symbol = 0; symbol < symbols.size(); ++symbol)
      if (supports[symbol].size() < edge_count)
        imply(symbols[symbol], supports[symbol]);
    if (entries.size() == 1)
      return {kTrue};
    Literals children;
    for (const Literals &edges : entries)
      children.push_back(junction(edges));
    return children;
  }

  Literals clauses;

private:
  Literal new_edge(Literal node) {
    imply(++variable_count_, {&node, 1});
    return variable_count_;
  }

  Literal junction(const Literals &edges) {
    if (edges.size() == 1)
      return edges[0];
    const Literal node = ++variable_count_;
    imply(node, edges);
    for (Literal edge : edges)
      imply(edge, {&node, 1});
    return node;
  }

  void imply(Literal premise, std::span<const Literal> options) {
    const auto is_trivial = [&](Literal option) { return option == kTrue || option == premise; };
    if (premise == kFalse || std::ranges::any_of(options, is_trivial))
      return;
    clauses.push_back(-premise);
    clauses.insert(clauses.end(), options.begin(), options.end());
    clauses.push_back(0);
  }

  Literal &variable_count_;
};

} // namespace

Literals Diagram::encode(const std::vector<Literals> &symbols, Literal &variable_count) const {
  Encoder encoder(variable_count);
  Literals nodes{kTrue};
  for (size_t depth = 0; depth < layers.size(); ++depth)
    nodes = encoder.add_layer(layers[depth], nodes, symbols[depth]);
  return std::move(encoder.clauses);
}
