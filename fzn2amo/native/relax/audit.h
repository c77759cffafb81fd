// For tests: records the relaxation's rows and the multipliers behind its reasons, so that a
// checker can work each implied sum out again. It only numbers the rows unless the engine is
// audited.
#pragma once

#include "engine/engine.h"
#include "relax/program.h"

class Audit {
public:
  // The objective is the first sum on record, as `objective - cost <= 0`.
  Audit(Engine &engine, Program &program, Operand cost) : engine_(engine), program_(program) {
    record_objective(cost);
    for (Row &row : program.rows)
      record("stated", row);
  }

  // An equality is on record as two sums.
  void record(const char *kind, Row &row) {
    row.serial = count_;
    count_ += 1 + row.is_equality;
    if (!engine_.is_audited)
      return;
    for (int64_t sign = 1; sign >= (row.is_equality ? -1 : 1); sign -= 2) {
      std::vector<Sums::Term> terms;
      for (const auto [column, weight] : row.entries)
        terms.push_back({program_.columns[column].var, sign * weight});
      engine_.cuts.push_back({kind, std::move(terms), sign * row.limit});
    }
  }

  void record_multipliers(int64_t of_objective, const Combination &of_rows) {
    if (!engine_.is_audited)
      return;
    std::vector<Sums::Term> factors{{0, of_objective}};
    for (const auto &[row, factor] : of_rows) {
      const bool is_opposite = factor < 0 && row->is_equality;
      factors.push_back({row->serial + is_opposite, is_opposite ? -factor : factor});
    }
    engine_.cuts.push_back({"multipliers", std::move(factors), 0});
  }

private:
  void record_objective(Operand cost) {
    if (!engine_.is_audited)
      return;
    std::vector<Sums::Term> terms{{cost.var, -cost.scale}};
    for (const Column &column : program_.columns)
      if (column.cost)
        terms.push_back({column.var, column.cost});
    engine_.cuts.push_back({"objective", std::move(terms), cost.shift - program_.offset});
  }

  Engine &engine_;
  const Program &program_;
  int count_ = 1;
};
