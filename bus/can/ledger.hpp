#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "bus/frame.hpp"

namespace steertwin::bus {

/// At any instant, offered = delivered + dropped + lost + discarded + pending.
struct Statistics {
  /// Every submission, duplicate and babbled frame.
  std::uint64_t frames_offered = 0;
  /// Identical frames that merge on the wire each count.
  std::uint64_t frames_delivered = 0;
  std::uint64_t frames_dropped_by_fault = 0;
  std::uint64_t frames_lost_to_full_queue = 0;
  /// Also those submitted to a node that is off.
  std::uint64_t frames_discarded_at_power_off = 0;
  /// Queued, on the wire or held by a delay.
  std::uint64_t frames_pending = 0;
  /// Of the delivered, those that shared another's place on the wire and so gave no `Delivery`.
  std::uint64_t frames_merged = 0;
  /// Attempts on the shared wire that delivered nothing.
  std::uint64_t error_frames = 0;
  /// Of finished frames and error frames, with their intermissions.
  Time busy{};
};

struct IdStatistics : Statistics {
  std::uint32_t id = 0;
  bool extended = false;
  /// This entry lumps together the ids that found no room, and `id` means nothing.
  bool overflow = false;
  /// From submission to the end of the frame.
  Time worst_latency{};
};

/// Keeps the statistics of a bus, in total and by id, in fixed memory.
class Ledger {
 public:
  using Row = std::uint16_t;
  using Counter = std::uint64_t Statistics::*;

  static constexpr std::size_t kMaxIds = 512;
  /// So that a flood of extended ids leaves room for standard ones.
  static constexpr std::size_t kMaxExtendedIds = 256;

  /// Adds one for an id that has none.
  Row row_of(const Frame& frame);

  /// Counts a frame as offered and pending.
  void offer(Row row) {
    count(row, &Statistics::frames_offered);
    count(row, &Statistics::frames_pending);
  }

  /// Moves a pending frame to the count of its fate.
  void close(Row row, Counter fate) {
    count(row, fate);
    --rows_[row].frames_pending;
  }

  void deliver(Row row, Time latency) {
    close(row, &Statistics::frames_delivered);
    if (latency > rows_[row].worst_latency) {
      rows_[row].worst_latency = latency;
    }
  }

  void count(Row row, Counter counter) { ++(rows_[row].*counter); }
  void count_error_frame(Row row) {
    count(row, &Statistics::error_frames);
    ++error_frames_;
  }

  void occupy(Row row, Time span) { rows_[row].busy += span; }

  [[nodiscard]] std::uint64_t error_frames() const { return error_frames_; }
  /// Adds up the rows.
  [[nodiscard]] Statistics total() const;
  [[nodiscard]] std::vector<IdStatistics> by_id() const;

 private:
  static constexpr Row kOverflowRow = 0;
  static constexpr unsigned kHashBits = 10;
  static constexpr std::size_t kBuckets = std::size_t{1} << kHashBits;
  static_assert(kBuckets > kMaxIds, "a search ends at an empty bucket");

  Row add_row(const Frame& frame, std::size_t bucket);

  std::uint64_t error_frames_ = 0;
  std::vector<IdStatistics> rows_ = std::vector<IdStatistics>(kMaxIds + 1);
  std::array<Row, kBuckets> buckets_{};
  Row ids_ = 0;
  Row extended_ids_ = 0;
};

}  // namespace steertwin::bus
