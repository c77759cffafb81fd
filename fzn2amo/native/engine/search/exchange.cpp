#include "engine/search/exchange.h"

#include <stdexcept>

#include "parameters.h"

static const int64_t &most_shared_lbd = parameter("search.most_shared_lbd");
static const int64_t &longest_shared_clause = parameter("search.longest_shared_clause");

Exchange::Exchange(Engine &engine, Var cost)
    : engine_(engine), cost_(cost), booleans_(engine.domains.boolean_count()),
      integers_(engine.domains.integer_count()) {
  engine.exchange = this;
}

bool Exchange::is_common(Var var) const {
  return is_integer(var) ? integer_index(var) < integers_ : var >> 1 < booleans_;
}

void Exchange::offer(std::span<const Lit> clause, int lbd) {
  if (int64_t(clause.size()) > longest_shared_clause || lbd > most_shared_lbd)
    return;
  const size_t start = outgoing_.size();
  outgoing_.insert(outgoing_.end(),
                   {int64_t(clause.size()) + 1, cost_ ^ 1, engine_.domains.root_lb(cost_ ^ 1)});
  for (Lit lit : clause) {
    const auto [bound, var, _] = engine_.domains.meaning(lit ^ 1);
    if (!is_common(var))
      return outgoing_.resize(start);
    outgoing_.insert(outgoing_.end(), {var, bound});
  }
  ++outgoing_count_;
}

std::pair<Exchange::Batch, int64_t> Exchange::take() {
  return {std::exchange(outgoing_, {}), std::exchange(outgoing_count_, 0)};
}

int64_t Exchange::receive(std::span<const int64_t> batch) {
  int64_t count = 0;
  std::vector<Lit> clause;
  for (; !batch.empty() && engine_.is_consistent; ++count) {
    const size_t length = size_t(batch[0]);
    if (length > (batch.size() - 1) / 2)
      throw std::invalid_argument("a shared clause is cut short");
    engine_.rewind();
    clause.clear();
    for (size_t place = 1; place < 2 * length; place += 2) {
      const Fact fact{Var(batch[place]), batch[place + 1]};
      if (!is_common(fact.var))
        throw std::invalid_argument("a shared clause names an unknown variable");
      clause.push_back(engine_.domains.literal_of(~fact, false));
    }
    engine_.add_clause(clause, std::max(int(most_shared_lbd), 1));
    batch = batch.subspan(1 + 2 * length);
  }
  engine_.domains.work += 60 * count;
  return count;
}
