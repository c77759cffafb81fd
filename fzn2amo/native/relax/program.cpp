#include "relax/program.h"

void Row::tidy() {
  std::ranges::sort(entries, {}, &Entry::column);
  size_t size = 0;
  for (const Entry entry : entries)
    if (size && entries[size - 1].column == entry.column)
      entries[size - 1].weight += entry.weight;
    else
      entries[size++] = entry;
  entries.resize(size);
  std::erase_if(entries, [](Entry entry) { return entry.weight == 0; });
}

double Program::excess(const Row &row) const {
  double total = -double(row.limit);
  for (const auto [column, weight] : row.entries)
    total += double(weight) * columns[column].value;
  return total;
}

double Program::efficacy(const Row &row) const {
  double norm = 1e-9;
  for (const auto [column, weight] : row.entries)
    norm += double(weight) * double(weight);
  return excess(row) / std::sqrt(norm);
}

double Program::magnitude(const Row &row) const {
  double total = std::abs(double(row.limit));
  for (const auto [column, weight] : row.entries)
    total += std::abs(double(weight)) * columns[column].reach();
  return total;
}

int64_t Program::highest(const Row &row) const {
  int64_t total = 0;
  for (const auto [column, weight] : row.entries)
    total += weight * (weight > 0 ? columns[column].root_high : columns[column].root_low);
  return total;
}

void Program::drop_fixed(Row &row) const {
  std::erase_if(row.entries, [&](Row::Entry entry) {
    const Column &column = columns[entry.column];
    row.limit -= column.is_fixed() ? entry.weight * column.root_low : 0;
    return column.is_fixed();
  });
}
