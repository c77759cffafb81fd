// The result equals the entry whose selector holds. Other constraints say that exactly one does.
//
// Bounds pass in both directions. An entry that lacks the result's one value is ruled out too.
#include "engine/propagators/registration.h"

namespace {

class Element : public Propagator {
public:
  Element(Engine &engine, std::vector<Lit> selectors, Operands entries, Operand result)
      : Propagator(engine, kCheap), selectors_(std::move(selectors)), entries_(std::move(entries)),
        result_(result) {
    for (int place = 0; place < size(); ++place) {
      watch(selectors_[place], 3 * place + kSelected);
      watch(selectors_[place] ^ 1, 3 * place + kDropped);
      watch_bounds(entries_[place], 3 * place + kMoved);
      if (domains_.value(selectors_[place]) > 0)
        chosen_ = place;
    }
    watch_bounds(result, -1);
  }

  bool notice(int tag) override {
    if (tag < 0)
      return has_result_moved_ = true;
    const int place = tag / 3;
    if (tag % 3 == kSelected)
      chosen_ = place;
    if (domains_.value(selectors_[chosen_]) > 0)
      return place == chosen_;
    const bool is_apart = tag % 3 == kMoved && domains_.value(selectors_[place]) == 0 &&
                          (domains_.lb(entries_[place]) > domains_.ub(result_) ||
                           domains_.ub(entries_[place]) < domains_.lb(result_));
    if (is_apart)
      apart_.push_back(place);
    return is_apart || place == supports_[0] || place == supports_[1];
  }

  bool propagate() override {
    const bool needs_scan = std::exchange(has_result_moved_, false);
    if (domains_.value(selectors_[chosen_]) > 0) {
      apart_.clear();
      return copy(entries_[chosen_], result_) && copy(result_, entries_[chosen_]) &&
             copy(-entries_[chosen_], -result_) && copy(-result_, -entries_[chosen_]);
    }
    for (; !apart_.empty(); apart_.pop_back())
      if (!drop_if_apart(apart_.back()))
        return false;
    return (!needs_scan && find_support(0) && find_support(1)) || scan();
  }

  void name_sources(Var var, std::vector<Source> &sources, Facts &conditions) override {
    const bool is_of_result = (var | 1) == (result_.var | 1);
    const bool is_mirrored = var != (is_of_result ? result_ : entries_[chosen_]).var;
    auto side = [&](const Operand &operand) { return is_mirrored ? -operand : operand; };
    if (domains_.value(selectors_[chosen_]) > 0) {
      const Operand entry = side(entries_[chosen_]), result = side(result_);
      conditions.push_back(truth(selectors_[chosen_]));
      if (is_of_result)
        add_source(result, entry, sources, conditions);
      else if (var == entry.var)
        add_source(entry, result, sources, conditions);
      return;
    }
    for (int place = 0; is_of_result && place < size(); ++place)
      if (domains_.value(selectors_[place]) < 0)
        conditions.push_back(truth(selectors_[place] ^ 1));
      else
        add_source(side(result_), side(entries_[place]), sources, conditions);
  }

  void explain(int data, Fact fact, int position, Facts &out) override {
    if (data >= 0)
      return Propagator::explain(data, fact, position, out);
    const Operand result = data == kLeast ? result_ : -result_;
    const int64_t needed = result.scale * (fact.bound - 1) + result.shift + 1;
    for (int place = 0; place < size(); ++place) {
      const Fact bound = (data == kLeast ? entries_[place] : -entries_[place]).at_least(needed);
      out.push_back(domains_.held_at(bound, position) ? bound : truth(selectors_[place] ^ 1));
    }
  }

private:
  enum { kSelected, kDropped, kMoved };
  static constexpr int kLeast = -1, kMost = -2;

  int size() const { return int(entries_.size()); }

  bool drop_if_apart(int place) {
    const Operand &entry = entries_[place];
    const int64_t lo = domains_.lb(result_), hi = domains_.ub(result_);
    domains_.work += 2;
    if (domains_.lb(entry) > hi)
      because_ = {entry.at_least(hi + 1), result_.at_most(hi)};
    else if (domains_.ub(entry) < lo)
      because_ = {entry.at_most(lo - 1), result_.at_least(lo)};
    else if (const Lit same = lo == hi ? equality(entry, lo) : kNoLit;
             same && domains_.value(same) < 0)
      because_ = {truth(same ^ 1), result_.at_least(lo), result_.at_most(lo)};
    else
      return true;
    return infer(truth(selectors_[place] ^ 1));
  }

  // Whether some entry still reaches the result's bound. The search goes on from the last one.
  bool find_support(int is_mirrored) {
    auto least = [&](const Operand &x) { return domains_.lb(is_mirrored ? -x : x); };
    const int64_t bound = least(result_);
    for (int count = 0, place = supports_[is_mirrored]; count < size(); ++count, ++domains_.work) {
      if (domains_.value(selectors_[place]) >= 0 && least(entries_[place]) <= bound) {
        if (count)
          domains_.change(supports_[is_mirrored], place);
        return true;
      }
      place = place + 1 < size() ? place + 1 : 0;
    }
    return false;
  }

  bool scan() {
    const int64_t lo = domains_.lb(result_), hi = domains_.ub(result_);
    int64_t least = INT64_MAX, most = INT64_MIN;
    int supports[2] = {0, 0};
    domains_.work += size();
    for (int place = 0; place < size(); ++place) {
      if (domains_.value(selectors_[place]) < 0)
        continue;
      domains_.work += 2;
      const int64_t entry_lo = domains_.lb(entries_[place]),
                    entry_hi = domains_.ub(entries_[place]);
      if ((entry_lo > hi || entry_hi < lo || lo == hi) && !drop_if_apart(place))
        return false;
      if (domains_.value(selectors_[place]) < 0)
        continue;
      if (entry_lo < least)
        least = entry_lo, supports[0] = place;
      if (entry_hi > most)
        most = entry_hi, supports[1] = place;
    }
    if (least > most)
      return true; // no selector is left, which a clause refutes
    for (int side : {0, 1})
      if (supports_[side] != supports[side])
        domains_.change(supports_[side], supports[side]);
    return raise(result_.at_least(least), kLeast) && raise(result_.at_most(most), kMost);
  }

  Lit equality(const Operand &x, int64_t value) const {
    const bool is_value = is_integer(x.var) && (value - x.shift) % x.scale == 0;
    return is_value ? domains_.find_equality(x.var, (value - x.shift) / x.scale) : kNoLit;
  }

  bool copy(const Operand &from, const Operand &to) {
    const int64_t lo = domains_.lb(from);
    if (lo <= domains_.lb(to))
      return true;
    because_ = {truth(selectors_[chosen_]), from.at_least(std::min(lo, domains_.ub(to) + 1))};
    return raise(to.at_least(std::min(lo, domains_.ub(to) + 1)), domains_.keep(because_));
  }

  bool raise(Fact fact, int data) {
    const int position = domains_.position();
    return infer_lazily(fact, data) && check_cycles(fact.var, position);
  }

  const std::vector<Lit> selectors_;
  const Operands entries_;
  const Operand result_;
  int chosen_ = 0;           // the selector that was true most lately
  int supports_[2] = {0, 0}; // the entries that give the result its bounds
  std::vector<int> apart_;   // entries that were seen to leave the result's bounds
  bool has_result_moved_ = true;
};

const Registration<Element, AsLits, Operands, Operand> registration("add_element");

} // namespace
