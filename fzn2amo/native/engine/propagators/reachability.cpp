// Every chosen node is reached from a root over chosen arcs. With no literals for roots, any chosen
// node must reach the others. Other constraints say that roots and the ends of arcs are chosen.
//
// A node that cannot be reached is dropped. A node or an arc that lies on every path to a chosen
// node is chosen. A reason names what cuts off the nodes that could still lead to one node.
#include "engine/dominators.h"
#include "engine/propagators/haste.h"
#include "engine/propagators/registration.h"

namespace {

class Reachability : public Propagator {
public:
  // The arcs are by tail. A further node, the source, gets an arc to each root.
  Reachability(Engine &engine, std::vector<std::vector<Arc>> arcs, std::vector<Lit> nodes,
               std::vector<Lit> roots)
      : Propagator(engine, kCostly), nodes_(std::move(nodes)), entries_(nodes_.size() + 1),
        is_rooted_(!roots.empty()), is_inside_(nodes_.size() + 1), haste_(engine, nodes_.size()) {
    for (int tail = 0; tail < source(); ++tail) {
      watch(nodes_[tail], kNone);
      for (const auto [head, lit] : arcs.at(tail))
        entries_.at(head).push_back({tail, lit});
      if (is_rooted_)
        entries_[tail].push_back({source(), roots.at(tail)});
    }
    for (int head = 0; head < source(); ++head)
      for (const Entry &entry : entries_[head])
        watch(entry.lit ^ 1, head);
    nodes_.push_back(kTrueLit);
  }

  bool notice(int head) override {
    if (head != kNone)
      weakened_.push_back(head);
    return true;
  }

  bool propagate() override {
    const bool looks_closely = !haste_.is_on() && throttle_.is_due(domains_);
    auto is_supported = [&](int node) { return has_nearer_tail(node); };
    const bool is_unharmed =
        dive_ == engine_.backtracks && std::ranges::all_of(weakened_, is_supported);
    weakened_.clear();
    if (is_unharmed && !looks_closely)
      return true;
    auto is_chosen = [&](Lit lit) { return domains_.value(lit) > 0; };
    root_ = is_rooted_ ? source() : int(std::ranges::find_if(nodes_, is_chosen) - nodes_.begin());
    domains_.work += root_ / 4;
    if (!is_rooted_ && root_ == source())
      return true;
    dive_ = engine_.backtracks;
    const int64_t work = domains_.work;
    measure_distances();
    for (int node = 0; node < source(); ++node)
      if (distances_[node] == kFar && !conclude(nodes_[node] ^ 1, {node, kNone, kNone}))
        return false;
    if (!looks_closely && !haste_.is_on())
      return true;
    const int start = domains_.position();
    const bool holds = choose_dominators();
    throttle_.record(!holds || domains_.position() > start);
    if (!haste_.is_on())
      haste_.charge(work);
    return holds;
  }

  void explain(int data, Fact, int position, Facts &out) override {
    const auto [root, target] = domains_.notes[data];
    const auto [barred_node, barred_entry] = domains_.notes[data + 1];
    auto is_open = [&](Lit lit) { return !domains_.held_at(truth(lit ^ 1), position); };
    auto for_each_entry = [&](auto visit) {
      for (size_t place = 0; place < inside_.size(); ++place)
        for (const Entry &entry : entries_[inside_[place]])
          if (!is_inside_[entry.tail] && entry.tail != barred_node &&
              (place > 0 || &entry - entries_[inside_[0]].data() != barred_entry))
            visit(entry);
    };
    inside_ = {int(target)};
    is_inside_[target] = true;
    for_each_entry([&](const Entry &entry) {
      if (is_open(entry.lit)) {
        is_inside_[entry.tail] = true;
        inside_.push_back(entry.tail);
      }
    });
    INVARIANT(!is_inside_[root]);
    for_each_entry([&](const Entry &entry) {
      out.push_back(truth((is_open(nodes_[entry.tail]) ? entry.lit : nodes_[entry.tail]) ^ 1));
    });
    out.push_back(truth(nodes_[root]));
    if (barred_node != kNone || barred_entry != kNone)
      out.push_back(truth(nodes_[target]));
    for (int node : inside_) {
      is_inside_[node] = false;
      domains_.work += 2 * std::ssize(entries_[node]);
    }
  }

private:
  static constexpr int kNone = -1, kFar = INT32_MAX;
  struct Entry {
    int tail;
    Lit lit;
  };
  // The target is cut off, or would be without a node or without one of its entries.
  struct Cut {
    int target, barred_node, barred_entry;
  };

