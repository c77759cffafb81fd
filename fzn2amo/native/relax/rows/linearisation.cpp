#include "relax/rows/linearisation.h"

#include "detect/cliques.h"
#include "parameters.h"
#include "relax/rows/columns.h"

namespace {

const int64_t &guard_probing_work = parameter("lp.guard_probing_work");
const int64_t &largest_big_m = parameter("lp.largest_big_m");

// At most this many of the literals hold.
Statement at_most(std::span<const Lit> literals, int64_t count) {
  Statement statement{{}, count};
  for (Lit lit : literals) {
    statement.terms.push_back({lit, 1});
    statement.limit -= lit & 1;
  }
  return statement;
}

bool is_mutex(const Statement &statement) {
  auto is_literal = [](Sums::Term term) { return !is_integer(term.var) && term.weight == 1; };
  const Terms &terms = statement.terms;
  return terms.size() == 2 && !statement.is_equality && statement.guard == kTrueLit &&
         std::ranges::all_of(terms, is_literal) && terms[0].var >> 1 != terms[1].var >> 1 &&
         statement.limit == 1 - (terms[0].var & 1) - (terms[1].var & 1);
}

Statement opposite(Statement statement) {
  for (Sums::Term &term : statement.terms)
    term.var ^= 1;
  statement.limit = -statement.limit;
  return statement;
}

} // namespace

Linearisation::Linearisation(Engine &engine, bool probes)
    : engine(engine), probes(probes), domains_(engine.domains) {
  engine.settle();
}

bool Linearisation::fits(const Terms &terms, int64_t limit) const {
  double magnitude = std::abs(double(limit));
  for (const auto [var, weight] : terms)
    magnitude += std::abs(double(weight)) *
                 std::max({1., -double(domains_.lb(var)), double(domains_.ub(var))});
  return magnitude < double(kMagnitude) / 16;
}

void Linearisation::minimise(Terms terms, int64_t offset, Operand bounded) {
  cost = bounded;
  for (auto &[var, weight] : terms)
    if (weight < 0)
      var ^= 1, weight = -weight;
  objective_ = fits(terms, offset) ? Statement{std::move(terms), -offset}
                                   : Statement{{}, -domains_.lb(cost)};
}

void Linearisation::add_sum(Statement statement) {
  if (domains_.value(statement.guard) < 0 || !fits(statement.terms, statement.limit))
    return;
  for (auto &[var, weight] : statement.terms)
    if (weight < 0)
      var ^= 1, weight = -weight;
  if (domains_.value(statement.guard) > 0)
    statement.guard = kTrueLit;
  statements_.push_back(std::move(statement));
}

void Linearisation::add_clause(std::span<const Lit> literals, bool is_definition) {
  std::vector<Lit> failures;
  for (Lit lit : literals) {
    if (domains_.value(lit) > 0)
      return;
    if (domains_.value(lit) == 0)
      failures.push_back(lit ^ 1);
  }
  std::ranges::sort(failures);
  failures.erase(std::unique(failures.begin(), failures.end()), failures.end());
  statements_.push_back(at_most(failures, std::ssize(failures) - 1));
  statements_.back().defines = is_definition && !literals.empty() ? literals[0] ^ 1 : kNoLit;
}

void Linearisation::add_group(std::span<const Lit> literals, bool is_exactly_one) {
  statements_.push_back(at_most(literals, 1));
  statements_.back().is_equality = is_exactly_one;
}

