// How a propagator reaches Python. Its file ends with
//
//   const Registration<Maximum, Operand, Operands> registration("add_maximum");
//
// which lists the constructor's parameters after the engine. The new method of `Engine` posts the
// propagator, and returns the index by which claims name it.
#pragma once

#include <functional>

#include "engine/conversions.h"

// A `Lit` among the parameters. Its type would not tell it from a `Var`.
struct AsLit;

// The Python form of a parameter, and how to read it.
template <class Type> struct Argument {
  using Python = Type;
  static Type read(const Type &value) { return value; }
};
template <> struct Argument<AsLit> {
  using Python = Literal;
  static Lit read(Literal literal) { return as_lit(literal); }
};
template <> struct Argument<Operand> {
  using Python = OperandTuple;
  static Operand read(const Python &tuple) { return as_operand(tuple); }
};
template <class Item> struct ListOf;
template <class Item> struct Argument<ListOf<Item>> {
  using Python = std::vector<typename Argument<Item>::Python>;
  static auto read(const Python &items) { return converted(items, Argument<Item>::read); }
};
template <class Item> struct Argument<std::vector<Item>> : Argument<ListOf<Item>> {};
using AsLits = ListOf<AsLit>;

// A struct that Python writes as a tuple of its fields.
template <class Struct, class... Fields> struct TupleArgument {
  using Python = std::tuple<typename Argument<Fields>::Python...>;
  static Struct read(const Python &tuple) {
    return std::apply(
        [](const auto &...fields) { return Struct{Argument<Fields>::read(fields)...}; }, tuple);
  }
};
template <> struct Argument<Domains::Atom> : TupleArgument<Domains::Atom, int64_t, AsLit> {};
template <> struct Argument<Arc> : TupleArgument<Arc, int, AsLit> {};
template <> struct Argument<Task> : TupleArgument<Task, Operand, Operand, Operand, AsLit> {};

// Filled before the module starts.
inline auto &propagator_bindings() {
  static std::vector<std::function<void(nb::class_<Engine> &)>> bindings;
  return bindings;
}

template <class Kind, class... Parameters> struct Registration {
  explicit Registration(const char *method) {
    propagator_bindings().push_back([method](nb::class_<Engine> &engines) {
      engines.def(method,
                  [](Engine &engine, const typename Argument<Parameters>::Python &...arguments) {
                    return engine.post<Kind>(Argument<Parameters>::read(arguments)...).index;
                  });
    });
  }
};
