#include "relax/simplex/factors.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace {

constexpr double kNegligible = 1e-13, kSingular = 1e-9;
// A pivot is at least this share of the largest entry in its column.
constexpr double kStable = 0.1;

} // namespace

// Gauss's elimination on the tight rows. Short columns and short rows go first, to keep it sparse.
class Factors::Elimination {
public:
  Elimination(Factors &factors, const std::vector<const Packed *> &columns)
      : factors_(factors), rows_(factors.is_tight_.size()), holders_(columns.size()),
        uppers_(columns.size()), open_(columns.size()), places_(columns.size(), -1),
        slots_(columns.size(), -1) {
    for (int column = 0; column < int(columns.size()); ++column) {
      for (const auto [row, value] : *columns[column])
        if (factors.is_tight_[row]) {
          rows_[row].push_back({column, value});
          holders_[column].push_back(row);
        } else {
          uppers_[column].push_back({row, value});
        }
      factors.work_ += 20 + 2 * int64_t(columns[column]->size());
      if (holders_[column].size() == 1)
        easy_.push_back(column);
    }
    for (const Packed &row : rows_)
      if (row.size() == 1)
        easy_.push_back(row[0].index);
    std::iota(open_.begin(), open_.end(), 0);
  }

  std::vector<int> run() {
    for (size_t step = 0; step < places_.size(); ++step)
      if (!eliminate(next_column()))
        return {};
    return places_;
  }

private:
  int next_column() {
    for (; !easy_.empty(); easy_.pop_back())
      if (places_[easy_.back()] < 0)
        return easy_.back();
    std::erase_if(open_, [&](int column) { return places_[column] >= 0; });
    factors_.work_ += int64_t(open_.size() / 3);
    return std::ranges::min(open_, {}, [&](int column) { return holders_[column].size(); });
  }

  // Takes the column out of the rows that are left.
  Packed extract(int column) {
    Packed entries;
    for (int row : holders_[column]) {
      Nonzero &entry = *std::ranges::find(rows_[row], column, &Nonzero::index);
      entries.push_back({row, entry.value});
      entry = rows_[row].back();
      rows_[row].pop_back();
      factors_.work_ += 3 + int64_t(rows_[row].size() / 8);
    }
    return entries;
  }

  bool eliminate(int column) {
    const Packed entries = extract(column);
    double largest = 0;
    for (const Nonzero &entry : entries)
      largest = std::max(largest, std::abs(entry.value));
    if (largest < kSingular)
      return false;
    const auto [place, pivot] = std::ranges::min(entries, {}, [&](Nonzero entry) {
      return std::pair(std::abs(entry.value) < kStable * largest, rows_[entry.index].size());
    });
    places_[column] = place;
    for (const auto [other, value] : rows_[place]) {
      std::erase(holders_[other], place);
      uppers_[other].push_back({place, value});
      factors_.work_ += 3 + int64_t(holders_[other].size() / 8);
    }
    for (const auto [row, value] : entries)
      if (row != place) {
        factors_.lower_.entries.push_back({row, value / pivot});
        subtract(row, rows_[place], value / pivot);
      }
    for (const Nonzero &entry : rows_[place])
      if (holders_[entry.index].size() == 1)
        easy_.push_back(entry.index);
    if (entries.size() > 1)
      factors_.lower_.close(place, 1);
    for (const auto [row, value] : uppers_[column]) {
      factors_.upper_.entries.push_back({row, value});
      factors_.upper_rows_[row].push_back({place, value});
    }
    factors_.upper_.close(place, pivot);
    return true;
  }

  void subtract(int row, const Packed &source, double factor) {
    Packed &target = rows_[row];
    if (!source.empty()) {
      for (int slot = 0; slot < int(target.size()); ++slot)
        slots_[target[slot].index] = slot;
      for (const auto [column, value] : source)
        if (slots_[column] >= 0) {
          target[slots_[column]].value -= factor * value;
        } else {
          target.push_back({column, -factor * value});
          holders_[column].push_back(row);
        }
      for (const Nonzero &entry : target)
        slots_[entry.index] = -1;
      factors_.work_ += int64_t(target.size() + source.size()) / 4;
    }
    if (target.size() == 1)
      easy_.push_back(target[0].index);
  }

