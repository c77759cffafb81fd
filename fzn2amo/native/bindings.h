// What the files that bind C++ to Python share.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "literal.h"

namespace nb = nanobind;

// An array("i") of clauses that each end with 0.
using ClauseArray = nb::ndarray<const Literal, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

inline std::span<const Literal> as_span(const ClauseArray &array) {
  return {array.data(), array.size()};
}

inline nb::bytearray as_bytearray(const std::vector<uint8_t> &bytes) {
  return nb::bytearray(bytes.data(), bytes.size());
}

void bind_annealing(nb::module_ &module);
void bind_detection(nb::module_ &module);
void bind_encoding(nb::module_ &module);
void bind_engine(nb::module_ &module);
void bind_local_search(nb::module_ &module);
void bind_relaxation(nb::module_ &module);
void bind_search(nb::module_ &module);
void bind_sequences(nb::module_ &module);
void bind_parameters(nb::module_ &module);
void bind_process(nb::module_ &module);
void bind_scanner(nb::module_ &module);
void bind_occurrences(nb::module_ &module);
void bind_diagrams(nb::module_ &module);
