// The separators. Each adds cuts that hold within the root's bounds. They need not be violated.
#pragma once

#include "relax/program.h"
#include "wide.h"

// A cut whose terms could add up to more is dropped.
constexpr double kLargestCut = 1e13;

// Mixed-integer rounding. The cut counts in at most `resolution` parts of a unit, which keeps its
// weights small. Without a `divisor`, it tries the weights of the columns that are off their
// bounds.
void add_rounding_cut(const Program &program, const Combination &combination, int64_t resolution,
                      std::vector<Row> &cuts, int64_t &work, int64_t divisor = 0);
// Both kinds come from short chains of rows, and use the bounds that set-ups put on flows.
// `cursor` is the row to start from, and is left where the work ran out.
void add_flow_cuts(const Program &program, std::vector<Row> &covers, std::vector<Row> &paths,
                   size_t &cursor, int64_t &work, int64_t most_work);
void add_zero_half_cuts(const Program &program, std::vector<Row> &cuts, int64_t &work);
void add_cover_cuts(const Program &program, std::vector<Row> &cuts, int64_t &work);
// Unless `is_thorough`, only for a point that falls into pieces.
void add_subtour_cuts(const Program &program, bool is_thorough, std::vector<Row> &cuts,
                      int64_t &work);