  Factors &factors_;
  std::vector<Packed> rows_;
  std::vector<std::vector<int>> holders_; // by column: the rows left that have it
  std::vector<Packed> uppers_;            // by column: its entries in the other rows
  std::vector<int> open_, easy_, places_, slots_;
};

std::vector<int> Factors::factorise(const std::vector<const Packed *> &columns,
                                    const std::vector<bool> &is_tight) {
  const int64_t start = work_;
  for (Sequence *sequence : {&lower_, &upper_, &exchanges_})
    sequence->clear();
  is_tight_ = is_tight;
  upper_rows_.resize(is_tight.size());
  for (Packed &row : upper_rows_)
    row.clear();
  std::vector<int> places = Elimination(*this, columns).run();
  work_ += 50 + 2 * int64_t(is_tight.size());
  factorising_work_ = work_ - start;
  exchange_work_ = 0;
  return places;
}

void Factors::exchange(int place, const Scattered &image) {
  for (int index : image.indices())
    if (index != place && std::abs(image[index]) > kNegligible)
      exchanges_.entries.push_back({index, image[index]});
  exchanges_.close(place, image[place]);
  work_ += int64_t(image.indices().size() / 3);
}

void Factors::push(const Sequence &sequence, const Sequence::Head &head, Scattered &vector) {
  if (std::abs(vector[head.place]) <= kNegligible)
    return;
  const double value = vector[head.place] / head.pivot;
  vector.set(head.place, value);
  vector.add(sequence.of(head), -value);
  work_ += 1 + int64_t(head.end - head.first) / 4;
}

void Factors::pull(const Sequence &sequence, const Sequence::Head &head, Scattered &vector) {
  double total = vector[head.place];
  for (const auto [index, value] : sequence.of(head))
    total -= value * vector[index];
  if (std::abs(total) > kNegligible || vector[head.place] != 0)
    vector.set(head.place, total / head.pivot);
}

void Factors::solve(Scattered &vector) {
  for (const Sequence::Head &head : lower_.heads)
    push(lower_, head, vector);
  for (auto head = upper_.heads.rbegin(); head != upper_.heads.rend(); ++head)
    push(upper_, *head, vector);
  const int64_t start = work_;
  for (const Sequence::Head &head : exchanges_.heads)
    push(exchanges_, head, vector);
  exchange_work_ += work_ - start;
  work_ += 2 + int64_t(lower_.size() + upper_.size() + exchanges_.size()) / 6;
}

void Factors::solve_transposed(Scattered &vector) {
  for (auto head = exchanges_.heads.rbegin(); head != exchanges_.heads.rend(); ++head)
    pull(exchanges_, *head, vector);
  auto push_row = [&](int place) {
    vector.add(upper_rows_[place], -vector[place]);
    work_ += 1 + int64_t(upper_rows_[place].size() / 4);
  };
  // Pushing lists more places, but only tight ones.
  for (size_t position = 0, count = vector.indices().size(); position < count; ++position)
    if (const int place = vector.indices()[position]; !is_tight_[place])
      push_row(place);
  for (const Sequence::Head &head : upper_.heads)
    if (std::abs(vector[head.place]) > kNegligible) {
      vector.set(head.place, vector[head.place] / head.pivot);
      push_row(head.place);
    }
  for (auto head = lower_.heads.rbegin(); head != lower_.heads.rend(); ++head)
    pull(lower_, *head, vector);
  exchange_work_ += int64_t(exchanges_.entries.size() / 8);
  work_ += 2 + int64_t(exchanges_.entries.size() + lower_.entries.size() + upper_.size()) / 8;
}
