// forth[i] = j exactly if back[j] = i, for arrays too large to have a literal for each value.
//
// A fixed member fixes its partner, and nothing else is pruned. Values count from 0, and every
// member must lie within the other array's places.
#include "engine/propagators/registration.h"

namespace {

class Inverse : public Propagator {
public:
  Inverse(Engine &engine, Operands forth, Operands back)
      : Propagator(engine, kCheap), size_(int(forth.size())), members_(std::move(forth)) {
    engine.has_free_values = true;
    members_.insert(members_.end(), back.begin(), back.end());
    for (int member = 0; member < int(members_.size()); ++member) {
      watch_bounds(members_[member], member);
      pending_.push_back(member);
    }
  }

  bool notice(int member) override {
    if (!domains_.is_fixed(members_[member].var))
      return false;
    pending_.push_back(member);
    return true;
  }

  bool propagate() override {
    while (!pending_.empty()) {
      const int member = pending_.back();
      pending_.pop_back();
      domains_.work += 4;
      const Operand &fixed = members_[member];
      if (!domains_.is_fixed(fixed.var))
        continue;
      const int64_t value = domains_.lb(fixed), place = member % size_;
      const Operand &partner = partner_of(member, value);
      because_ = {fixed.at_least(value), fixed.at_most(value)};
      // The first step may be dropped as a small one. The last is then the whole domain.
      for (Fact fact : {partner.at_least(place), partner.at_most(place), partner.at_least(place)})
        if (!infer(fact))
          return false;
    }
    return true;
  }

  int64_t next_free(int member, Var var, int64_t value) override {
    const Operand &open = members_[member];
    const Operand &partner =
        partner_of(member, open.scale * (var == open.var ? value : -value) + open.shift);
    const int64_t rest = member % size_ - partner.shift;
    return value + (rest % partner.scale || !domains_.contains(partner.var, rest / partner.scale));
  }

private:
  const Operand &partner_of(int member, int64_t value) const {
    INVARIANT(0 <= value && value < size_);
    return members_[size_t(value + (member < size_ ? size_ : 0))];
  }

  const int size_;
  Operands members_; // both arrays
  std::vector<int> pending_;
};

const Registration<Inverse, Operands, Operands> registration("add_inverse");

} // namespace
