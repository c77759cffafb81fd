#include "parameters.h"

#include <map>
#include <nanobind/stl/string.h>

#include "bindings.h"

namespace {

struct Value {
  int64_t whole = 0;
  double real = 0;
};

// A function, since other files ask for their parameters before this one is initialised.
std::map<std::string, Value> &values() {
  static std::map<std::string, Value> by_name;
  return by_name;
}

} // namespace

const int64_t &parameter(const char *name) { return values()[name].whole; }
const double &real_parameter(const char *name) { return values()[name].real; }

void bind_parameters(nb::module_ &module) {
  module.def("parameter_names", [] {
    std::vector<std::string> names;
    for (const auto &[name, value] : values())
      names.push_back(name);
    return names;
  });
  module.def("set_parameter", [](const std::string &name, double value) {
    if (const auto found = values().find(name); found != values().end())
      found->second = {int64_t(value), value};
  });
}
