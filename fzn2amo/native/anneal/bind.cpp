#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "anneal/annealer.h"
#include "anneal/simplify.h"
#include "anneal/translator.h"
#include "bindings.h"

namespace anneal {
namespace {

// Copies what annealing needs of a Python `FlatModel`.
class Reader {
public:
  FlatModel read(nb::handle flat, nb::list domains) {
    for (size_t index = 0; nb::handle variable : flat.attr("variables")) {
      const nb::object declared = variable.attr("domain");
      const nb::object domain = declared.is_none() ? nb::object(domains[index]) : declared;
      model_.variables.push_back(domain.is_none() ? Domain({0, 1}) : domain_of(domain));
      ++index;
    }
    for (nb::handle constraint : flat.attr("constraints")) {
      const auto fields = nb::borrow<nb::tuple>(constraint);
      Call call{name_of(fields[0]), {}, fields[3].is_none() ? -1 : atom_of(fields[3]).variable};
      for (nb::handle argument : nb::borrow<nb::tuple>(fields[1]))
        call.arguments.push_back(argument_of(argument));
      model_.calls.push_back(std::move(call));
    }
    for (nb::handle output : flat.attr("outputs")) {
      FlatModel::Array array{{}, argument_of(output.attr("value"))};
      if (const nb::object ranges = output.attr("ranges"); !ranges.is_none())
        for (nb::handle range : ranges)
          array.sizes.push_back(int(std::max<int64_t>(number(range[1]) - number(range[0]) + 1, 0)));
      model_.outputs.push_back(std::move(array));
    }
    const nb::object solve = flat.attr("solve");
    if (const nb::object objective = solve.attr("objective"); !objective.is_none()) {
      model_.objective = atom_of(objective);
      model_.sign = nb::cast<std::string>(solve.attr("sense")) == "maximize" ? -1 : 1;
    }
    return std::move(model_);
  }

private:
  static int64_t number(nb::handle integer) {
    int64_t value = 0;
    if (!nb::try_cast(integer, value) || value <= -kOpen || value >= kOpen)
      throw Unsupported{"its numbers are too large"};
    return value;
  }

  Domain domain_of(nb::handle set) const {
    const auto starts = nb::borrow<nb::list>(nb::getattr(set, starts_));
    const auto ends = nb::borrow<nb::list>(nb::getattr(set, ends_));
    Domain domain;
    for (size_t place = 0; place < starts.size(); ++place)
      domain.append({number(starts[place]), number(ends[place])});
    return domain;
  }

  std::string_view name_of(nb::handle name) {
    const auto [found, is_new] = names_.try_emplace(name.ptr());
    if (is_new)
      found->second = model_.names.emplace_back(nb::cast<std::string>(name));
    return found->second;
  }

  Atom atom_of(nb::handle atom) {
    if (atom.type().is(variable_type_))
      return {nb::cast<int>(nb::getattr(atom, index_))};
    if (nb::isinstance<nb::bool_>(atom))
      return {-1, nullptr, nb::cast<bool>(atom)};
    if (nb::isinstance<nb::int_>(atom))
      return {-1, nullptr, number(atom)};
    return {-1, &model_.sets.emplace_back(domain_of(atom))};
  }

  Argument argument_of(nb::handle argument) {
    if (!nb::isinstance<nb::list>(argument)) {
      const Atom &atom = model_.atoms.emplace_back(atom_of(argument));
      return {{&atom, 1}, atom.variable >= 0};
    }
    const auto [found, is_new] = arrays_.try_emplace(argument.ptr());
    if (is_new) {
      std::vector<Atom> atoms;
      for (nb::handle atom : nb::borrow<nb::list>(argument))
        atoms.push_back(atom_of(atom));
      found->second = model_.store(std::move(atoms));
    }
    return found->second;
  }

  static nb::object interned(const char *name) {
    return nb::steal(PyUnicode_InternFromString(name));
  }

  FlatModel model_;
  std::unordered_map<PyObject *, std::string_view> names_;
  std::unordered_map<PyObject *, Argument> arrays_;
  const nb::object variable_type_ = nb::module_::import_("fzn2amo.flatzinc.model").attr("Variable");
  const nb::object index_ = interned("index"), starts_ = interned("starts"),
                   ends_ = interned("ends");
};

// A model's graph, with the way between its decisions and the unknowns of the flat model.
class FlatGraph {
public:
  FlatGraph(FlatModel flat, int64_t most_terms) {
    add_definitions_by_cases(flat);
    Translator translator(flat, graph, most_terms);
    translator.translate();
    simplify(translator);
    unknowns = std::move(translator.unknowns);

    std::vector<int> roots = graph.live_nodes();
    for (const Unknown &unknown : unknowns)
      roots.push_back(unknown.node);
    for (const StandIn &stand_in : graph.stand_ins)
      roots.push_back(stand_in.original);
    order_ = graph.sorted(roots);
  }

