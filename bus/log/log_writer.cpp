#include "bus/log/log_writer.hpp"

#include <fmt/core.h>

#include <array>
#include <ctime>

#include "bus/frame_text.hpp"
#include "bus/log/formats/words.hpp"
#include "bus/log/limits.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;
using std::chrono::microseconds;
using std::chrono::seconds;

/// The N of "canN" that a channel stands for. Vector and PEAK count from 1, the others from 0.
std::optional<std::uint32_t> bus_number(const LogReader& source, std::size_t channel) {
  const std::string_view name = source.channel_name(channel);
  const std::optional<std::uint32_t> number =
      number_in(name.substr(name.find_last_not_of("0123456789") + 1));
  const LogFormat format = source.format();
  const std::uint32_t first =
      format == LogFormat::candump || format == LogFormat::savvycan_csv ? 0 : 1;
  constexpr std::uint32_t kHighest = 0xFFFE;
  if (!number || *number < first || *number - first > kHighest) {
    return std::nullopt;
  }
  return *number - first;
}

/// What candump and ASC share: channels by name, and stamps to the microsecond.
class TextWriter : public LogWriter {
 public:
  explicit TextWriter(const LogReader& source) : source_{&source} {}

  [[nodiscard]] std::vector<std::string> changes() const override {
    std::string renamed;
    for (std::size_t channel = 0; channel < names_.size(); ++channel) {
      if (names_[channel] != source_->channel_name(channel)) {
        renamed += fmt::format("{}{} is now {}", renamed.empty() ? "channel " : ", ",
                               source_->channel_name(channel), names_[channel]);
      }
    }
    std::vector<std::string> changes;
    if (!renamed.empty()) {
      changes.push_back(renamed);
    }
    if (rounded_ > 0) {
      changes.push_back(fmt::format("rounded {} to the microsecond", counted(rounded_, "stamp")));
    }
    return changes;
  }

 protected:
  [[nodiscard]] const std::string& name_of_channel(std::size_t channel) {
    while (names_.size() <= channel) {
      names_.push_back(new_name(names_.size()));
    }
    return names_[channel];
  }

  [[nodiscard]] microseconds rounded(Time stamp) {
    rounded_ += stamp % 1us != 0ns ? 1U : 0U;
    // Never up to the limit, where it could not be read back.
    return std::chrono::round<microseconds>(std::min(stamp, log_limits::kLatestStamp - 1us));
  }

 private:
  [[nodiscard]] virtual std::string name_of_bus(std::uint32_t number) const = 0;
  [[nodiscard]] virtual bool keeps_names_of(LogFormat format) const = 0;

  /// Two channels never merge, though can0 and vcan0 have one number.
  [[nodiscard]] std::string new_name(std::size_t channel) const {
    if (keeps_names_of(source_->format())) {
      return source_->channel_name(channel);
    }
    std::uint32_t number = bus_number(*source_, channel).value_or(0);
    while (std::ranges::find(names_, name_of_bus(number)) != names_.end()) {
      ++number;
    }
    return name_of_bus(number);
  }

  const LogReader* source_;
  std::vector<std::string> names_;
  std::uint64_t rounded_ = 0;
};

class CandumpWriter final : public TextWriter {
 public:
  using TextWriter::TextWriter;

  void append(std::string& bytes, const LogRecord& record) override {
    // Readers take a frame without a flag as received.
    append_candump_line(bytes, {rounded(record.timed.time), record.timed.frame},
                        name_of_channel(record.channel),
                        record.direction == Direction::sent ? " T" : "");
  }

 private:
  [[nodiscard]] std::string name_of_bus(std::uint32_t number) const override {
    return fmt::format("can{}", number);
  }

  [[nodiscard]] bool keeps_names_of(LogFormat format) const override {
    return format == LogFormat::candump;
  }
};

class AscWriter final : public TextWriter {
 public:
  using TextWriter::TextWriter;

  void append(std::string& bytes, const LogRecord& record) override {
    const microseconds stamp = rounded(record.timed.time);
    if (!start_) {
      // Stamps that are plainly no dates stay as they are.
      start_ = stamp < std::chrono::years{1} ? 0s : std::chrono::floor<seconds>(stamp);
      append_header(bytes, *start_);
    }
    moved_ += stamp < *start_ ? 1U : 0U;
    const microseconds offset = std::max<microseconds>(stamp - *start_, 0s);

    const Frame& frame = record.timed.frame;
    bytes += fmt::format(
        "{:4}.{:06} {:<2} {:<15} {}   {} {:X}", offset / 1s, (offset % 1s).count(),
        name_of_channel(record.channel), fmt::format("{:X}{}", frame.id, frame.extended ? "x" : ""),
        record.direction == Direction::sent ? "Tx" : "Rx", frame.remote ? 'r' : 'd', frame.dlc);
    for (int index = 0; index < frame.size(); ++index) {
      bytes += ' ';
      append_hex(bytes, frame.byte(index), 2);
    }
    bytes += '\n';
  }

