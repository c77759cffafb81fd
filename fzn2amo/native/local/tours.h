// Local search on the arc costs of a circuit: it swaps two stretches, or if the costs are symmetric
// reverses one. From a local optimum it swaps two short stretches at random, and descends again.
#pragma once

#include <random>

#include "engine/propagators/all.h"
#include "local/proposer.h"

class Tours : public Proposer {
public:
  // By tail, the arcs and their costs. The tour has at least `kFewestNodes`.
  Tours(Engine &engine, std::vector<std::vector<Arc>> arcs, const std::vector<Weights> &costs,
        uint64_t seed);

  void adopt_best() override;
  // The model's cost may have other parts, so this proposes any tour that is the shortest yet.
  Facts propose(int64_t work, int64_t ceiling) override;

  static constexpr int kFewestNodes = 4;

private:
  double cost(int tail, int head) const { return costs_[size_t(tail) * order_.size() + head]; }
  int size() const { return int(order_.size()); }
  int next(int node) const { return order_[(places_[node] + 1) % size()]; }
  int previous(int node) const { return order_[(places_[node] + size() - 1) % size()]; }
  int distance(int from, int to) const { return (places_[to] - places_[from] + size()) % size(); }
  double length() const;
  void renumber();
  // The stretches end at these distances from the node.
  void swap_stretches(int node, int first, int second);
  void reverse_stretch(int node, int last);
  bool improve_from(int node);
  void descend();

  Engine &engine_;
  int64_t &work_;
  const std::vector<std::vector<Arc>> arcs_;
  std::vector<double> costs_;
  std::vector<std::vector<int>> nearest_;
  bool is_symmetric_ = true;
  std::minstd_rand random_;
  std::vector<int> order_, places_, unsettled_;
  double shortest_ = 0;
};
