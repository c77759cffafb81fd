// All different, on bounds, by Hall intervals. A fixed member is such an interval of one value.
//
// By ascending upper bound, each member takes the first free value from its lower bound on. A run
// of taken values that ends at a member's upper bound is full, so later members must pass it.
#include "engine/propagators/registration.h"

namespace {

class AllDifferent : public Propagator {
public:
  AllDifferent(Engine &engine, Operands members, bool is_redundant)
      : Propagator(engine, is_redundant ? kCostly : kScan), is_redundant_(is_redundant) {
    for (const Operand &member : members) {
      watch_bounds(member);
      sides_[0].push_back({member, 0, 0});
      sides_[1].push_back({-member, 0, 0});
    }
  }

  bool propagate() override {
    if (is_redundant_ && !throttle_.is_due(domains_))
      return true;
    const int start = domains_.position();
    const bool holds = sweep(sides_[0]) && sweep(sides_[1]);
    throttle_.record(!holds || domains_.position() > start);
    return holds;
  }

private:
  struct Member {
    Operand operand;
    int64_t lo, hi;
  };
  struct Run {
    int64_t first, last;
  };

  bool sweep(std::vector<Member> &members) {
    for (Member &member : members)
      member = {member.operand, domains_.lb(member.operand), domains_.ub(member.operand)};
    resort(
        members, [](const Member &member) { return member.hi; }, domains_.work);
    domains_.work += 8 * int64_t(members.size());
    taken_.clear();
    full_.clear();
    for (size_t place = 0; place < members.size(); ++place) {
      Member &member = members[place];
      const auto hall = std::ranges::lower_bound(full_, member.lo, {}, &Run::last);
      if (hall != full_.end() && hall->first <= member.lo) {
        if (!pass(std::span(members).first(place), member, *hall))
          return false;
        member.lo = hall->last + 1;
        if (domains_.lb(member.operand) < member.lo || member.lo > member.hi)
          return true; // the step was dropped, or this runs again and fails
      }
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

  // Names the shortest full interval that ends where the run does and holds the member's bound.
  bool pass(std::span<const Member> earlier, const Member &member, Run hall) {
    inside_.clear();
    for (const Member &other : earlier)
      if (other.lo >= hall.first && other.hi <= hall.last)
        inside_.push_back(&other);
    std::ranges::sort(inside_, std::greater(), &Member::lo);
    size_t count = size_t(hall.last - member.lo + 1);
    while (count < inside_.size() && inside_[count - 1]->lo <= hall.last - int64_t(count))
      ++count;
    const int64_t first = hall.last - int64_t(count) + 1;
    because_ = {member.operand.at_least(first)};
    for (const Member *other : std::span(inside_).first(count))
      because_.insert(because_.end(),
                      {other->operand.at_least(first), other->operand.at_most(hall.last)});
    domains_.work += int64_t(earlier.size() / 2 + 4 * inside_.size());
    return infer(member.operand.at_least(hall.last + 1));
  }

  const bool is_redundant_;
  std::vector<Member> sides_[2];
  std::vector<Run> taken_, full_;
  std::vector<const Member *> inside_;
  Throttle throttle_;
};

const Registration<AllDifferent, Operands, bool> registration("add_all_different");

} // namespace
