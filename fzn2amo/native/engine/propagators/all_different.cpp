// All different, on bounds, by Hall intervals. A fixed member is such an interval of one value.
//
// By ascending upper bound, each member takes the first free value from its lower bound on. A run
// of taken values that ends at a member's upper bound is full, so later members must pass it.
// Values below a floor may repeat, so a member takes a value only once it has reached the floor.
#include <unordered_map>

#include "engine/propagators/haste.h"
#include "engine/propagators/registration.h"

namespace {

class AllDifferent : public Propagator {
public:
  AllDifferent(Engine &engine, Operands members, int64_t floor)
      : AllDifferent(engine, std::move(members), false, floor) {}
  AllDifferent(Engine &engine, Operands members, bool is_redundant, int64_t floor = INT64_MIN)
      : Propagator(engine, is_redundant ? kCostly : kScan), is_redundant_(is_redundant),
        floor_(floor), members_(std::move(members)), haste_(engine, members_.size()) {
    for (int place = 0; place < int(members_.size()); ++place) {
      watch_bounds(members_[place], place);
      sides_[0].push_back({members_[place], 0, 0, 2 * place});
      sides_[1].push_back({-members_[place], 0, 0, 2 * place + 1});
    }
  }

  bool notice(int place) override {
    if (!haste_.is_on())
      return true;
    if (!domains_.is_fixed(members_[place].var) || domains_.lb(members_[place]) < floor_)
      return false;
    fixed_.push_back(place);
    return true;
  }

  bool propagate() override {
    if (haste_.is_on())
      return take_fixed_values();
    if (is_redundant_ && !throttle_.is_due(domains_))
      return true;
    const int start = domains_.position();
    const int64_t work = domains_.work;
    const bool holds = sweep(sides_[0]) && sweep(sides_[1]);
    throttle_.record(!holds || domains_.position() > start);
    return holds && (!haste_.charge(work) || begin_haste());
  }

  // Names the shortest full interval that ends where the run did and holds the member's bound.
  void explain(int data, Fact fact, int position, Facts &out) override {
    if (data >= 0)
      return Propagator::explain(data, fact, position, out);
    const auto [tag, lowest] = domains_.notes[~data];
    const int64_t last = domains_.notes[~data + 1].bound;
    inside_.clear();
    for (int other = tag & 1; other < 2 * int(members_.size()); other += 2)
      if (const Operand operand = side(other);
          other != tag && domains_.ub_at(operand, position) <= last)
        if (const int64_t lo = domains_.lb_at(operand, position); lo >= lowest)
          inside_.push_back({operand, lo, last, other});
    std::ranges::sort(inside_, std::greater(), &Member::lo);
    size_t count = size_t(last - std::min(domains_.lb_at(side(tag), position), last) + 1);
    while (count < inside_.size() && inside_[count - 1].lo <= last - int64_t(count))
      ++count;
    INVARIANT(count <= inside_.size());
    const int64_t first = last - int64_t(count) + 1;
    out.push_back(side(tag).at_least(first));
    for (const Member &other : std::span(inside_).first(count))
      out.insert(out.end(), {other.operand.at_least(first), other.operand.at_most(last)});
    domains_.work += int64_t(members_.size() + 4 * inside_.size());
  }

  int64_t next_free(int place, Var var, int64_t value) override {
    if (!haste_.is_on())
      return value;
    const int is_mirrored = var != members_[place].var;
    const Operand member = side(2 * place + is_mirrored);
    auto &takings = takings_[is_mirrored];
    const int64_t first = member.scale * value + member.shift;
    int64_t free = first;
    for (auto taken = takings.find(free); taken != takings.end(); taken = takings.find(free))
      free = taken->second.next, domains_.work += 3;
    for (int64_t passed = first; passed < free;)
      passed = std::exchange(takings[passed].next, free);
    return member.at_least(free).bound;
  }

private:
  struct Member {
    Operand operand;
    int64_t lo, hi;
    int tag; // twice its place, and 1 more if it is mirrored
  };
  // All values from this one up to `next` are taken.
  struct Taking {
    int taker;
    int64_t next;
  };
  struct Run {
    int64_t first, last;
  };

  Operand side(int tag) const { return tag & 1 ? -members_[tag / 2] : members_[tag / 2]; }

  bool begin_haste() {
    takings_[0].clear();
    takings_[1].clear();
    fixed_.clear();
    for (int place = 0; place < int(members_.size()); ++place)
      notice(place);
    return take_fixed_values();
  }

  bool take_fixed_values() {
    for (; !fixed_.empty(); fixed_.pop_back()) {
      const int place = fixed_.back();
      const int64_t value = domains_.lb(members_[place]);
      const int taker =
          takings_[0].try_emplace(value, Taking{place, value + 1}).first->second.taker;
      takings_[1].try_emplace(-value, Taking{place, 1 - value});
      domains_.work += 15;
      if (taker != place) {
        because_ = {members_[taker].at_least(value), members_[taker].at_most(value),
                    members_[place].at_least(value), members_[place].at_most(value)};
        return refute();
      }
    }
    return true;
  }

  bool sweep(std::vector<Member> &members) {
    for (Member &member : members)
      member.lo = domains_.lb(member.operand), member.hi = domains_.ub(member.operand);
    resort(
        members, [](const Member &member) { return member.hi; }, domains_.work);
    domains_.work += 8 * int64_t(members.size());
    taken_.clear();
    full_.clear();
    for (Member &member : members) {
      const auto hall = std::ranges::lower_bound(full_, member.lo, {}, &Run::last);
      if (hall != full_.end() && hall->first <= member.lo) {
        if (!pass(member, *hall))
          return false;
        member.lo = hall->last + 1;
        if (domains_.lb(member.operand) < member.lo || member.lo > member.hi)
          return true; // the step was dropped, or this runs again and fails
      }
      if ((member.tag & 1 ? -member.hi : member.lo) < floor_)
        continue;
      if (const Run run = take(member.lo); run.last == member.hi) {
        while (!full_.empty() && full_.back().first >= run.first)
          full_.pop_back();
        full_.push_back(run);
      }
    }
    return true;
  }

  Run take(int64_t lo) {
    auto run = std::ranges::lower_bound(taken_, lo - 1, {}, &Run::last);
    if (run == taken_.end() || run->first > lo)
      run = taken_.insert(run, {lo, lo});
    else
      ++run->last;
    if (const auto next = run + 1; next != taken_.end() && next->first == run->last + 1) {
      run->last = next->last;
      taken_.erase(next);
    }
    return *run;
  }

  bool pass(const Member &member, Run hall) {
    const int note = int(domains_.notes.size());
    domains_.notes.insert(domains_.notes.end(), {{member.tag, hall.first}, {0, hall.last}});
    return infer_lazily(member.operand.at_least(hall.last + 1), ~note);
  }

  const bool is_redundant_;
  const int64_t floor_;
  const Operands members_;
  std::vector<Member> sides_[2], inside_;
  std::vector<Run> taken_, full_;
  Haste haste_;
  std::unordered_map<int64_t, Taking> takings_[2]; // in haste, by side and value
  std::vector<int> fixed_;                         // in haste, the members not yet among those
  Throttle throttle_;
};

const Registration<AllDifferent, Operands, bool> registration("add_all_different");
const Registration<AllDifferent, Operands, int64_t> with_floor("add_all_different_from");

} // namespace