  int source() const { return int(entries_.size()) - 1; }

  void measure_distances() {
    reverse_.clear();
    for (const auto &entries : entries_) {
      for (const auto [tail, lit] : entries)
        if (domains_.value(lit) >= 0)
          reverse_.heads.push_back(tail);
      reverse_.close_node();
      domains_.work += 3 + std::ssize(entries);
    }
    graph_.assign_reverse_of(reverse_);
    distances_.assign(entries_.size(), kFar);
    distances_[root_] = 0;
    inside_ = {root_};
    for (size_t place = 0; place < inside_.size(); ++place)
      for (int head : graph_.heads_of(inside_[place]))
        if (distances_[head] == kFar) {
          distances_[head] = distances_[inside_[place]] + 1;
          inside_.push_back(head);
        }
  }

  // While this holds of every node, all that are not dropped are still reached.
  bool has_nearer_tail(int node) const {
    domains_.work += 4;
    return node == root_ || domains_.value(nodes_[node]) < 0 ||
           std::ranges::any_of(entries_[node], [&](const Entry &entry) {
             return domains_.value(entry.lit) >= 0 && distances_[entry.tail] < distances_[node];
           });
  }

  bool conclude(Lit lit, Cut cut) {
    if (domains_.value(lit) > 0)
      return true;
    const int note = int(domains_.notes.size());
    domains_.notes.insert(domains_.notes.end(),
                          {{root_, cut.target}, {cut.barred_node, cut.barred_entry}});
    return infer_lazily(truth(lit), note);
  }

  bool choose_dominators() {
    dominators_.reach(graph_, root_);
    dominators_.dominate(reverse_);
    domains_.work += 6 * source() + 2 * std::ssize(graph_.heads);
    for (size_t rank = dominators_.reached().size() - 1; rank > 0; --rank) {
      const int node = dominators_.reached()[rank], parent = dominators_.parent(node);
      if (domains_.value(nodes_[node]) <= 0)
        continue;
      if (!conclude(nodes_[parent], {node, parent, kNone}))
        return false;
      int ways = 0, way = 0;
      for (int place = 0; place < int(entries_[node].size()) && ways < 2; ++place, ++domains_.work)
        if (const auto [tail, lit] = entries_[node][place]; domains_.value(lit) >= 0 &&
                                                            dominators_.is_reached(tail) &&
                                                            !dominators_.dominates(node, tail))
          ++ways, way = place;
      if (ways == 1 && !conclude(entries_[node][way].lit, {node, kNone, way}))
        return false;
    }
    return true;
  }

  std::vector<Lit> nodes_;
  std::vector<std::vector<Entry>> entries_; // by head
  const bool is_rooted_;
  int root_ = 0;
  Digraph graph_, reverse_;
  Dominators dominators_;
  std::vector<int> distances_; // from the root, as they were earlier in this dive
  std::vector<int> weakened_;  // the nodes that have lost an arc since
  std::vector<int> inside_;
  std::vector<char> is_inside_;
  int64_t dive_ = -1;
  Haste haste_;
  Throttle throttle_;
};

const Registration<Reachability, std::vector<std::vector<Arc>>, AsLits, AsLits>
    registration("add_reachability");

} // namespace
