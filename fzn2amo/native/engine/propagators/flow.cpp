// Groups that need some true literals, against groups that have room for only some. Each literal
// is an edge from a demand to a capacity, and the true ones form a flow. Other constraints must
// state each demand and each capacity; this adds what follows from many of them together.
//
// Every inference rests on a Hall set of demands S and capacities N. Adding them up gives
//   (true edges into N from outside S) - (true edges from S that miss N) <= room(N) - need(S).
// If no flow exists, some such set is violated. If an edge's ends lie in different strongly
// connected components of the residual graph, the nodes that its head reaches form a tight one.
#include "engine/propagators/registration.h"
#include "parameters.h"

namespace {

const int64_t &runs_per_reason = parameter("presolve.flow_runs_per_reason");

// A number that depends on a bound: how many of the ascending `steps` the operand reaches.
struct Staircase {
  Operand operand;
  Weights steps;
};

struct FlowEdge {
  Lit lit;
  int demand, capacity;
};

class Flow : public Propagator {
public:
  Flow(Engine &engine, std::vector<Staircase> demands, std::vector<Staircase> capacities,
       const std::vector<FlowEdge> &edges, double share)
      : Propagator(engine, kLast), demand_count_(int(demands.size())), share_(share),
        last_work_(domains_.work) {
    for (auto *side : {&demands, &capacities})
      for (Staircase &count : *side) {
        if (share > 0)
          watch(count.operand.var ^ (side == &capacities), kBound);
        nodes_.emplace_back().count = std::move(count);
      }
    for (const auto [lit, demand, capacity] : edges) {
      for (int node : {demand, demand_count_ + capacity})
        nodes_[node].edges.push_back(int(edges_.size()));
      edges_.push_back({lit, demand, demand_count_ + capacity});
      if (share > 0) {
        watch(lit);
        watch(lit ^ 1);
      }
    }
  }

  bool notice(int tag) override {
    has_new_bound_ |= tag == kBound;
    return true;
  }

  // It gets its share of the work, and more for each reason that is used. Only the root and a
  // probe of a bound can always count on it.
  bool propagate() override {
    credit_ += int64_t(share_ * double(domains_.work - last_work_));
    credit_ = std::min(credit_, kMostSavedRuns * cost_of_a_run());
    last_work_ = domains_.work;
    const int last_sure_level = std::exchange(has_new_bound_, false);
    if (credit_ < 0 && domains_.level() > last_sure_level)
      return true;
    const bool holds = repair() && prune();
    credit_ -= domains_.work - last_work_;
    last_work_ = domains_.work;
    return holds;
  }

  void explain(int data, Fact, int position, Facts &out) override {
    const auto hall_set = std::span(domains_.notes).subspan(data + 1, domains_.notes[data].bound);
    ++stamp_;
    for (const Fact &note : hall_set)
      nodes_[note.bound].stamp = stamp_;
    for (const Fact &note : hall_set) {
      const int node = int(note.bound);
      const auto &[operand, steps] = nodes_[node].count;
      const size_t count = count_at(node, position);
      if (is_demand(node) && count > 0)
        out.push_back(operand.at_least(steps[count - 1]));
      else if (!is_demand(node) && count < steps.size())
        out.push_back(operand.at_most(steps[count] - 1));
      for (int edge : nodes_[node].edges)
        if (const Fact fact = truth(edges_[edge].lit ^ is_demand(node));
            nodes_[across(edge, node)].stamp != stamp_ && domains_.held_at(fact, position))
          out.push_back(fact);
      domains_.work += std::ssize(nodes_[node].edges) / 2;
    }
    credit_ += runs_per_reason * cost_of_a_run();
  }

private:
  static constexpr int64_t kMostSavedRuns = 200;
  static constexpr int kUnvisited = -1, kBound = 1;

  struct Node {
    Staircase count;
    std::vector<int> edges;
    int left = 0;    // the need that is not met, or the room that is not taken
    int arrival = 0; // the edge by which a search came here
    int order = 0, low = 0, component = 0;
    int64_t stamp = 0;
  };
  struct Edge {
    Lit lit;
    int demand, capacity;
    bool is_open = true, has_flow = false; // only an open edge has flow
  };

  int64_t cost_of_a_run() const { return std::ssize(edges_) + 2 * std::ssize(nodes_); }
  bool is_demand(int node) const { return node < demand_count_; }
  int across(int edge, int node) const {
    return edges_[edge].demand ^ edges_[edge].capacity ^ node;
  }
  // In the residual graph.
  bool leaves(int edge, int node) const {
    return edges_[edge].is_open && edges_[edge].has_flow != is_demand(node);
  }

  size_t count_at(int node, int position) const {
    const auto &[operand, steps] = nodes_[node].count;
    const int64_t bound =
        is_demand(node) ? domains_.lb_at(operand, position) : domains_.ub_at(operand, position);
    return size_t(std::ranges::upper_bound(steps, bound) - steps.begin());
  }

