#include "engine/search/exchange.h"
#include "parameters.h"

static const int64_t &most_shared_lbd = parameter("search.most_shared_lbd");

#include <sys/mman.h>

Board::Board(int workers) {
  void *memory = mmap(nullptr, size_t(workers) * sizeof(Ring), PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    throw std::bad_alloc();
  rings = {static_cast<Ring *>(memory), size_t(workers)};
}

Board::~Board() { munmap(rings.data(), rings.size_bytes()); }

Exchange::Exchange(Engine &engine, Board &board, int worker, Var cost)
    : engine_(engine), board_(board), worker_(size_t(worker)), cost_(cost),
      booleans_(engine.domains.boolean_count()), integers_(engine.domains.integer_count()),
      read_(board.rings.size()) {
  if (worker_ >= board.rings.size())
    throw std::out_of_range("the board has no ring for this worker");
  engine.exchange = this;
}

void Exchange::send(std::span<const Lit> clause, int glue) {
  if (clause.size() > Board::kLongest || glue > most_shared_lbd)
    return;
  Board::Note note{1, {{cost_ ^ 1, engine_.domains.root_lb(cost_ ^ 1)}}};
  for (Lit lit : clause) {
    const auto [bound, var, _] = engine_.domains.meaning(lit ^ 1);
    if (is_integer(var) ? integer_index(var) >= integers_ : var >> 1 >= booleans_)
      return;
    note.facts[note.size++] = {var, bound};
  }
  Board::Ring &ring = board_.rings[worker_];
  const size_t written = ring.written.load(std::memory_order_relaxed);
  std::atomic_thread_fence(std::memory_order_release);
  ring.notes[written % Board::kRingSize] = note;
  ring.written.store(written + 1, std::memory_order_release);
}

int64_t Exchange::receive() {
  int64_t count = 0;
  std::vector<Lit> clause;
  for (size_t sender = 0; sender < read_.size(); ++sender) {
    const Board::Ring &ring = board_.rings[sender];
    const size_t written = sender == worker_ ? 0 : ring.written.load(std::memory_order_acquire);
    for (size_t &next = read_[sender]; next < written && engine_.is_consistent; ++next) {
      const Board::Note note = ring.notes[next % Board::kRingSize];
      // The sender may have come round, and written over the note while it was copied.
      std::atomic_thread_fence(std::memory_order_acquire);
      if (ring.written.load(std::memory_order_relaxed) - next >= Board::kRingSize)
        continue;
      engine_.rewind();
      clause.clear();
      for (Fact fact : std::span(note.facts, note.size))
        clause.push_back(engine_.domains.literal_of(~fact, false));
      engine_.add_clause(clause, int(most_shared_lbd));
      ++count;
    }
  }
  engine_.domains.work += 60 * count;
  return count;
}
