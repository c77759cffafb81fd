// An at-most-k group as one integer: the total is no more than the weights of the members that
// hold. Other constraints must say that at most `count` of them do. Weights are positive.
//
// For any price of 0 or more, the total is at most `count * price` plus what each true member
// weighs above that price. At the weight where the room runs out, this is the sum of the heaviest
// members that are left, and it is an ordinary sum to propagate and explain.
#include "engine/propagators/registration.h"

namespace {

class Quota : public Propagator {
public:
  Quota(Engine &engine, Var total, Domains::Atoms members, int count)
      : Propagator(engine, kScan), total_(total), members_(std::move(members)), count_(count) {
    std::ranges::stable_sort(members_, std::greater(), &Domains::Atom::value);
    for (const Domains::Atom &member : members_) {
      watch(member.lit);
      watch(member.lit ^ 1);
    }
    watch(total);
  }

  bool propagate() override {
    int room = count_;
    for (const Domains::Atom &member : members_)
      room -= domains_.value(member.lit) > 0;
    // The last open member that fits, and the first that does not.
    int64_t last_in = members_[0].value, first_out = 0;
    for (const auto [weight, lit] : members_)
      if (domains_.value(lit) == 0) {
        if (room-- <= 0) {
          first_out = weight;
          break;
        }
        last_in = weight;
      }
    domains_.work += std::ssize(members_);
    return propagate_at(first_out) && (room >= 0 || propagate_at(last_in));
  }

  void explain(int data, Fact fact, int position, Facts &out) override {
    const int64_t price = domains_.notes[data].bound;
    terms_.clear();
    lows_.clear();
    int64_t spare = -count_ * price - 1;
    auto add = [&](Var var, int64_t weight) {
      const bool is_pushed = var == (fact.var ^ 1);
      terms_.push_back({var, weight});
      lows_.push_back(is_pushed ? domains_.root_lb(var) : domains_.lb_at(var, position));
      spare += weight * (is_pushed ? 1 - fact.bound : lows_.back());
    };
    add(total_, 1);
    for (const auto [weight, lit] : members_) {
      // A literal counts as its variable, and 1 more if that is a negative.
      spare += (price - weight) * (lit & 1);
      if (weight != price)
        add(weight > price ? lit ^ 1 : lit, std::abs(weight - price));
    }
    add_needed_bounds(domains_, terms_, lows_, spare, out);
  }

private:
  bool propagate_at(int64_t price) {
    int64_t most = count_ * price;
    for (const auto [weight, lit] : members_)
      if (domains_.value(lit) > (weight > price ? -1 : 0))
        most += weight - price;
    const int note = int(domains_.notes.size());
    const int start = domains_.position();
    domains_.notes.push_back({0, price});
    if (!infer_lazily({total_ ^ 1, -most}, note))
      return false;
    const int64_t slack = most - domains_.lb(total_);
    for (const auto [weight, lit] : members_)
      if (std::abs(weight - price) > slack && domains_.value(lit) == 0 &&
          !infer_lazily(truth(weight > price ? lit : lit ^ 1), note))
        return false;
    if (domains_.position() == start)
      domains_.notes.pop_back();
    domains_.work += std::ssize(members_);
    return true;
  }

  const Var total_;
  Domains::Atoms members_; // the heaviest first
  const int count_;
  std::vector<Sums::Term> terms_;
  Weights lows_;
};

const Registration<Quota, Var, Domains::Atoms, int> registration("add_quota");

} // namespace
