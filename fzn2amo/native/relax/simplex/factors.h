// Solves with the basis of the simplex method: sparse LU factors, and one more for each exchange.
//
// The basis has a place for each row. At first a place holds its row's unit vector, which costs
// nothing here, so the work follows the tight rows and not all rows.
#pragma once

#include <cstdint>
#include <span>

#include "relax/simplex/sparse.h"

class Factors {
public:
  explicit Factors(int64_t &work) : work_(work) {}

  // Puts the columns in the places of the tight rows. Gives the place of each, or too few places if
  // the basis is singular.
  std::vector<int> factorise(const std::vector<const Packed *> &columns,
                             const std::vector<bool> &is_tight);
  // Puts a column in a place, given what `solve` has made of it.
  void exchange(int place, const Scattered &image);
  // Whether the exchanges have cost about as much as factorising again would.
  bool is_stale() const { return exchange_work_ > factorising_work_ || exchanges_.size() >= 100; }
  bool is_fresh() const { return exchanges_.size() == 0; }

  void solve(Scattered &vector);
  void solve_transposed(Scattered &vector);

private:
  // Packed vectors in one array, each with a place and a pivot.
  struct Sequence {
    struct Head {
      int place;
      double pivot;
      size_t first, end;
    };
    std::vector<Head> heads;
    Packed entries;

    size_t size() const { return heads.size(); }
    void clear() { heads.clear(), entries.clear(); }
    // Of the entries added since the last.
    void close(int place, double pivot) {
      heads.push_back({place, pivot, heads.empty() ? 0 : heads.back().end, entries.size()});
    }
    std::span<const Nonzero> of(const Head &head) const {
      return {entries.data() + head.first, head.end - head.first};
    }
  };
  class Elimination;

  void push(const Sequence &sequence, const Sequence::Head &head, Scattered &vector);
  void pull(const Sequence &sequence, const Sequence::Head &head, Scattered &vector);

  Sequence lower_, upper_, exchanges_; // by column
  std::vector<Packed> upper_rows_;     // by place
  std::vector<bool> is_tight_;
  int64_t factorising_work_ = 0, exchange_work_ = 0;
  int64_t &work_;
};