  void finish(std::string& bytes) override { bytes += "End TriggerBlock\n"; }

  [[nodiscard]] std::vector<std::string> changes() const override {
    std::vector<std::string> changes = TextWriter::changes();
    if (moved_ > 0) {
      changes.push_back(fmt::format("ASC has no time before its start, so {} moved up to it",
                                    counted(moved_, "stamp")));
    }
    return changes;
  }

 private:
  static void append_header(std::string& bytes, seconds start) {
    const std::time_t instant = start.count();
    std::tm utc{};
    gmtime_r(&instant, &utc);
    std::array<char, 64> date{};
    std::strftime(date.data(), date.size(), "%a %b %d %H:%M:%S.000 %Y", &utc);
    bytes += fmt::format(
        "date {0}\n"
        "base hex  timestamps absolute\n"
        "internal events logged\n"
        "Begin Triggerblock {0}\n"
        "   0.000000 Start of measurement\n",
        date.data());
  }

  [[nodiscard]] std::string name_of_bus(std::uint32_t number) const override {
    return std::to_string(number + 1);
  }

  [[nodiscard]] bool keeps_names_of(LogFormat format) const override {
    return format == LogFormat::asc;
  }

  std::optional<seconds> start_;
  std::uint64_t moved_ = 0;
};

/// pcap with nanosecond stamps, and Linux's `can_frame` as each packet.
class PcapWriter final : public LogWriter {
 public:
  explicit PcapWriter(const LogReader& source) : source_{&source} {}

  void append(std::string& bytes, const LogRecord& record) override {
    if (!started_) {
      append_header(bytes);
      started_ = true;
    }
    sent_ += record.direction == Direction::sent ? 1U : 0U;
    append_little(bytes, static_cast<std::uint64_t>(record.timed.time / 1s), 4);
    append_little(bytes, static_cast<std::uint64_t>(record.timed.time % 1s / 1ns), 4);
    append_little(bytes, kPacketBytes, 4);  // captured
    append_little(bytes, kPacketBytes, 4);  // on the wire

    const Frame& frame = record.timed.frame;
    const std::uint32_t id =
        frame.id | (frame.extended ? kExtendedFlag : 0) | (frame.remote ? kRemoteFlag : 0);
    append_little(bytes, __builtin_bswap32(id), 4);
    append_little(bytes, std::min<std::uint8_t>(frame.dlc, kMaxDataBytes), 1);
    append_little(bytes, 0, 2);
    append_little(bytes, frame.dlc > kMaxDataBytes ? frame.dlc : 0, 1);
    append_little(bytes, frame.payload, 8);
  }

  [[nodiscard]] std::vector<std::string> changes() const override {
    std::vector<std::string> changes;
    if (source_->channel_count() > 1) {
      changes.push_back(
          fmt::format("pcap has no channels, so the {} are merged", source_->channel_count()));
    }
    if (sent_ > 0) {
      changes.push_back(fmt::format("pcap has no directions, so {} lost that mark",
                                    counted(sent_, "sent frame")));
    }
    return changes;
  }

 private:
  static constexpr std::uint32_t kPacketBytes = 16;
  static constexpr std::uint32_t kExtendedFlag = 0x8000'0000;
  static constexpr std::uint32_t kRemoteFlag = 0x4000'0000;

  static void append_little(std::string& bytes, std::uint64_t value, int count) {
    for (int index = 0; index < count; ++index) {
      bytes += static_cast<char>(value >> (8 * index));
    }
  }

  static void append_header(std::string& bytes) {
    constexpr std::uint32_t kNanosecondMagic = 0xA1B2'3C4D;
    constexpr std::uint32_t kSocketCanLink = 227;
    append_little(bytes, kNanosecondMagic, 4);
    append_little(bytes, 2, 2);  // version 2.4
    append_little(bytes, 4, 2);
    append_little(bytes, 0, 8);  // reserved
    append_little(bytes, kPacketBytes, 4);
    append_little(bytes, kSocketCanLink, 4);
  }

  const LogReader* source_;
  bool started_ = false;
  std::uint64_t sent_ = 0;
};

}  // namespace

std::unique_ptr<LogWriter> make_log_writer(OutputFormat format, const LogReader& source) {
  if (format == OutputFormat::candump) {
    return std::make_unique<CandumpWriter>(source);
  }
  if (format == OutputFormat::asc) {
    return std::make_unique<AscWriter>(source);
  }
  return std::make_unique<PcapWriter>(source);
}

}  // namespace steertwin::bus
