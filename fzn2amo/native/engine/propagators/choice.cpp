// A group as one integer: exactly one option holds, and the integer is that option's weight.
//
// A sum over such integers counts each group once in its slack, and a reason names a group by one
// bound. Those bounds are the labels of the grouped decision diagram's edges. Other constraints
// must say that exactly one option holds.
#include "engine/propagators/registration.h"

namespace {

class Choice : public Propagator {
public:
  Choice(Engine &engine, Var weight, Domains::Atoms options)
      : Propagator(engine, kCheap), weight_(weight), options_(std::move(options)),
        last_(int(options_.size()) - 1) {
    std::ranges::stable_sort(options_, {}, &Domains::Atom::value);
    for (int place = 0; place <= last_; ++place) {
      watch(options_[place].lit, 2 * place);
      watch(options_[place].lit ^ 1, 2 * place + 1);
      if (domains_.value(options_[place].lit) > 0)
        chosen_ = place;
    }
    watch(weight, kBounds);
    watch(weight ^ 1, kBounds);
  }

  bool notice(int tag) override {
    if (tag == kBounds)
      return true;
    if (tag & 1)
      return tag / 2 == first_ || tag / 2 == last_;
    chosen_ = tag / 2;
    return true;
  }

  bool propagate() override {
    if (const auto [value, lit] = options_[chosen_]; domains_.value(lit) > 0)
      return infer_lazily({weight_, value}, kChosen - chosen_) &&
             infer_lazily({weight_ ^ 1, -value}, kChosen - chosen_);
    int first = first_, last = last_;
    for (const int64_t lo = domains_.lb(weight_); first < last && is_out(first, lo); ++first)
      if (options_[first].value < lo && !infer_lazily(truth(options_[first].lit ^ 1), 2 * first))
        return false;
    for (const int64_t hi = domains_.ub(weight_); first < last && is_over(last, hi); --last)
      if (options_[last].value > hi && !infer_lazily(truth(options_[last].lit ^ 1), 2 * last + 1))
        return false;
    domains_.work += 2 + first - first_ + last_ - last;
    if (first != first_)
      domains_.change(first_, first);
    if (last != last_)
      domains_.change(last_, last);
    return infer_lazily({weight_, options_[first].value}, kBounds) &&
           infer_lazily({weight_ ^ 1, -options_[last].value}, kBounds);
  }

  void explain(int data, Fact fact, int, Facts &out) override {
    if (data <= kChosen)
      return out.push_back(truth(options_[kChosen - data].lit));
    if (data != kBounds) {
      const int64_t value = options_[data / 2].value;
      return out.push_back(data & 1 ? Fact{weight_ ^ 1, 1 - value} : Fact{weight_, value + 1});
    }
    if (fact.var == weight_)
      for (auto option = options_.begin(); option->value < fact.bound; ++option)
        out.push_back(truth(option->lit ^ 1));
    else
      for (auto option = options_.rbegin(); - option->value < fact.bound; ++option)
        out.push_back(truth(option->lit ^ 1));
  }

private:
  static constexpr int kBounds = -1, kChosen = -2;

  bool is_out(int place, int64_t lo) const {
    return options_[place].value < lo || domains_.value(options_[place].lit) < 0;
  }
  bool is_over(int place, int64_t hi) const {
    return options_[place].value > hi || domains_.value(options_[place].lit) < 0;
  }

  const Var weight_;
  Domains::Atoms options_;
  int first_ = 0, last_; // the options outside are false
  int chosen_ = 0;       // the option that was true most lately
};

const Registration<Choice, Var, Domains::Atoms> registration("add_choice");

} // namespace
