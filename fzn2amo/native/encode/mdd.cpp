#include "encode/mdd.h"

#include <algorithm>
#include <unordered_map>

namespace {

constexpr int64_t kInfinite = int64_t(1) << 62;

} // namespace

Mdd::Mdd(std::vector<Layer> layers, const Weights &caps)
    : layers_(std::move(layers)), most_(layers_.size() + 1), memories_(layers_.size()) {
  for (size_t layer = layers_.size(); layer-- > 0;)
    most_[layer] = most_[layer + 1] + layers_[layer].weights.back();
  for (size_t layer = 0; layer < std::min(caps.size(), layers_.size()); ++layer)
    most_[layer] = std::min(most_[layer], caps[layer]);
  nodes_ = {{int(layers_.size()), 0, 0, kFalse}, {int(layers_.size()), 0, 0, kTrue}};
}

std::span<const Mdd::Edge> Mdd::edges_of(int node) const {
  return {edges_.data() + nodes_[node].first_edge, edges_.data() + nodes_[node].last_edge};
}

bool Mdd::find(size_t layer, int64_t bound, Interval &found) const {
  if (bound < 0) {
    found = {-kInfinite, -1, kFalseNode};
  } else if (bound >= most_[layer]) {
    found = {most_[layer], kInfinite, kTrueNode};
  } else {
    const auto entry = memories_[layer].lower_bound(bound);
    if (entry == memories_[layer].end() || entry->second.lo > bound)
      return false;
    found = entry->second;
  }
  return true;
}

int Mdd::build(int64_t bound, size_t edge_limit) {
  struct Frame {
    int64_t bound;
    Interval interval;
    size_t branch; // 0 is the branch of no literal
    size_t first_edge;
  };
  std::vector<Frame> stack; // one frame for each layer that is being worked on
  std::vector<Edge> pending;
  Interval found;
  if (find(0, bound, found))
    return found.node;
  stack.push_back({bound, {-kInfinite, kInfinite, 0}, 0, 0});

  while (true) {
    Frame &frame = stack.back();
    const size_t depth = stack.size() - 1;
    const Layer &layer = layers_[depth];
    if (frame.branch <= layer.weights.size()) {
      const int64_t weight = frame.branch ? layer.weights[frame.branch - 1] : 0;
      if (!find(depth + 1, frame.bound - weight, found)) {
        stack.push_back({frame.bound - weight, {-kInfinite, kInfinite, 0}, 0, pending.size()});
        continue;
      }
      // Every branch that leads to this child is taken in one step.
      const size_t last = size_t(std::ranges::upper_bound(layer.weights, frame.bound - found.lo) -
                                 layer.weights.begin());
      frame.interval.lo =
          std::max(frame.interval.lo, found.lo + (last ? layer.weights[last - 1] : 0));
      frame.interval.hi = std::min(frame.interval.hi, found.hi + weight);
      if (frame.branch == 0)
        pending.push_back({kTrue, found.node});
      else
        for (size_t branch = frame.branch; branch <= (layer.ordered ? frame.branch : last);
             ++branch)
          pending.push_back({layer.literals[branch - 1], found.node});
      frame.branch = last + 1;
      continue;
    }

    if (pending.size() == frame.first_edge + 1) {
      frame.interval.node = pending.back().child;
    } else {
      frame.interval.node = int(nodes_.size());
      const size_t first = edges_.size();
      edges_.insert(edges_.end(), pending.begin() + std::ptrdiff_t(frame.first_edge),
                    pending.end());
      nodes_.push_back({int(depth), first, edges_.size(), 0});
    }
    pending.resize(frame.first_edge);
    memories_[depth].emplace(frame.interval.hi, frame.interval);
    if (edges_.size() > edge_limit)
      return -1;
    if (depth == 0)
      return frame.interval.node;
    stack.pop_back();
  }
}

void Mdd::encode(Cnf &cnf, int root, Literal guard) {
  // A node that only forbids one literal is that literal's negation.
  auto is_encoded = [&](int node) {
    const auto edges = edges_of(node);
    if (!nodes_[node].literal && edges.size() == 2 && edges[0].child == kTrueNode &&
        edges[1].child == kFalseNode)
      nodes_[node].literal = -edges[1].literal;
    return nodes_[node].literal != 0;
  };
  if (is_encoded(root))
    return cnf.add({-guard, nodes_[root].literal});

  std::vector<int> fresh{root};
  std::unordered_map<int, int> parents;
  for (size_t i = 0; i < fresh.size(); ++i)
    for (const Edge &edge : edges_of(fresh[i]))
      if (!is_encoded(edge.child) && parents[edge.child]++ == 0)
        fresh.push_back(edge.child);
  std::ranges::stable_sort(fresh, {}, [&](int node) { return nodes_[node].layer; });

  // A node that is reached on just one literal borrows that literal, for this bound only.
  std::unordered_map<int, Literal> borrowed{{root, guard}};
  for (int node : fresh) {
    const Literal node_literal = nodes_[node].literal ? nodes_[node].literal : borrowed.at(node);
    for (const auto &[literal, child] : edges_of(node)) {
      if (!nodes_[child].literal) {
        if (parents[child] == 1 && (literal == kTrue || cnf.value(node_literal) > 0)) {
          borrowed[child] = literal == kTrue ? node_literal : literal;
          continue;
        }
        nodes_[child].literal = cnf.fresh();
      }
      cnf.add({-node_literal, -literal, nodes_[child].literal});
    }
  }
}
