#include "encode/binary.h"

#include <algorithm>

namespace {

struct Digits {
  Literal sum, carry;
};

// The third input may be a constant, which makes this a half adder.
Digits full_adder(Cnf &cnf, Literal a, Literal b, Literal c) {
  const Literal sum = cnf.fresh(), carry = cnf.fresh();
  for (int s : {1, -1}) {
    cnf.add({-s * a, -s * b, s * carry});
    cnf.add({-s * a, -s * c, s * carry});
    cnf.add({-s * b, -s * c, s * carry});
    cnf.add({-s * a, -s * b, -s * c, s * sum});
    // Going through the carry takes as many clauses as the parity, and propagates more.
    for (Literal input : {a, b, c})
      cnf.add({-s * input, s * carry, s * sum});
  }
  return {sum, carry};
}

} // namespace

Literals add_columns(Cnf &cnf, std::vector<Literals> columns) {
  Literals bits;
  for (size_t position = 0; position < columns.size(); ++position) {
    Literals column = std::move(columns[position]), carries;
    std::erase_if(column, [&](Literal literal) { return cnf.value(literal) < 0; });
    size_t next = 0;
    while (column.size() - next > 1) {
      const bool is_half = column.size() - next == 2;
      const Literal a = column[next], b = column[next + 1], c = is_half ? kFalse : column[next + 2];
      next += is_half ? 2 : 3;
      const bool adds_one = is_half && (a == kTrue || b == kTrue);
      const Literal other = a == kTrue ? b : a;
      const Digits digits = adds_one ? Digits{-other, other} : full_adder(cnf, a, b, c);
      column.push_back(digits.sum);
      carries.push_back(digits.carry);
    }
    bits.push_back(next < column.size() ? column[next] : kFalse);
    if (!carries.empty()) {
      columns.resize(std::max(columns.size(), position + 2));
      columns[position + 1].insert(columns[position + 1].end(), carries.begin(), carries.end());
    }
  }
  return bits;
}

void post_at_most(Cnf &cnf, Literals left, Literals right, Literal guard) {
  const size_t width = std::max(left.size(), right.size());
  left.resize(width, kFalse);
  right.resize(width, kFalse);
  Literals decided{-guard}; // one of these holds, or the higher bits have not put left below right
  for (size_t i = width; i-- > 0;) {
    auto add = [&](Literal a, Literal b) {
      decided.insert(decided.end(), {a, b});
      cnf.add(decided);
      decided.resize(decided.size() - 2);
    };
    add(-left[i], right[i]);
    if (cnf.value(left[i]) < 0 && cnf.value(right[i]) > 0)
      return;
    if (cnf.value(left[i]) > 0 || cnf.value(right[i]) < 0 || i == 0)
      continue;
    if (cnf.value(left[i]) || cnf.value(right[i])) {
      decided.push_back(cnf.value(left[i]) ? right[i] : -left[i]);
      continue;
    }
    const Literal tied = cnf.fresh();
    add(-left[i], tied);
    add(right[i], tied);
    decided = {-tied};
  }
}

void channel(Cnf &cnf, const Weights &values, const Literals &thresholds, const Literals &bits) {
  for (size_t position = 0; position < bits.size(); ++position) {
    auto bit_of = [&](size_t i) { return position < 63 && (values[i] >> position & 1); };
    for (size_t first = 0, last = 0; first < values.size(); first = ++last) {
      while (last + 1 < values.size() && bit_of(last + 1) == bit_of(first))
        ++last;
      cnf.add({first ? thresholds[first - 1] : kFalse,
               last + 1 < values.size() ? -thresholds[last] : kFalse,
               bit_of(first) ? bits[position] : -bits[position]});
    }
  }
}
