#include <algorithm>
#include <map>

#include "lower/diagram.h"

namespace {

template <class Item> void make_set(std::vector<Item> &items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// Turns each arc's position in the domain into one among the symbols that the layer reads.
void number_symbols(Diagram::Layer &layer) {
  for (const Diagram::Node &node : layer.nodes)
    for (const auto &[child, position] : node)
      layer.read.push_back(position);
  make_set(layer.read);
  for (Diagram::Node &node : layer.nodes)
    for (auto &[child, position] : node)
      position = int(std::ranges::lower_bound(layer.read, position) - layer.read.begin());
}

} // namespace

Automaton::Automaton(State root, States accepting, const States &tails, const Symbols &symbols,
                     const States &heads)
    : root_(root), accepting_(std::move(accepting)) {
  make_set(accepting_);
  for (size_t move = 0; move < tails.size(); ++move)
    moves_[tails[move]].emplace_back(symbols.at(move), heads.at(move));
}

Automaton Automaton::of_rows(const Symbols &cells, size_t width) {
  constexpr State kRoot = 0, kEnd = -1;
  std::vector<std::span<const int64_t>> rows;
  for (size_t start = 0; width && start + width <= cells.size(); start += width)
    rows.emplace_back(cells.data() + start, width);
  std::ranges::sort(rows, std::ranges::lexicographical_compare);

  Automaton trie(kRoot, {kEnd}, {}, {}, {});
  State newest = kRoot;
  for (const auto row : rows) {
    State state = kRoot;
    for (size_t column = 0; column < width; ++column) {
      auto &moves = trie.moves_[state];
      if (moves.empty() || moves.back().first != row[column])
        moves.emplace_back(row[column], column + 1 < width ? ++newest : kEnd);
      state = moves.back().second;
    }
  }
  return trie;
}

template <class Visit>
void Automaton::for_each_move(State state, const Symbols &domain, Visit visit) const {
  const auto moves = moves_.find(state);
  if (moves == moves_.end())
    return;
  for (const auto &[symbol, head] : moves->second)
    if (const auto at = std::ranges::lower_bound(domain, symbol);
        at != domain.end() && *at == symbol)
      visit(head, int(at - domain.begin()));
}

bool Automaton::unroll(const std::vector<Symbols> &domains, Diagram &diagram) const {
  std::vector<States> reached{{root_}};
  for (const Symbols &domain : domains) {
    States next;
    for (State state : reached.back())
      for_each_move(state, domain, [&](State head, int) { next.push_back(head); });
    make_set(next);
    reached.emplace_back(next.begin(), next.end()); // without the room that repeats took
  }

  std::unordered_map<State, int> node_of;
  for (State state : reached.back())
    if (std::ranges::binary_search(accepting_, state))
      node_of[state] = 0;
  diagram.layers.assign(domains.size(), {});
  for (size_t depth = domains.size(); depth-- > 0;) {
    const auto child_of = std::exchange(node_of, {});
    Diagram::Layer &layer = diagram.layers[depth];
    std::map<Diagram::Node, int> numbers;
    for (State state : reached[depth]) {
      Diagram::Node future;
      for_each_move(state, domains[depth], [&](State head, int position) {
        if (const auto child = child_of.find(head); child != child_of.end())
          future.emplace_back(child->second, position);
      });
      if (future.empty())
        continue;
      make_set(future);
      const auto [entry, is_new] = numbers.try_emplace(future, int(numbers.size()));
      if (is_new)
        layer.nodes.push_back(std::move(future));
      node_of[state] = entry->second;
    }
    number_symbols(layer);
  }
  return !node_of.empty();
}