  // Keeps what it can of the last flow, and augments that until every demand is met.
  bool repair() {
    for (int node = 0; node < std::ssize(nodes_); ++node)
      nodes_[node].left = int(count_at(node, domains_.position()));
    for (Edge &edge : edges_) {
      edge.is_open = domains_.value(edge.lit) == 0;
      if (domains_.value(edge.lit) > 0)
        --nodes_[edge.demand].left, --nodes_[edge.capacity].left;
    }
    for (Edge &edge : edges_) {
      int &need = nodes_[edge.demand].left, &room = nodes_[edge.capacity].left;
      edge.has_flow = edge.has_flow && edge.is_open && need > 0 && room > 0;
      need -= edge.has_flow, room -= edge.has_flow;
    }
    domains_.work += cost_of_a_run();
    for (int node = demand_count_; node < std::ssize(nodes_); ++node)
      if (nodes_[node].left < 0) {
        reached_ = {node};
        return infer_lazily(truth(kFalseLit), note_reached());
      }
    for (int demand = 0; demand < demand_count_; ++demand)
      while (nodes_[demand].left > 0) {
        int node = find_room(demand);
        if (node < 0)
          return infer_lazily(truth(kFalseLit), note_reached());
        --nodes_[node].left, --nodes_[demand].left;
        for (; node != demand; node = across(nodes_[node].arrival, node))
          edges_[nodes_[node].arrival].has_flow ^= true;
      }
    return true;
  }

  // A capacity with room that the node reaches. Otherwise -1, and `reached_` is a Hall set.
  int find_room(int start) {
    reached_ = {start};
    nodes_[start].stamp = ++stamp_;
    for (size_t next = 0; next < reached_.size(); ++next) {
      const int node = reached_[next];
      domains_.work += 1 + std::ssize(nodes_[node].edges) / 2;
      for (int edge : nodes_[node].edges)
        if (const int head = across(edge, node);
            leaves(edge, node) && std::exchange(nodes_[head].stamp, stamp_) != stamp_) {
          nodes_[head].arrival = edge;
          if (nodes_[head].left > 0 && !is_demand(head))
            return head;
          reached_.push_back(head);
        }
    }
    return -1;
  }

  int note_reached() {
    const int start = int(domains_.notes.size());
    domains_.notes.push_back({0, std::ssize(reached_)});
    for (int node : reached_)
      domains_.notes.push_back({0, node});
    return start;
  }

  bool prune() {
    find_components();
    hall_sets_.assign(has_room_.size(), -1);
    for (const Edge &edge : edges_) {
      const int head = edge.has_flow ? edge.demand : edge.capacity;
      const int component = nodes_[head].component;
      if (!edge.is_open || has_room_[component] ||
          nodes_[edge.demand].component == nodes_[edge.capacity].component)
        continue;
      if (hall_sets_[component] < 0) {
        find_room(head);
        hall_sets_[component] = note_reached();
      }
      if (!infer_lazily(truth(edge.lit ^ !edge.has_flow), hall_sets_[component]))
        return false;
    }
    return true;
  }

  // Tarjan's algorithm, without recursion. It closes a component after all that this reaches.
  void find_components() {
    for (Node &node : nodes_)
      node.order = node.component = kUnvisited;
    has_room_.clear();
    reached_.clear();
    int clock = 0;
    auto enter = [&](int node) {
      nodes_[node].order = nodes_[node].low = clock++;
      reached_.push_back(node);
      path_.push_back({node, 0});
    };
    for (int root = 0; root < std::ssize(nodes_); ++root) {
      if (nodes_[root].order == kUnvisited)
        enter(root);
      while (!path_.empty()) {
        auto &[node, next] = path_.back();
        Node &tail = nodes_[node];
        if (next == tail.edges.size()) {
          if (tail.low == tail.order)
            close_component(node);
          path_.pop_back();
        } else if (const int edge = tail.edges[next], head = across(edge, node);
                   leaves(edge, node) && nodes_[head].order == kUnvisited) {
          enter(head); // and look at this edge again afterwards
        } else {
          if (leaves(edge, node) && nodes_[head].component == kUnvisited)
            tail.low = std::min(tail.low, nodes_[head].low);
          ++next;
        }
      }
    }
    domains_.work += 2 * cost_of_a_run();
  }

  void close_component(int root) {
    const int component = int(has_room_.size());
    has_room_.push_back(false);
    for (int node = kUnvisited; node != root; reached_.pop_back()) {
      node = reached_.back();
      nodes_[node].component = component;
      if (!is_demand(node) && nodes_[node].left > 0)
        has_room_.back() = true;
      for (int edge : nodes_[node].edges)
        if (const int other = nodes_[across(edge, node)].component;
            leaves(edge, node) && other != kUnvisited && has_room_[other])
          has_room_.back() = true;
    }
  }

  const int demand_count_;
  const double share_;
  std::vector<Node> nodes_; // the demands, and then the capacities
  std::vector<Edge> edges_;
  std::vector<int> reached_, hall_sets_;
  std::vector<std::pair<int, size_t>> path_;
  std::vector<bool> has_room_; // by component: whether it reaches a capacity with room
  int64_t stamp_ = 0, credit_ = 0, last_work_;
  bool has_new_bound_ = false;
};

} // namespace

template <> struct Argument<Staircase> : TupleArgument<Staircase, Operand, Weights> {};
template <> struct Argument<FlowEdge> : TupleArgument<FlowEdge, AsLit, int, int> {};

const Registration<Flow, std::vector<Staircase>, std::vector<Staircase>, std::vector<FlowEdge>,
                   double>
    registration("add_flow");
