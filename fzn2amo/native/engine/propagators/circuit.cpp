// The arcs of a permutation, other than loops, form one cycle.
//
// Arcs are joined into paths, and the arc that would close one early is forbidden. A costlier rule
// asks that the nodes that must be visited are strongly connected. It searches from a changing
// root, with and against the arcs in turn. If all paths from there to some nodes pass one node,
// then that node comes before them on the cycle, so none of them may lead back to it.
#include "engine/dominators.h"
#include "engine/propagators/registration.h"

namespace {

class Circuit : public Propagator {
public:
  Circuit(Engine &engine, std::vector<std::vector<Arc>> arcs, std::vector<Lit> visited)
      : Propagator(engine, kScan), arcs_(std::move(arcs)), visited_(std::move(visited)),
        taken_(arcs_.size(), {0, kFalseLit}), marks_(arcs_.size()), is_entered_(arcs_.size()),
        entries_(arcs_.size()) {
    for (int tail = 0; tail < size(); ++tail) {
      watch(visited_[tail], -1);
      for (const Arc &arc : arcs_[tail]) {
        watch(arc.lit, int(numbered_.size()));
        numbered_.emplace_back(tail, arc);
        entries_[arc.head].push_back({tail, arc.lit});
        if (domains_.value(arc.lit) > 0)
          taken_[tail] = arc;
      }
    }
  }

  bool notice(int tag) override {
    if (tag >= 0)
      taken_[numbered_[tag].first] = numbered_[tag].second;
    return true;
  }

  bool propagate() override {
    domains_.work += 4 * size();
    std::ranges::fill(marks_, -1);
    std::ranges::fill(is_entered_, false);
    for (int node = 0; node < size(); ++node)
      if (next(node) >= 0)
        is_entered_[next(node)] = true;
    // Paths first. What then is left over lies on cycles.
    for (bool entered : {false, true})
      for (int start = 0; start < size(); ++start)
        if (is_entered_[start] == entered && marks_[start] < 0 && next(start) >= 0 &&
            !follow(start))
          return false;
    if (!throttle_.is_due(domains_))
      return true;
    const int start = domains_.position();
    const bool holds = reach();
    throttle_.record(!holds || domains_.position() > start);
    return holds;
  }

private:
  int size() const { return int(arcs_.size()); }
  int next(int node) const { return domains_.value(taken_[node].lit) > 0 ? taken_[node].head : -1; }

  // A node that must be visited and lacks the mark, or -1.
  int outsider(int mark) const {
    for (int node = 0; node < size(); ++node, ++domains_.work)
      if (marks_[node] != mark && domains_.value(visited_[node]) > 0)
        return node;
    return -1;
  }

  // With `because_`, nothing beyond the marked nodes is visited.
  bool skip_the_rest(int mark) {
    if (const int node = outsider(mark); node >= 0)
      return infer(truth(visited_[node] ^ 1));
    for (int node = 0; node < size(); ++node)
      if (marks_[node] != mark && !infer(truth(visited_[node] ^ 1)))
        return false;
    return true;
  }

  bool follow(int start) {
    because_.clear();
    int end = start;
    for (; marks_[end] < 0 && next(end) >= 0; end = next(end)) {
      marks_[end] = start;
      because_.push_back(truth(taken_[end].lit));
    }
    if (marks_[end] >= 0) // unless this is a cycle, the permutation is about to fail
      return end != start || skip_the_rest(start);
    marks_[end] = start;
    const auto back = std::ranges::lower_bound(arcs_[end], start, {}, &Arc::head);
    if (back == arcs_[end].end() || back->head != start || domains_.value(back->lit) < 0)
      return true;
    const int node = outsider(start);
    if (node < 0)
      return true;
    because_.push_back(truth(visited_[node]));
    return infer(truth(back->lit ^ 1));
  }

