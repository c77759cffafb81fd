#include "anneal/graph.h"

namespace anneal {

std::vector<int> Graph::sorted(const std::vector<int> &roots) const {
  std::vector<int> order;
  std::vector<bool> is_seen(nodes.size());
  std::vector<std::pair<int, size_t>> stack; // a node, and its next term
  const auto visit = [&](int node) {
    if (!is_seen[node])
      stack.emplace_back(node, 0);
    is_seen[node] = true;
  };
  for (int root : roots)
    for (visit(root); !stack.empty();) {
      const int node = stack.back().first;
      if (const size_t next = stack.back().second++; next < nodes[node].terms.size()) {
        visit(nodes[node].terms[next].node);
      } else {
        order.push_back(node);
        stack.pop_back();
      }
    }
  return order;
}

std::vector<int> Graph::live_nodes() const {
  std::vector<int> roots{cost};
  for (int node = 0; node < std::ssize(nodes); ++node)
    if (nodes[node].is_constraint())
      roots.push_back(node);
  return sorted(roots);
}

} // namespace anneal
