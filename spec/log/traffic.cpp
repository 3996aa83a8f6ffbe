#include "spec/log/traffic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spec/evidence/module_status.hpp"
#include "spec/oscc/protocol.hpp"
#include "spec/verdict.hpp"

namespace steertwin::spec::log {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kSenders = bus::kModules.size();
constexpr std::size_t kUlcSender = 1;
constexpr std::string_view kUlcSuffix = " (ULC)";
/// A longer gap is a pause of the sender's or of the logger's.
constexpr std::int64_t kMostMissingInRow = 10;
/// Fewer intervals say too little of a period.
constexpr std::uint64_t kTellingIntervals = 20;
/// Fewer, of all reports together, say too little of the logger.
constexpr std::uint64_t kTellingReports = 100;
constexpr double kPeriodTolerance = 0.02;
/// What the released oscc_v1_1 makes of 50 Hz.
constexpr double kReleasedOsccPeriodMs = 16.384;

/// Counts intervals in steps of 2%, from 0.1 ms to about two minutes.
class Histogram {
 public:
  void add(bus::Time interval) {
    const double octaves = std::log2(std::max(bus::to_milliseconds(interval) / kShortestMs, 1.0));
    ++counts_.at(std::min(static_cast<std::size_t>(octaves * kPerOctave), counts_.size() - 1));
  }

  /// The stated period if enough intervals are near it, and otherwise their median.
  [[nodiscard]] bus::Time beat(bus::Time stated) const {
    const std::uint64_t total = std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
    std::uint64_t near_stated = 0;
    std::uint64_t shorter = 0;
    bus::Time median{};
    for (std::size_t bin = 0; bin < counts_.size(); ++bin) {
      const double middle_ms =
          kShortestMs * std::exp2((static_cast<double>(bin) + 0.5) / kPerOctave);
      const bus::Time middle = bus::from_seconds(middle_ms / 1000);
      near_stated += std::chrono::abs(middle - stated) < stated * 2 / 5 ? counts_[bin] : 0;
      median = 2 * shorter < total ? middle : median;
      shorter += counts_[bin];
    }
    return 4 * near_stated > total ? stated : median;
  }

 private:
  static constexpr double kShortestMs = 0.1;
  static constexpr std::size_t kPerOctave = 32;

  std::array<std::uint64_t, 20 * kPerOctave> counts_{};
};

/// Of the deviations from the beat, which are small, so that their squares add up precisely.
struct Sums {
  double deviations_ms = 0;
  double squares_ms2 = 0;
  bus::Time shortest = bus::kNever;
  bus::Time longest{};
};

bool is_pedal_command(const bus::Message& message) {
  return message.name == "BrakeCommand" || message.name == "ThrottleCommand";
}

bool goes_by_one_clock(const Stream& stream) {
  return stream.is_report() && !stream.message->on_event && !stream.message->module_code;
}

std::string name_of(const bus::Message& message, std::size_t sender) {
  if (message.module_code) {
    return fmt::format("{} ({})", message.name, bus::name_of(bus::kModules.at(sender)));
  }
  return fmt::format("{}{}", message.name, sender == kUlcSender ? kUlcSuffix : "");
}

}  // namespace

Traffic::Traffic(const Recording& recording) : platform_{recording.platform()} {
  for (const bus::Message& message : bus::messages_of(platform_)) {
    message_by_id_.at(message.id) = static_cast<std::uint8_t>(streams_.size() / kSenders);
    for (std::size_t sender = 0; sender < kSenders; ++sender) {
      streams_.push_back({.message = &message, .name = name_of(message, sender)});
    }
    from_ulc_bit_ |= is_pedal_command(message) ? mask_of(message, "RES1") : 0;
  }
  find_beats(recording);
  measure(recording);
}

std::optional<std::size_t> Traffic::stream_of(const bus::Frame& frame) const {
  const std::size_t first = message_by_id_.at(frame.id) * kSenders;
  const bus::Message& message = *streams_[first].message;
  const bool needs_magic = bus::is_oscc(platform_) && message.sender != bus::Sender::gateway;
  if (frame.size() < message.dlc || (needs_magic && !oscc::has_magic(frame))) {
    return std::nullopt;
  }
  if (message.module_code) {
    const std::optional<bus::Module> module = message.module_in(frame.payload);
    return module ? std::optional{first + bus::index_of(*module)} : std::nullopt;
  }
  const bool from_ulc = (frame.payload & from_ulc_bit_) != 0 && is_pedal_command(message);
  return first + (from_ulc ? kUlcSender : 0);
}

template <class Visitor>
void Traffic::for_each_interval(const Recording& recording, Visitor visit) const {
  std::vector<std::optional<bus::Time>> last(streams_.size());
  recording.replay([&](const Entry& entry) {
    if (const std::optional<std::size_t> stream = stream_of(entry.frame)) {
      const std::optional<bus::Time> before = std::exchange(last[*stream], entry.time);
      visit(*stream, before ? std::optional{entry.time - *before} : std::nullopt);
    }
  });
}

void Traffic::find_beats(const Recording& recording) {
  std::vector<Histogram> histograms(streams_.size());
  for_each_interval(recording, [&](std::size_t stream, std::optional<bus::Time> interval) {
    ++streams_[stream].frames;
    if (interval) {
      histograms[stream].add(*interval);
    }
  });
  for (std::size_t index = 0; index < streams_.size(); ++index) {
    Stream& stream = streams_[index];
    if (stream.frames > 0 && stream.message->period > 0ns) {
      const bool too_few =
          stream.frames == 1 || (stream.is_report() && stream.frames <= kTellingIntervals);
      stream.beat =
          too_few ? stream.message->period : histograms[index].beat(stream.message->period);
    }
  }
}

