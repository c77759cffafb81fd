// left * right = result, on bounds. Division and remainder are a product and a sum.
//
// A factor whose sign is known is mirrored to be positive. Until both are, only the result and a
// factor beside one of known sign are narrowed.
#include <cmath>

#include "engine/propagators/registration.h"
#include "wide.h"

namespace {

int64_t clipped(Wide number) { return saturated(number, kMagnitude); }

int64_t whole_root(int64_t square) {
  auto root = int64_t(std::sqrt(double(square)));
  while (root * root > square)
    --root;
  while ((root + 1) * (root + 1) <= square)
    ++root;
  return root;
}

class Product : public Propagator {
public:
  Product(Engine &engine, Operand left, Operand right, Operand result)
      : Propagator(engine, kCheap), left_(left), right_(right), result_(result) {
    for (const Operand &operand : {left, right, result})
      watch_bounds(operand);
  }

  bool propagate() override {
    if (is_square() && !(take_root(left_) && take_root(-left_)))
      return false;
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

  bool is_square() const {
    return left_.var == right_.var && left_.scale == right_.scale && left_.shift == right_.shift;
  }

  // Dividing by the other factor, which is the same one, would never close in on the root.
  bool take_root(const Operand &root) {
    because_ = {};
    if (!infer(result_.at_least(0)))
      return false;
    const int64_t most = whole_root(domains_.ub(result_)), least = domains_.lb(result_);
    because_ = {result_.at_most((most + 1) * (most + 1) - 1)};
    if (!infer(root.at_most(most)))
      return false;
    const int64_t below = least > 0 ? whole_root(least - 1) : 0;
    because_ = {result_.at_least(below * below + 1), root.at_least(-below)};
    return least == 0 || domains_.lb(root) < -below || infer(root.at_least(below + 1));
  }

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
