// The best of many places, kept up to date as their ranks change: a tournament tree.
#pragma once

#include <limits>
#include <utility>
#include <vector>

class Ranking {
public:
  // The least rank wins, and among equals the first place.
  using Rank = std::pair<double, double>;
  static constexpr Rank kLast{std::numeric_limits<double>::infinity(), 0};

  template <class RankOf> void rebuild(int size, RankOf rank_of) {
    ranks_.resize(size_t(size));
    winners_.resize(2 * size_t(size));
    for (int place = 0; place < size; ++place) {
      ranks_[place] = rank_of(place);
      winners_[size + place] = place;
    }
    for (int match = size - 1; match > 0; --match)
      play(match);
  }

  void update(int place, Rank rank) {
    if (std::exchange(ranks_[place], rank) == rank)
      return;
    for (int match = (int(ranks_.size()) + place) / 2; match > 0; match /= 2)
      play(match);
  }

  int best() const { return winners_[1]; }

private:
  void play(int match) {
    const int left = winners_[2 * match], right = winners_[2 * match + 1];
    winners_[match] =
        std::pair(ranks_[left], left) < std::pair(ranks_[right], right) ? left : right;
  }

  std::vector<Rank> ranks_;
  std::vector<int> winners_;
};
