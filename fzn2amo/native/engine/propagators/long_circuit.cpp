// The successors of a permutation, other than loops, form one cycle. This is for graphs with too
// many arcs to give each a literal: it only joins fixed successors into paths, and sees them close.
#include "engine/propagators/registration.h"

namespace {

class LongCircuit : public Propagator {
public:
  // Nodes count from 0, and every successor must be one.
  LongCircuit(Engine &engine, Operands successors, std::vector<Lit> visited)
      : Propagator(engine, kScan), successors_(std::move(successors)), visited_(std::move(visited)),
        other_end_(successors_.size()), is_left_(successors_.size()),
        is_entered_(successors_.size()) {
    engine.has_free_values = true;
    for (int node = 0; node < size(); ++node) {
      watch_bounds(successors_[node], node);
      pending_.push_back(other_end_[node] = node);
    }
    is_whole_ = std::ranges::all_of(visited_, [&](Lit lit) { return domains_.value(lit) > 0; });
  }

  bool notice(int node) override {
    if (!domains_.is_fixed(successors_[node].var))
      return false;
    pending_.push_back(node);
    return true;
  }

  bool propagate() override {
    while (!pending_.empty()) {
      const int tail = pending_.back();
      pending_.pop_back();
      domains_.work += 4;
      if (domains_.is_fixed(successors_[tail].var) && !is_left_[tail] && !join(tail, next(tail)))
        return false;
    }
    return true;
  }

  int64_t next_free(int node, Var var, int64_t value) override {
    const Operand &successor = successors_[node];
    const int64_t head =
        successor.scale * (var == successor.var ? value : -value) + successor.shift;
    return value + (is_whole_ && head == other_end_[node] && joined_ < size() - 1);
  }

private:
  int size() const { return int(successors_.size()); }
  int next(int node) const {
    INVARIANT(0 <= domains_.lb(successors_[node]) && domains_.ub(successors_[node]) < size());
    return int(domains_.lb(successors_[node]));
  }

  bool join(int tail, int head) {
    if (head == tail || is_entered_[head]) // if it is entered, the permutation is about to fail
      return true;
    const int first = other_end_[tail], last = other_end_[head];
    domains_.change(is_left_[tail], true);
    domains_.change(is_entered_[head], true);
    domains_.change(joined_, joined_ + 1);
    if (first == head)
      return skip_all_but(head);
    domains_.change(other_end_[first], last);
    domains_.change(other_end_[last], first);
    return true;
  }

  bool skip_all_but(int start) {
    std::vector<bool> is_on_cycle(successors_.size());
    because_.clear();
    for (int node = start; !is_on_cycle[node]; node = next(node)) {
      is_on_cycle[node] = true;
      because_.insert(because_.end(), {successors_[node].at_least(next(node)),
                                       successors_[node].at_most(next(node))});
    }
    domains_.work += size() + std::ssize(because_);
    const int note = domains_.keep(because_);
    for (int node = 0; node < size(); ++node)
      if (!is_on_cycle[node] && !infer_lazily(truth(visited_[node] ^ 1), note))
        return false;
    return true;
  }

  const Operands successors_;
  const std::vector<Lit> visited_;
  std::vector<int> other_end_; // of the path that starts or ends at a node
  std::vector<int> is_left_, is_entered_, pending_;
  int joined_ = 0;
  bool is_whole_;
};

const Registration<LongCircuit, Operands, AsLits> registration("add_long_circuit");

} // namespace