  const std::vector<Arc> &leaving(int node) const {
    return (is_reversed_ ? entries_ : arcs_)[node];
  }
  const std::vector<Arc> &entering(int node) const {
    return (is_reversed_ ? arcs_ : entries_)[node];
  }

  bool reach() {
    is_reversed_ = !is_reversed_;
    for (int tries = size(); tries > 0; --tries)
      if (root_ = (root_ + 1) % size(); domains_.value(visited_[root_]) > 0)
        break;
    if (domains_.value(visited_[root_]) <= 0)
      return true;
    graph_.clear();
    for (int node = 0; node < size(); ++node) {
      if (!is_reversed_ && next(node) >= 0)
        graph_.heads.push_back(next(node));
      else
        add_heads(node);
      graph_.close_node();
    }
    domains_.work += 4 * size() + std::ssize(graph_.heads);
    dominators_.reach(graph_, root_);
    auto is_outside = [&](int node) { return !dominators_.is_reached(node); };
    for (int node = 0; node < size(); ++node)
      if (is_outside(node) && domains_.value(visited_[node]) >= 0) {
        name_cut(is_outside, -1);
        for (int other = 0; other < size(); ++other)
          marks_[other] = is_outside(other) ? -1 : root_;
        return skip_the_rest(root_);
      }
    reverse_.assign_reverse_of(graph_);
    dominators_.dominate(reverse_);
    domains_.work += 4 * size() + std::ssize(graph_.heads);
    return std::ranges::all_of(dominators_.reached(), [&](int node) {
      return node == root_ || dominators_.is_leaf(node) || pass_first(node);
    });
  }

  void add_heads(int node) {
    domains_.work += std::ssize(leaving(node)) / 3;
    for (const auto [head, lit] : leaving(node))
      if (domains_.value(lit) >= 0)
        graph_.heads.push_back(head);
  }

  // Names why the root's side has no arc to the nodes outside, other than from the gate.
  template <class IsOutside> void name_cut(IsOutside is_outside, int gate) {
    because_ = {truth(visited_[root_])};
    for (int node = 0; node < size(); ++node)
      if (node != gate && is_outside(node)) {
        if (domains_.value(visited_[node]) < 0) {
          because_.push_back(truth(visited_[node] ^ 1));
          continue;
        }
        domains_.work += std::ssize(entering(node));
        for (const auto [tail, lit] : entering(node))
          if (tail != gate && !is_outside(tail))
            because_.push_back(truth(domains_.value(lit) < 0 ? lit ^ 1 : taken_[tail].lit));
      }
  }

  // Every path to the nodes behind the gate passes it.
  bool pass_first(int gate) {
    auto is_behind = [&](int node) {
      return !dominators_.is_reached(node) || dominators_.dominates(gate, node);
    };
    int note = -1;
    domains_.work += std::ssize(entering(gate)) / 3;
    for (const auto [tail, lit] : entering(gate))
      if (domains_.value(lit) >= 0 && dominators_.is_reached(tail) && is_behind(tail)) {
        if (note < 0) {
          name_cut(is_behind, gate);
          note = domains_.keep(because_);
        }
        if (!infer_lazily(truth(lit ^ 1), note))
          return false;
      }
    return true;
  }

  const std::vector<std::vector<Arc>> arcs_; // by tail, then by ascending head; without loops
  const std::vector<Lit> visited_;
  std::vector<std::pair<int, Arc>> numbered_;
  std::vector<Arc> taken_; // by tail, the arc that was true most lately
  std::vector<int> marks_;
  std::vector<char> is_entered_;
  std::vector<std::vector<Arc>> entries_; // by head, each with its tail as `head`
  Digraph graph_, reverse_;
  Dominators dominators_;
  int root_ = 0;
  bool is_reversed_ = true;
  Throttle throttle_;
};

const Registration<Circuit, std::vector<std::vector<Arc>>, AsLits> registration("add_circuit");

} // namespace
