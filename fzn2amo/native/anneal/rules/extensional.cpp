// Tables, automata and decision diagrams.
//
// Each is a run through layers of states. A symbol that would leave the run no way to its end
// breaks a constraint of that place alone, and the run goes on as if a fitting symbol had come.

#include "anneal/translator.h"

namespace anneal {
namespace {

// A table whose columns have up to this many combinations of values is one look-up.
constexpr double kMostCombinations = 1 << 16;

struct Arc {
  int tail;
  int64_t symbol;
  int head;
};
using Layer = std::vector<Arc>;

// The arcs that lie on a path from the first state to an accepting one.
void trim(std::vector<Layer> &layers, int first, std::vector<int> accepting) {
  const auto keep = [](Layer &layer, std::vector<int> &states, int Arc::*near, int Arc::*far) {
    std::ranges::sort(states);
    std::erase_if(layer,
                  [&](const Arc &arc) { return !std::ranges::binary_search(states, arc.*near); });
    states.clear();
    for (const Arc &arc : layer)
      states.push_back(arc.*far);
  };
  for (std::vector<int> reached{first}; Layer & layer : layers)
    keep(layer, reached, &Arc::tail, &Arc::head);
  for (size_t place = layers.size(); place-- > 0;)
    keep(layers[place], accepting, &Arc::head, &Arc::tail);
}

std::map<int, int64_t> number_tails(const Layer &layer) {
  std::map<int, int64_t> numbers;
  for (const Arc &arc : layer)
    numbers[arc.tail];
  for (int64_t next = 0; auto &[state, number] : numbers)
    number = next++;
  return numbers;
}

void post_run(Translator &t, Argument atoms, std::vector<Layer> layers, int first,
              std::vector<int> accepting) {
  for (size_t place = 0; place < layers.size(); ++place) {
    const Domain domain = t.domain(atoms[place]);
    std::erase_if(layers[place], [&](const Arc &arc) { return !domain.contains(arc.symbol); });
  }
  trim(layers, first, std::move(accepting));
  Expr state;
  for (size_t place = 0; place < layers.size(); ++place) {
    if (layers[place].empty())
      throw Unsupported{"it has no solution"};
    const auto tails = number_tails(layers[place]);
    auto heads = number_tails(place + 1 < layers.size() ? layers[place + 1] : Layer());
    const auto [least, greatest] = std::ranges::minmax(layers[place], {}, &Arc::symbol);
    const Range symbols{least.symbol, greatest.symbol};
    t.spend(symbols.size());
    t.spend(symbols.size() * std::ssize(tails) / 2);
    const size_t width = size_t(symbols.size());
    std::vector<int64_t> next(tails.size() * width, -1), is_wrong(next.size(), 1);
    std::vector<int64_t> fallbacks(tails.size());
    for (const auto [tail, symbol, head] : layers[place]) {
      const size_t cell = size_t(tails.at(tail)) * width + size_t(symbol - symbols.lo);
      if (!is_wrong[cell] && next[cell] != heads[head])
        throw Unsupported{"an automaton is not deterministic"};
      fallbacks[cell / width] = next[cell] = heads[head];
      is_wrong[cell] = 0;
    }
    for (size_t cell = 0; cell < next.size(); ++cell)
      if (is_wrong[cell])
        next[cell] = fallbacks[cell / width];
    const Expr symbol = t.value(atoms[place]);
    t.require(symbol, symbols);
    const Expr cell = t.compact(symbols.size() * state + t.clamped(symbol, symbols) - symbols.lo);
    t.require(t.lookup(cell, t.add_table(is_wrong)), {0, 0});
    state = t.lookup(cell, t.add_table(next));
  }
}

void regular(Translator &t, const Call &c) {
  const Domain &alphabet = *c[2].set, &final = *c[5].set;
  const Argument targets = c.array(3);
  Layer layer;
  for (int64_t cell = 0; cell < std::ssize(targets); ++cell)
    (targets[cell].set ? *targets[cell].set : Domain({targets[cell].value, targets[cell].value}))
        .for_each([&](int64_t head) {
          if (head)
            layer.push_back(
                {int(cell / alphabet.size()) + 1, alphabet.at(cell % alphabet.size()), int(head)});
        });
  t.spend(std::ssize(layer) * std::ssize(c.array(0)) / 2);
  std::vector<int> accepting;
  for (int state = 1; state <= c[1].value; ++state)
    if (final.contains(state))
      accepting.push_back(state);
  t.require(!c.array(0).empty() || final.contains(c[4].value), {1, 1});
  post_run(t, c.array(0), std::vector(c.array(0).size(), layer), int(c[4].value), accepting);
}

void mdd(Translator &t, const Call &c) {
  const Argument levels = c.array(2), tails = c.array(4), labels = c.array(5), heads = c.array(6);
  std::vector<Layer> layers(c.array(0).size());
  const auto level_of = [&](int64_t node) {
    return node ? levels[size_t(node - 1)].value : std::ssize(layers) + 1;
  };
  for (size_t edge = 0; edge < tails.size(); ++edge) {
    const int64_t tail = tails[edge].value, head = heads[edge].value;
    if (!Range{1, std::ssize(levels)}.contains(tail) ||
        !Range{0, std::ssize(levels)}.contains(head) ||
        !Range{1, std::ssize(layers)}.contains(level_of(tail)) ||
        level_of(head) != level_of(tail) + 1)
      throw Unsupported{"a diagram skips a level"};
    t.spend(labels[edge].set->size());
    labels[edge].set->for_each([&](int64_t symbol) {
      layers[size_t(level_of(tail) - 1)].push_back({int(tail), symbol, int(head)});
    });
  }
  post_run(t, c.array(0), std::move(layers), 1, {0});
}

// The place of the first columns' values among all their combinations, and that of each row's.
struct Combination {
  Expr place;
  std::vector<size_t> rows;
  size_t count = 1;
};

std::optional<Combination> combination(Translator &t, const Call &c, size_t columns) {
  const Argument atoms = c.array(0), cells = c.array(1);
  Combination result{0, std::vector<size_t>(cells.size() / atoms.size())};
  t.spend(std::ssize(cells) / 8);
  for (size_t column = 0; column < columns; ++column) {
    Range range{kOpen, -kOpen};
    for (size_t cell = column; cell < cells.size(); cell += atoms.size())
      range = {std::min(range.lo, cells[cell].value), std::max(range.hi, cells[cell].value)};
    if (double(result.count) * double(range.size()) >
        std::max(kMostCombinations, 4. * double(result.rows.size())))
      return std::nullopt;
    const Expr value = t.value(atoms[column]);
    t.require(value, range);
    result.place.add(int64_t(result.count), t.clamped(value, range) - range.lo);
    for (size_t row = 0; row < result.rows.size(); ++row)
      result.rows[row] +=
          result.count * size_t(cells[row * atoms.size() + column].value - range.lo);
    result.count *= size_t(range.size());
  }
  t.spend(int64_t(result.count) / 16);
  return result;
}

// The last column is looked up if the others determine it.
bool post_lookup(Translator &t, const Call &c, bool defines_last) {
  const size_t width = c.array(0).size();
  const std::optional<Combination> key = combination(t, c, width - defines_last);
  if (!key)
    return false;
  std::vector<int64_t> is_wrong(key->count, 1), results(key->count, c.array(1).back().value);
  for (size_t row = 0; row < key->rows.size(); ++row) {
    const int64_t result = c.array(1)[row * width + width - 1].value;
    if (!std::exchange(is_wrong[key->rows[row]], 0) && results[key->rows[row]] != result)
      return false;
    results[key->rows[row]] = result;
  }
  t.require(t.lookup(key->place, t.add_table(is_wrong)), {0, 0});
  if (defines_last)
    t.bind(c.array(0).back(), t.lookup(key->place, t.add_table(results)));
  return true;
}

void table(Translator &t, const Call &c) {
  const Argument atoms = c.array(0), cells = c.array(1);
  if (atoms.empty())
    return;
  t.require(std::ssize(cells), {1, kOpen});
  if ((t.can_define(atoms.back()) && post_lookup(t, c, true)) || post_lookup(t, c, false))
    return;
  t.spend(4 * std::ssize(cells));
  std::vector<Layer> layers(atoms.size());
  std::map<std::pair<int, int64_t>, int> trie;
  for (size_t cell = 0, state = 0; cell < cells.size(); ++cell) {
    const size_t column = cell % atoms.size();
    const int tail = column ? int(state) : 0;
    const int fresh = column + 1 < atoms.size() ? int(trie.size()) + 1 : 0;
    const auto [arc, is_new] = trie.try_emplace({tail, cells[cell].value}, fresh);
    if (is_new)
      layers[column].push_back({tail, cells[cell].value, fresh});
    state = size_t(arc->second);
  }
  post_run(t, atoms, std::move(layers), 0, {0});
}

} // namespace

void add_extensional_rules(Rules &rules) {
  rules["fzn2amo_table_int"] = rules["fzn2amo_table_bool"] = {nullptr, table};
  rules["fzn2amo_regular"] = rules["fzn2amo_regular_nfa"] = {nullptr, regular};
  rules["fzn_mdd"] = rules["fzn_mdd_nondet"] = {nullptr, mdd};
}

} // namespace anneal
