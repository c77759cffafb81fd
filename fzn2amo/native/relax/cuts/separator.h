// Rounds of cuts: which kinds are tried, and which cuts are taken.
#pragma once

#include "relax/audit.h"
#include "relax/cuts/implications.h"
#include "relax/lp.h"

class Separator {
public:
  Separator(Engine &engine, Lp &lp, Audit &audit, bool probes)
      : engine_(engine), lp_(lp), program_(lp.program), audit_(audit), probes_(probes) {}

  // Each needs an optimal point, and gives false if it has loaded no cut. All cuts hold at the
  // root.
  bool cut_at_root();
  bool cut_at_node(bool is_thorough);
  bool cut_subtours(bool is_thorough);

private:
  struct Candidate {
    Row row;
    const char *kind;
    double score;
  };

  void offer(std::vector<Row> cuts, const char *kind);
  void offer_sparse_cuts(int64_t work);
  void offer_tableau_cuts();
  void round_combination(const Packed &factors, std::vector<Row> &cuts);
  bool take_best(size_t most_dense, size_t most_sparse);

  Engine &engine_;
  Lp &lp_;
  const Program &program_;
  Audit &audit_;
  const bool probes_;
  Implications implications_{engine_, program_};
  std::vector<Candidate> candidates_;
  size_t next_start_ = 0; // of the walks for flow cuts
};
