// Short learned clauses, shared between workers that were forked from one engine.
//
// A clause travels as facts that cannot all hold, since each worker numbers its new literals in its
// own way. The sender's bound on the cost is one of those facts, so the clause holds for everyone.
#pragma once

#include <atomic>

#include "engine/engine.h"

// Memory that stays shared after a fork, with a ring for each worker to write.
class Board {
public:
  static constexpr size_t kLongest = 10, kRingSize = 1 << 13;
  struct Note {
    size_t size;
    Fact facts[kLongest + 1];
  };
  struct Ring {
    std::atomic<size_t> written;
    Note notes[kRingSize];
  };

  explicit Board(int workers);
  Board(const Board &) = delete;
  ~Board();

  std::span<Ring> rings;
};

class Exchange {
public:
  // Right after the fork: only the variables that exist by now mean the same to all. The cost is
  // the variable that the search lowers, or a constant.
  Exchange(Engine &engine, Board &board, int worker, Var cost);
  ~Exchange() { engine_.exchange = nullptr; }

  void send(std::span<const Lit> clause, int glue);
  // Adds what the others have sent since the last call, and gives the number of clauses.
  int64_t receive();

private:
  Engine &engine_;
  Board &board_;
  const size_t worker_;
  const Var cost_;
  const int booleans_, integers_;
  std::vector<size_t> read_; // by ring
};
