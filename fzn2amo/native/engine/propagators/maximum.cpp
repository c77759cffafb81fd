// result <= the greatest operand, on bounds. Differences say that it is at least each of them.
#include "engine/propagators/registration.h"

namespace {

class Maximum : public Propagator {
public:
  Maximum(Engine &engine, Operand result, Operands operands)
      : Propagator(engine, kCheap), result_(result), operands_(std::move(operands)) {
    watch(result.var);
    for (const Operand &operand : operands_)
      watch(operand.var ^ 1);
  }

  bool propagate() override {
    const int64_t lo = domains_.lb(result_), hi = domains_.ub(result_);
    const int size = int(operands_.size());
    int64_t most = INT64_MIN;
    int reaching = 0, leader = leader_;
    for (int count = 0, place = leader_; count < size && (most < hi || reaching < 2); ++count) {
      const int64_t top = domains_.ub(operands_[place]);
      reaching += top >= lo;
      if (top > most)
        most = top, leader = place;
      place = place + 1 < size ? place + 1 : 0;
      ++domains_.work;
    }
    leader_ = leader;
    const int position = domains_.position();
    return infer_lazily(result_.at_most(most), kResult) &&
           check_cycles(result_.var ^ 1, position) &&
           (reaching != 1 || infer_lazily(operands_[leader].at_least(lo), leader));
  }

  void explain(int data, Fact fact, int position, Facts &out) override {
    if (data == kResult) {
      // The greatest value that would still give the fact.
      const int64_t most = result_.scale * (1 - fact.bound) + result_.shift - 1;
      for (const Operand &operand : operands_)
        out.push_back(operand.at_most(most));
      return;
    }
    const Operand &raised = operands_[data];
    int64_t least = raised.scale * (fact.bound - 1) + raised.shift + 1;
    for (int place = 0; place < int(operands_.size()); ++place)
      if (place != data)
        least = std::max(least, domains_.ub_at(operands_[place], position) + 1);
    out.push_back(result_.at_least(least));
    for (int place = 0; place < int(operands_.size()); ++place)
      if (place != data)
        out.push_back(operands_[place].at_most(least - 1));
  }

  void name_sources(Var var, std::vector<Source> &sources, Facts &conditions) override {
    if (var == (result_.var ^ 1))
      for (const Operand &operand : operands_)
        add_source(-result_, -operand, sources, conditions);
  }

private:
  static constexpr int kResult = -1;

  const Operand result_;
  const Operands operands_;
  int leader_ = 0; // had the greatest upper bound
};

const Registration<Maximum, Operand, Operands> registration("add_maximum");

} // namespace
