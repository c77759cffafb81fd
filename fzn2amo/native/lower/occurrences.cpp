// Walks over the arguments of all flat constraints, for lower/definitions.py.

#include <algorithm>

#include "bindings.h"

namespace {

class FlatConstraints {
public:
  explicit FlatConstraints(nb::list constraints) : constraints_(std::move(constraints)) {}

  size_t size() const { return constraints_.size(); }
  nb::object name(size_t position) const { return field(position, 0); }

  // Calls `visit` with the index of each variable among the arguments, in their order.
  template <class Visit> void for_each_variable(size_t position, Visit visit) const {
    const auto visit_atom = [&](nb::handle atom) {
      if (atom.type().is(variable_type_))
        visit(nb::cast<size_t>(nb::getattr(atom, index_)));
    };
    for (nb::handle argument : nb::cast<nb::tuple>(field(position, 1)))
      if (nb::isinstance<nb::list>(argument))
        for (nb::handle atom : nb::borrow<nb::list>(argument))
          visit_atom(atom);
      else
        visit_atom(argument);
  }

private:
  nb::object field(size_t position, size_t number) const {
    return nb::cast<nb::tuple>(constraints_[position])[number];
  }

  const nb::list constraints_;
  const nb::object variable_type_ = nb::module_::import_("fzn2amo.flatzinc.model").attr("Variable");
  const nb::object index_ = nb::steal(PyUnicode_InternFromString("index"));
};

std::vector<int> definitions_first(nb::list constraints, const std::vector<int> &definers) {
  enum class Stage : uint8_t { kPlain, kWaiting, kBegun };
  const FlatConstraints flat(std::move(constraints));
  std::vector<Stage> stages(flat.size(), Stage::kPlain);
  for (int definer : definers)
    if (definer >= 0)
      stages.at(definer) = Stage::kWaiting;

  std::vector<int> order, stack;
  for (int first = 0; first < std::ssize(stages); ++first)
    for (stack = {first}; !stack.empty();) {
      const int position = stack.back();
      stack.pop_back();
      if (position < 0) {
        order.push_back(~position);
      } else if (stages[position] == Stage::kWaiting) {
        stages[position] = Stage::kBegun;
        stack.push_back(~position);
        const auto needs = std::ssize(stack);
        flat.for_each_variable(position, [&](size_t variable) {
          const int definer = definers.at(variable);
          if (definer >= 0 && stages[definer] == Stage::kWaiting)
            stack.push_back(definer);
        });
        std::reverse(stack.begin() + needs, stack.end());
      }
    }
  for (int position = 0; position < std::ssize(stages); ++position)
    if (stages[position] == Stage::kPlain)
      order.push_back(position);
  return order;
}

Weights weigh_occurrences(nb::list constraints, nb::dict weights, size_t variable_count) {
  const FlatConstraints flat(std::move(constraints));
  Weights totals(variable_count);
  for (size_t position = 0; position < flat.size(); ++position)
    if (const auto weight = nb::cast<int64_t>(weights[flat.name(position)]))
      flat.for_each_variable(position, [&](size_t variable) { totals.at(variable) += weight; });
  return totals;
}

} // namespace

void bind_occurrences(nb::module_ &module) {
  module.def("definitions_first", &definitions_first);
  module.def("weigh_occurrences", &weigh_occurrences);
}
