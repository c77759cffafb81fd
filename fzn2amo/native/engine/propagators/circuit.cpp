// The arcs of a permutation, other than loops, form one cycle.
//
// Arcs are joined into paths, and the arc that would close one early is forbidden. A costlier rule
// asks that every node that must be visited can still be reached.
#include "engine/propagators/registration.h"

namespace {

class Circuit : public Propagator {
public:
  Circuit(Engine &engine, std::vector<std::vector<Arc>> arcs, std::vector<Lit> visited)
      : Propagator(engine, kScan), arcs_(std::move(arcs)), visited_(std::move(visited)),
        taken_(arcs_.size(), {0, kFalseLit}), marks_(arcs_.size()), is_entered_(arcs_.size()) {
    for (int tail = 0; tail < size(); ++tail) {
      watch(visited_[tail], -1);
      for (const Arc &arc : arcs_[tail]) {
        watch(arc.lit, int(numbered_.size()));
        numbered_.emplace_back(tail, arc);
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

  bool reach() {
    root_ = (root_ + 1) % size();
    if (domains_.value(visited_[root_]) <= 0)
      return true;
    std::ranges::fill(marks_, -1);
    marks_[root_] = root_;
    reached_ = {root_};
    for (size_t place = 0; place < reached_.size() && int(reached_.size()) < size(); ++place) {
      domains_.work += int64_t(arcs_[reached_[place]].size() / 2);
      for (const auto [head, lit] : arcs_[reached_[place]])
        if (marks_[head] < 0 && domains_.value(lit) >= 0) {
          marks_[head] = root_;
          reached_.push_back(head);
        }
    }
    bool is_open = false;
    for (int node = 0; node < size(); ++node)
      is_open = is_open || (marks_[node] < 0 && domains_.value(visited_[node]) >= 0);
    if (!is_open)
      return true;
    because_ = {truth(visited_[root_])};
    for (int tail : reached_)
      for (const auto [head, lit] : arcs_[tail])
        if (marks_[head] < 0)
          because_.push_back(truth(lit ^ 1));
    return skip_the_rest(root_);
  }

  const std::vector<std::vector<Arc>> arcs_; // by tail, then by ascending head; without loops
  const std::vector<Lit> visited_;
  std::vector<std::pair<int, Arc>> numbered_;
  std::vector<Arc> taken_; // by tail, the arc that was true most lately
  std::vector<int> marks_, reached_;
  std::vector<char> is_entered_;
  int root_ = 0;
  Throttle throttle_;
};

const Registration<Circuit, std::vector<std::vector<Arc>>, AsLits> registration("add_circuit");

} // namespace