void Traffic::measure(const Recording& recording) {
  std::vector<Sums> all_sums(streams_.size());
  for_each_interval(recording, [&](std::size_t index, std::optional<bus::Time> interval) {
    Stream& stream = streams_[index];
    stream.longest_gap = std::max(stream.longest_gap, interval.value_or(0ns));
    if (!interval || stream.beat == 0ns) {
      return;
    }
    const std::int64_t beats = (*interval + stream.beat / 2) / stream.beat;
    if (beats == 1) {
      Sums& sums = all_sums[index];
      const double deviation_ms = bus::to_milliseconds(*interval - stream.beat);
      ++stream.regular;
      sums = {.deviations_ms = sums.deviations_ms + deviation_ms,
              .squares_ms2 = sums.squares_ms2 + deviation_ms * deviation_ms,
              .shortest = std::min(sums.shortest, *interval),
              .longest = std::max(sums.longest, *interval)};
    } else if (beats > 1 && beats - 1 <= kMostMissingInRow) {
      stream.missing += static_cast<std::uint64_t>(beats - 1);
    }
  });

  for (std::size_t index = 0; index < streams_.size(); ++index) {
    Stream& stream = streams_[index];
    if (stream.regular > 0) {
      const Sums& sums = all_sums[index];
      const auto count = static_cast<double>(stream.regular);
      const double mean_ms = sums.deviations_ms / count;
      stream.period_ms = bus::to_milliseconds(stream.beat) + mean_ms;
      stream.jitter_ms = std::sqrt(std::max(sums.squares_ms2 / count - mean_ms * mean_ms, 0.0));
      stream.spread_ms = bus::to_milliseconds(sums.longest - sums.shortest);
    }
  }
}

bus::Time Traffic::stamp_jitter() const {
  constexpr double kLeastMs = 0.5;
  constexpr double kAssumedMs = 2;
  constexpr double kMostMs = 3;
  double spread_ms = 0;
  for (const Stream& stream : streams_) {
    if (goes_by_one_clock(stream)) {
      spread_ms = std::max(spread_ms, stream.spread_ms);
    }
  }
  // Errors of either sign at both ends of an interval can spread it over four times the jitter.
  const double least_ms = report_intervals() < kTellingReports ? kAssumedMs : kLeastMs;
  return std::chrono::ceil<std::chrono::duration<std::int64_t, std::ratio<1, 10'000>>>(
      bus::from_seconds(std::clamp(spread_ms / 3, least_ms, kMostMs) / 1000));
}

std::uint64_t Traffic::missing_reports() const {
  std::uint64_t missing = 0;
  for (const Stream& stream : streams_) {
    missing += goes_by_one_clock(stream) ? stream.missing : 0;
  }
  return missing;
}

bool Traffic::may_be_lossy(const Allowances& allowances) const {
  return is_lossy(allowances) ||
         (allowances.lost_frames > 0 && report_intervals() < kTellingReports);
}

std::uint64_t Traffic::report_intervals() const {
  std::uint64_t intervals = 0;
  for (const Stream& stream : streams_) {
    intervals += goes_by_one_clock(stream) ? stream.regular : 0;
  }
  return intervals;
}

bool Traffic::has_frames_of(std::string_view message) const {
  return std::ranges::any_of(streams_, [message](const Stream& stream) {
    return stream.frames > 0 && stream.message->name == message;
  });
}

bool Traffic::has_host() const {
  return std::ranges::any_of(streams_, [](const Stream& stream) {
    return stream.frames > 0 && stream.message->sender == bus::Sender::host &&
           !stream.name.ends_with(kUlcSuffix);
  });
}

Check Traffic::period_check(const Allowances& allowances) const {
  Verdict verdict{bus::is_oscc(platform_) ? Requirement::oscc_report : Requirement::report_period,
                  "Each report keeps its period", "ms"};
  for (std::size_t index = 0; index < streams_.size(); ++index) {
    const Stream& stream = streams_[index];
    if (!stream.is_report() || stream.message->on_event || stream.regular < kTellingIntervals) {
      continue;
    }
    const double stated_ms = bus::to_milliseconds(stream.message->period);
    const double allowed_ms = stated_ms * (kPeriodTolerance + allowances.drift_ppm / 1e6) +
                              3 * stream.jitter_ms / std::sqrt(static_cast<double>(stream.regular));
    const bool as_released = platform_ == bus::Platform::oscc_v1_1 &&
                             std::abs(stream.period_ms - kReleasedOsccPeriodMs) <= allowed_ms;
    const bool of_steering =
        stream.message->module == bus::Module::steering && index % kSenders == 0;
    const Occasion occasion{0ns, of_steering && !as_released ? Basis::one_frame : Basis::filled_in};
    verdict.require_margin(occasion, allowed_ms - std::abs(stream.period_ms - stated_ms), [&] {
      return fmt::format("{} comes every {:.3f} ms, not every {} ms{}", stream.name,
                         stream.period_ms, stated_ms,
                         as_released ? ", as from the released firmware" : "");
    });
    if (allowances.lost_frames == 0 && goes_by_one_clock(stream) && stream.missing > 0) {
      verdict.fail(occasion, [&] {
        return fmt::format("{} of the frames of {} are missing from a log that loses none",
                           stream.missing, stream.name);
      });
    }
  }
  return verdict.check();
}

}  // namespace steertwin::spec::log
