#include "bus/can/ledger.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace steertwin::bus {

[[gnu::noinline]] Ledger::Row Ledger::row_of(const Frame& frame) {
  constexpr std::uint32_t kGoldenRatio = 0x9E37'79B1;
  std::size_t bucket = frame.id * kGoldenRatio >> (32 - kHashBits);
  for (; buckets_[bucket] != kOverflowRow; bucket = (bucket + 1) % kBuckets) {
    const Row row = buckets_[bucket];
    if (rows_[row].id == frame.id && rows_[row].extended == frame.extended) {
      return row;
    }
  }
  return add_row(frame, bucket);
}

Ledger::Row Ledger::add_row(const Frame& frame, std::size_t bucket) {
  if (ids_ == kMaxIds || (frame.extended && extended_ids_ == kMaxExtendedIds)) {
    rows_[kOverflowRow].overflow = true;
    return kOverflowRow;
  }
  if (frame.extended) {
    ++extended_ids_;
  }
  const Row row = ++ids_;
  rows_[row].id = frame.id;
  rows_[row].extended = frame.extended;
  buckets_[bucket] = row;
  return row;
}

Statistics Ledger::total() const {
  Statistics total;
  for (const Statistics& row : std::span{rows_}.first(1U + ids_)) {
    for (const Counter counter :
         {&Statistics::frames_offered, &Statistics::frames_delivered,
          &Statistics::frames_dropped_by_fault, &Statistics::frames_lost_to_full_queue,
          &Statistics::frames_discarded_at_power_off, &Statistics::frames_pending,
          &Statistics::frames_merged, &Statistics::error_frames}) {
      total.*counter += row.*counter;
    }
    total.busy += row.busy;
  }
  return total;
}

std::vector<IdStatistics> Ledger::by_id() const {
  std::vector<IdStatistics> used(rows_.begin() + 1, rows_.begin() + 1 + ids_);
  std::ranges::sort(used, {}, [](const IdStatistics& row) {
    return std::pair{row.extended, row.id};
  });
  if (rows_[kOverflowRow].overflow) {
    used.push_back(rows_[kOverflowRow]);
  }
  return used;
}

}  // namespace steertwin::bus
