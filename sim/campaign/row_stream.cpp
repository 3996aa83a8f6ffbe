#include "sim/campaign/row_stream.hpp"

#include <chrono>
#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace steertwin::sim {
namespace {

/// Waking the caller for each row would cost the workers a share of a core.
constexpr std::chrono::milliseconds kHandOverPeriod{50};
/// More than a worker can finish in that period.
constexpr std::uint64_t kRowsAheadPerJob = 4096;

/// Deals out indices, and puts the rows that come back in order.
class Sequencer {
 public:
  struct Batch {
    std::string rows{};
    std::uint64_t count = 0;
  };

  Sequencer(CaseRange range, std::uint64_t most_ahead)
      : end_{range.end}, most_ahead_{most_ahead}, dealt_{range.first}, collected_{range.first} {}

  /// Waits while too many rows are held. Empty once there is nothing more to do.
  std::optional<std::uint64_t> deal(const std::stop_token& stop) {
    std::unique_lock lock{mutex_};
    has_room_.wait(lock, stop, [this] { return dealt_ - collected_ < most_ahead_; });
    if (stop.stop_requested() || failure_ || dealt_ == end_) {
      return std::nullopt;
    }
    return dealt_++;
  }

  void hand_in(std::uint64_t index, std::string row) {
    const std::scoped_lock lock{mutex_};
    held_.emplace(index, std::move(row));
    if (has_all()) {
      is_over_.notify_one();
    }
  }

  void fail(const std::exception_ptr& failure) {
    const std::scoped_lock lock{mutex_};
    failure_ = failure;
    is_over_.notify_one();
  }

  Batch collect() {
    std::unique_lock lock{mutex_};
    is_over_.wait_for(lock, kHandOverPeriod, [this] { return failure_ || has_all(); });
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    Batch batch;
    for (; !held_.empty() && held_.begin()->first == collected_; held_.erase(held_.begin())) {
      batch.rows += held_.begin()->second;
      ++batch.count;
      ++collected_;
    }
    has_room_.notify_all();
    return batch;
  }

 private:
  [[nodiscard]] bool has_all() const { return collected_ + held_.size() == end_; }

  std::uint64_t end_;
  std::uint64_t most_ahead_;
  std::mutex mutex_;
  std::condition_variable_any has_room_;
  std::condition_variable is_over_;
  std::uint64_t dealt_;
  std::uint64_t collected_;
  std::map<std::uint64_t, std::string> held_;
  std::exception_ptr failure_;
};

}  // namespace

void stream_rows(CaseRange range, std::size_t jobs,
                 const std::function<std::string(std::uint64_t)>& row_of, const RowSink& sink) {
  Sequencer sequencer{range, jobs * kRowsAheadPerJob};
  const auto work = [&](const std::stop_token& stop) {
    try {
      while (const std::optional<std::uint64_t> index = sequencer.deal(stop)) {
        sequencer.hand_in(*index, row_of(*index));
      }
    } catch (...) {
      sequencer.fail(std::current_exception());
    }
  };
  // Declared last, so that on any way out they are stopped and joined first.
  std::vector<std::jthread> workers;
  while (workers.size() < std::min<std::uint64_t>(jobs, range.size())) {
    workers.emplace_back(work);
  }

  for (std::uint64_t done = 0; done < range.size();) {
    const Sequencer::Batch batch = sequencer.collect();
    sink(batch.rows, batch.count);
    done += batch.count;
  }
}

}  // namespace steertwin::sim
