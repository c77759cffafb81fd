// Covers the edges of a graph of mutexes with cliques.
#pragma once

#include "engine/fact.h"

// Each clique is grown from an edge that no earlier one holds.
std::vector<std::vector<Lit>> cover_edges(const std::vector<std::pair<Lit, Lit>> &edges,
                                          int64_t &work);
