// left * right = result, on bounds. Division and remainder are a product and a sum.
//
// A factor whose sign is known is mirrored to be positive. Until both are, only the result and a
// factor beside one of known sign are narrowed.
#include "engine/propagators/registration.h"
#include "wide.h"

namespace {

int64_t clipped(Wide number) { return saturated(number, kMagnitude); }

class Product : public Propagator {
public:
  Product(Engine &engine, Operand left, Operand right, Operand result)
      : Propagator(engine, kCheap), left_(left), right_(right), result_(result) {
    for (const Operand &operand : {left, right, result})
      watch_bounds(operand);
  }

  bool propagate() override {
    Operand left = left_, right = right_, result = result_;
    for (Operand *factor : {&left, &right})
      if (domains_.lb(*factor) < 0 && domains_.ub(*factor) <= 0)
        *factor = -*factor, result = -result;
    domains_.work += 12;
    if (domains_.lb(left) < 0)
      std::swap(left, right);
    if (domains_.lb(left) < 0)
      return by_corners(left, right, result) && by_corners(-left, right, -result);
    if (domains_.lb(right) < 0)
      return from_above(left, right, result) && from_above(left, -right, -result) &&
             divide(right, left, result) && divide(-right, left, -result) &&
             divide_up(right, left, result) && divide_up(-right, left, -result);
    because_ = {lower(left), lower(right)};
    return infer(result.at_least(clipped(Wide(domains_.lb(left)) * domains_.lb(right)))) &&
           from_above(left, right, result) && divide(left, right, result) &&
           divide(right, left, result) && divide_up(left, right, result) &&
           divide_up(right, left, result);
  }

private:
  Fact lower(const Operand &x) const { return {x.var, domains_.lb(x.var)}; }

  bool by_corners(const Operand &left, const Operand &right, const Operand &result) {
    because_ = {lower(left), lower(-left), lower(right), lower(-right)};
    const Wide least = std::min(Wide(domains_.lb(left)) * domains_.ub(right),
                                Wide(domains_.ub(left)) * domains_.lb(right));
    return infer(result.at_least(clipped(least)));
  }

  // In the next three, `positive` is at least 0.
  bool from_above(const Operand &positive, const Operand &other, const Operand &result) {
    const int64_t most = std::max<int64_t>(domains_.ub(other), 0);
    because_ = {positive.at_least(0), lower(-positive), other.at_most(most)};
    return infer(result.at_most(clipped(Wide(domains_.ub(positive)) * most)));
  }

  bool divide(const Operand &factor, const Operand &positive, const Operand &result) {
    const int64_t divisor = domains_.lb(positive), most = std::max<int64_t>(domains_.ub(result), 0);
    because_ = {lower(positive), result.at_most(most)};
    return divisor <= 0 || infer(factor.at_most(most / divisor));
  }

  bool divide_up(const Operand &factor, const Operand &positive, const Operand &result) {
    const int64_t divisor = domains_.ub(positive), least = domains_.lb(result);
    because_ = {positive.at_least(0), lower(-positive), lower(result)};
    return divisor <= 0 || least <= 0 || infer(factor.at_least(ceil_div(least, divisor)));
  }

  const Operand left_, right_, result_;
};

const Registration<Product, Operand, Operand, Operand> registration("add_product");

} // namespace
