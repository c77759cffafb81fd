// First in, first out, without the allocations of a deque.
#pragma once

#include <vector>

template <class Item> class Queue {
public:
  bool empty() const { return head_ == items_.size(); }
  void push(Item item) { items_.push_back(item); }
  Item pop() {
    const Item item = items_[head_++];
    if (empty()) {
      items_.clear();
      head_ = 0;
    }
    return item;
  }

private:
  std::vector<Item> items_;
  size_t head_ = 0;
};
