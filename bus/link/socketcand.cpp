#include "bus/link/socketcand.hpp"

#include <fmt/format.h>

#include <utility>

#include "bus/frame_text.hpp"
#include "bus/link/hex.hpp"

namespace steertwin::bus {
namespace {

constexpr std::size_t kMostMessageBytes = 256;
constexpr std::string_view kBlanks = " \t\r\n";

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(kBlanks); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(kBlanks, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(kBlanks, end);
  }
  return words;
}

/// The id, the length, and each byte.
std::optional<Frame> frame_of(std::span<const std::string_view> words) {
  constexpr std::uint64_t kSavvyCanExtended = std::uint64_t{1} << 31U;
  if (words.size() < 2) {
    return std::nullopt;
  }
  const std::optional<std::uint64_t> id = parse_hex(words[0]);
  const std::span bytes = words.subspan(2);
  if (!id || (*id & ~kSavvyCanExtended) > kMaxExtendedId || bytes.size() > kMaxDataBytes ||
      parse_hex(words[1]) != bytes.size()) {
    return std::nullopt;
  }
  // Not all clients pad an id, so its value may have to tell.
  Frame frame{.id = static_cast<std::uint32_t>(*id & kMaxExtendedId),
              .extended = words[0].size() == 8 || *id > kMaxStandardId,
              .dlc = static_cast<std::uint8_t>(bytes.size())};
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    const std::optional<std::uint64_t> byte = parse_hex(bytes[index]);
    // SavvyCAN extends the sign of a byte.
    if (!byte || (*byte > 0xFF && (*byte & 0xFF80U) != 0xFF80U)) {
      return std::nullopt;
    }
    frame.payload |= (*byte & 0xFFU) << (8 * index);
  }
  return frame;
}

}  // namespace

std::string_view Socketcand::greet() {
  message_.reset();
  astray_ = false;
  bus_opened_ = false;
  phase_ = Phase::closed;
  return "< hi >";
}

void Socketcand::take(std::string_view bytes, Intake& intake) {
  for (const char character : bytes) {
    if (character == '<') {
      intake.garbled += message_ ? 1U : 0U;
      message_.emplace();
      astray_ = false;
    } else if (message_ && character == '>') {
      if (!obey(words_of(*message_), intake)) {
        ++intake.garbled;
        // Among frames, an error in words would make python-can raise.
        intake.reply += phase_ == Phase::closed ? "< error unknown command >" : "";
      }
      message_.reset();
    } else if (message_ && message_->size() < kMostMessageBytes) {
      *message_ += character;
    } else if (message_ || kBlanks.find(character) == std::string_view::npos) {
      intake.garbled += std::exchange(astray_, true) ? 0U : 1U;
      message_.reset();
    }
  }
}

bool Socketcand::obey(std::span<const std::string_view> words, Intake& intake) {
  const std::string_view command = words.empty() ? "" : words.front();
  if (phase_ == Phase::opening) {
    phase_ = Phase::open;  // it speaks again, so it has read the reply
  }
  if (command == "echo") {
    intake.reply += "< echo >";
    return true;
  }
  if (!bus_opened_) {
    bus_opened_ = command == "open" && words.size() == 2;
    intake.reply += bus_opened_ ? "< ok >" : "";
    return bus_opened_;
  }
  if (command == "rawmode" || command == "bcmmode") {
    phase_ = command == "rawmode" ? Phase::opening : Phase::closed;
    intake.reply += "< ok >";
    return true;
  }
  const std::optional<Frame> frame = command == "send" ? frame_of(words.subspan(1)) : std::nullopt;
  if (frame) {
    intake.frames.push_back(*frame);
  }
  return frame.has_value();
}

// Clients tell an extended id by its width, need the data unbroken, and need both blanks around it
// even if there is none. Anything between two messages draws a warning.
void Socketcand::append(std::string& bytes, const TimedFrame& timed) const {
  const Frame& frame = timed.frame;
  if (frame.remote) {
    return;
  }
  const auto time_us = std::chrono::round<std::chrono::microseconds>(timed.time).count();
  fmt::format_to(std::back_inserter(bytes), "< frame {:0{}X} {}.{:06} ", frame.id,
                 frame.extended ? 8 : 3, time_us / 1'000'000, time_us % 1'000'000);
  for (int index = 0; index < frame.size(); ++index) {
    append_hex(bytes, frame.byte(index), 2);
  }
  bytes += " >";
}

}  // namespace steertwin::bus
