// The inverse of the simplex method's kernel, kept up to date through each kind of pivot.
#include <algorithm>
#include <cmath>
#include <utility>

#include "relax/simplex.h"

namespace {

constexpr double kNegligible = 1e-13, kSingular = 1e-9;

} // namespace

void Simplex::subtract(std::vector<double> &from, const std::vector<double> &vector,
                       double factor) {
  if (std::abs(factor) < kNegligible)
    return;
  double *__restrict target = from.data();
  const double *__restrict source = vector.data();
  for (size_t place = 0, size = vector.size(); place < size; ++place)
    target[place] -= factor * source[place];
  work_ += 1 + int64_t(vector.size() / 10);
}

// How far the basic columns must fall to make up for a unit of this one.
std::vector<double> Simplex::image_of(int column) {
  std::vector<double> image(basics_.size());
  for (const auto [row, value] : columns_[column].entries)
    if (rows_[row].place >= 0)
      subtract(image, inverse_[rows_[row].place], -value);
  return image;
}

void Simplex::exchange(Name leaving, Name entering, double slope) {
  const size_t size = basics_.size();
  work_ += int64_t(size);
  if (entering >= 0) {
    std::vector<double> image = image_of(entering);
    if (leaving >= 0) { // one basic column for another
      const int place = std::exchange(columns_[leaving].place, -1);
      for (std::vector<double> &own : inverse_) {
        const double factor = own[place] / image[place];
        subtract(own, image, factor);
        own[place] = factor;
      }
      columns_[basics_[place] = entering].place = place;
      return;
    }
    // The kernel grows by a row and a column.
    image.push_back(-1);
    for (size_t tight = 0; tight < size; ++tight) {
      inverse_[tight].push_back(0);
      subtract(inverse_[tight], image, -row_slopes_[tight] / slope);
    }
    for (double &value : image)
      value /= -slope;
    inverse_.push_back(std::move(image));
    columns_[entering].place = rows_[~leaving].place = int(size);
    basics_.push_back(entering);
    tights_.push_back(~leaving);
    return;
  }

  const size_t freed = size_t(std::exchange(rows_[~entering].place, -1));
  for (size_t tight = 0; tight < size; ++tight)
    if (tight != freed)
      subtract(inverse_[tight], inverse_[freed], row_slopes_[tight] / slope);
  if (leaving < 0) { // one tight row for another
    for (double &value : inverse_[freed])
      value /= slope;
    rows_[tights_[freed] = ~leaving].place = int(freed);
    return;
  }
  // The kernel shrinks.
  auto remove = [](auto &items, size_t place) {
    std::swap(items[place], items.back());
    items.pop_back();
  };
  const size_t place = size_t(std::exchange(columns_[leaving].place, -1));
  remove(inverse_, freed);
  remove(tights_, freed);
  remove(basics_, place);
  for (std::vector<double> &own : inverse_)
    remove(own, place);
  if (freed < tights_.size())
    rows_[tights_[freed]].place = int(freed);
  if (place < basics_.size())
    columns_[basics_[place]].place = int(place);
}

// Gauss and Jordan's elimination, with partial pivoting. False if the kernel is singular.
bool Simplex::invert() {
  const size_t size = basics_.size();
  std::vector<std::vector<double>> matrix(size, std::vector<double>(size));
  for (size_t place = 0; place < size; ++place) {
    for (const auto [row, value] : columns_[basics_[place]].entries)
      if (rows_[row].place >= 0)
        matrix[place][rows_[row].place] = value;
    inverse_[place].assign(size, 0);
    inverse_[place][place] = 1;
  }
  work_ += int64_t(size * size);
  for (size_t step = 0; step < size; ++step) {
    size_t best = step;
    for (size_t other = step; other < size; ++other)
      if (std::abs(matrix[other][step]) > std::abs(matrix[best][step]))
        best = other;
    const double pivot = matrix[best][step];
    if (std::abs(pivot) < kSingular)
      return false;
    for (auto *own : {&matrix, &inverse_}) {
      std::swap((*own)[step], (*own)[best]);
      for (double &value : (*own)[step])
        value /= pivot;
    }
    for (size_t other = 0; other < size; ++other)
      if (const double factor = matrix[other][step]; other != step) {
        subtract(matrix[other], matrix[step], factor);
        subtract(inverse_[other], inverse_[step], factor);
      }
  }
  return true;
}

void Simplex::refactor() {
  if (!invert()) { // start again with no tight row
    for (auto *lines : {&columns_, &rows_})
      for (Line &own : *lines)
        own.place = -1;
    basics_.clear();
    tights_.clear();
    inverse_.clear();
  }
  for (size_t column = 0; column < columns_.size(); ++column)
    columns_[column].reduced_cost = costs_[column];
  for (Line &row : rows_) {
    row.value = row.reduced_cost = 0;
    for (size_t place = 0; row.place >= 0 && place < basics_.size(); ++place)
      row.reduced_cost += costs_[basics_[place]] * inverse_[row.place][place];
    for (const auto [column, value] : row.entries) {
      row.value += value * columns_[column].value;
      columns_[column].reduced_cost -= row.reduced_cost * value;
    }
    work_ += int64_t(row.entries.size());
  }
  objective_ = 0;
  for (size_t column = 0; column < columns_.size(); ++column)
    objective_ += costs_[column] * columns_[column].value;
  for (size_t column = 0; column < columns_.size(); ++column)
    set_bounds(int(column), columns_[column].low, columns_[column].high);
}
