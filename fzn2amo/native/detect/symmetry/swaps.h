// Finds automorphisms of a coloured graph that swap two neighbouring vertices of a cell, and move
// little else. Such swaps are what order the interchangeable rows or columns of a matrix.
//
// It never backtracks, so it can miss a symmetry. Each one that it gives is checked edge by edge.
#pragma once

#include <utility>

#include "detect/symmetry/partition.h"

// The vertices that move, each with its image, ascending.
using Permutation = std::vector<std::pair<int, int>>;

// Each edge is listed at both ends. The result leaves out vertices from `shown` on.
std::vector<Permutation> find_swaps(Adjacency edges, const std::vector<int> &colours, int shown,
                                    int64_t &work);