  // Of all nodes that matter, from scratch.
  std::vector<int64_t> evaluate(const std::vector<int64_t> &decisions) const {
    std::vector<int64_t> values(graph.nodes.size());
    for (int index : order_) {
      const Node &node = graph.nodes[index];
      values[index] = node.kind == Kind::decision
                          ? graph.decisions[node.decision].domain.nearest(decisions[node.decision])
                          : graph.compute(node, [&](int input) { return values[input]; });
    }
    return values;
  }

  std::vector<int64_t> unknowns_of(const std::vector<int64_t> &decisions) const {
    const std::vector<int64_t> values = evaluate(decisions);
    std::vector<int64_t> result;
    for (const Unknown &unknown : unknowns)
      result.push_back(values[unknown.node]);
    return result;
  }

  std::vector<int64_t> decisions_of(const std::vector<int64_t> &given) const {
    std::vector<int64_t> values(graph.nodes.size(), Group::kNoMember), decisions;
    for (size_t place = 0; place < unknowns.size(); ++place)
      values[unknowns[place].node] = given.at(place);
    for (const Group &group : graph.groups)
      for (const auto [member, label] : group.members)
        if (values[member] == 1)
          values[group.node] = label;
    for (const Decision &decision : graph.decisions)
      decisions.push_back(values[decision.node]);
    values = evaluate(decisions);
    for (const auto [decision, original] : graph.stand_ins)
      decisions[graph.nodes[decision].decision] = values[original];
    return decisions;
  }

  // Nothing unless these values of the unknowns are, or stand for, a solution.
  std::optional<int64_t> cost_of(const std::vector<int64_t> &given) const {
    const std::vector<int64_t> values = evaluate(decisions_of(given));
    for (int index : order_)
      if (!graph.nodes[index].required.contains(values[index]))
        return std::nullopt;
    return values[graph.cost];
  }

  Graph graph;
  std::vector<Unknown> unknowns;

private:
  std::vector<int> order_;
};

struct FlatAnnealer : Annealer {
  FlatAnnealer(const FlatGraph &flat, uint64_t seed) : Annealer(flat.graph, seed), flat(flat) {}

  const FlatGraph &flat;
};

} // namespace
} // namespace anneal

void bind_confirmation(nb::module_ &module);

void bind_annealing(nb::module_ &module) {
  using namespace anneal;
  bind_confirmation(module);
  nb::class_<FlatGraph>(module, "Graph")
      .def("__init__",
           [](FlatGraph *graph, nb::handle flat, nb::list domains, int64_t most_terms) {
             try {
               new (graph) FlatGraph(Reader().read(flat, domains), most_terms);
             } catch (const Unsupported &refusal) {
               throw nb::value_error(refusal.cause);
             }
           })

      .def_prop_ro("unknowns",
                   [](const FlatGraph &flat) {
                     std::vector<std::pair<int, std::optional<int64_t>>> unknowns;
                     for (const Unknown &unknown : flat.unknowns)
                       unknowns.emplace_back(unknown.variable, unknown.member);
                     return unknowns;
                   })
      .def_prop_ro("grids",
                   [](const FlatGraph &flat) {
                     std::vector<std::vector<int>> grids;
                     for (const Grid &grid : flat.graph.grids)
                       grids.push_back(grid.sizes);
                     return grids;
                   })
      .def("cost_of", &FlatGraph::cost_of);

  nb::class_<FlatAnnealer>(module, "Annealer")
      .def(nb::init<const FlatGraph &, uint64_t>(), nb::keep_alive<1, 2>())
      .def("run", &Annealer::run)
      .def("offer",
           [](FlatAnnealer &annealer, const std::vector<int64_t> &values) {
             annealer.offer(annealer.flat.decisions_of(values));
           })
      .def("best",
           [](const FlatAnnealer &annealer) { return annealer.flat.unknowns_of(annealer.best()); })
      .def_prop_ro("best_cost",
                   [](const FlatAnnealer &annealer) {
                     return annealer.has_best() ? std::optional(annealer.best_cost())
                                                : std::nullopt;
                   })
      .def_prop_ro("work", &Annealer::work)
      .def_prop_ro("moves", &Annealer::moves)
      .def_prop_ro("is_between_cycles", &Annealer::is_between_cycles)
      .def_prop_ro("is_finished", &Annealer::is_finished);
}