// A row gains from a literal if it is easier to meet once that is true.
void Linearisation::drop_unwanted_definitions() {
  const size_t literals = 2 * size_t(domains_.boolean_count());
  std::vector<std::vector<int>> definitions(literals);
  std::vector<bool> is_wanted(literals), is_kept(statements_.size());
  std::vector<int> pending;
  for (int index = 0; index < int(statements_.size()); ++index) {
    const Lit lit = statements_[index].defines;
    (lit && domains_.value(lit) == 0 ? definitions[lit] : pending).push_back(index);
    if (lit)
      mark_defined(lit);
  }
  auto want = [&](Var var) {
    if (!is_integer(var) && !is_wanted[var]) {
      is_wanted[var] = true;
      pending.insert(pending.end(), definitions[var].begin(), definitions[var].end());
    }
  };
  for (const Sums::Term &term : objective_.terms)
    want(term.var ^ 1);
  while (!pending.empty()) {
    const Statement &statement = statements_[pending.back()];
    is_kept[pending.back()] = true;
    pending.pop_back();
    auto want_unless_defined = [&](Var var) {
      if (var != (statement.defines ^ 1))
        want(var);
    };
    want_unless_defined(statement.guard ^ 1);
    for (const Sums::Term &term : statement.terms) {
      want_unless_defined(term.var ^ 1);
      if (statement.is_equality)
        want(term.var);
    }
  }
  std::erase_if(statements_, [&](const Statement &it) { return !is_kept[&it - &statements_[0]]; });
}

// A clique is a far tighter row than its edges.
void Linearisation::join_mutexes() {
  std::vector<std::pair<Lit, Lit>> edges;
  std::erase_if(statements_, [&](const Statement &statement) {
    if (is_mutex(statement))
      edges.emplace_back(statement.terms[0].var, statement.terms[1].var);
    return is_mutex(statement);
  });
  for (const std::vector<Lit> &clique : cover_edges(edges, domains_.work))
    add_group(clique, false);
}

// The statements have one guard. Without it, a total is at most what propagation then leaves.
void Linearisation::add_big_m_rows(std::span<const Statement> statements, bool may_probe,
                                   std::vector<Statement> &out) {
  const Lit guard = statements[0].guard;
  if (may_probe && engine.is_consistent && domains_.value(guard) == 0) {
    engine.decide(truth(guard ^ 1));
    if (!engine.propagate()) {
      engine.require(truth(guard));
      engine.settle();
    }
  }
  for (Statement row : statements) {
    int64_t big_m = -row.limit, lightest = INT64_MAX;
    for (const auto [var, weight] : row.terms) {
      big_m += weight * domains_.ub(var);
      lightest = std::min(lightest, weight);
    }
    if (std::abs(big_m) / largest_big_m > lightest)
      continue;
    row.terms.push_back({guard ^ (big_m < 0), std::abs(big_m)});
    row.limit += guard & 1 ? 0 : big_m;
    out.push_back(std::move(row));
  }
  engine.backtrack(0);
}

void Linearisation::remove_guards() {
  std::vector<Statement> guarded, plain;
  for (Statement &statement : statements_) {
    const bool is_guarded = statement.guard != kTrueLit;
    if (is_guarded && std::exchange(statement.is_equality, false))
      guarded.push_back(opposite(statement));
    (is_guarded ? guarded : plain).push_back(std::move(statement));
  }
  std::ranges::stable_sort(guarded, {}, &Statement::guard);
  const int64_t last_work = domains_.work + guard_probing_work;
  for (auto first = guarded.begin(); first != guarded.end();) {
    const auto end =
        std::ranges::upper_bound(first, guarded.end(), first->guard, {}, &Statement::guard);
    add_big_m_rows({first, end}, probes && domains_.work < last_work, plain);
    first = end;
  }
  statements_ = std::move(plain);
}

Program Linearisation::finish() {
  Program program;
  if (!engine.settle())
    return program;
  drop_unwanted_definitions();
  if (probes)
    join_mutexes();
  remove_guards();
  if (!engine.settle())
    return program;
  if (probes)
    tie_to_charges(engine, objective_.terms, statements_);

  Columns columns(domains_, program);
  columns.note(objective_.terms);
  for (const Statement &statement : statements_)
    columns.note(statement.terms);
  columns.link_integers();
  for (const Statement &statement : statements_) {
    columns.add_row(statement);
    domains_.work += 60 + 25 * std::ssize(statement.terms);
  }
  columns.set_objective(objective_, domains_.lb(cost));
  for (const auto &arcs : tours_)
    columns.add_tour(arcs);
  for (Var var : defined_)
    if (const auto found = program.columns_by_var.find(var); found != program.columns_by_var.end())
      program.columns[found->second].is_defined = true;
  statements_ = {};
  simplify(program, positive(cost.var));
  return program;
}
