#include "bus/link/slcan.hpp"

#include "bus/frame_text.hpp"
#include "bus/link/hex.hpp"

namespace steertwin::bus {
namespace {

/// Longer than any command, so that what is cut to this stays a bad one.
constexpr std::size_t kMostLineBytes = 32;

std::optional<Frame> frame_of(std::string_view line) {
  const bool extended = line.front() == 'T' || line.front() == 'R';
  const std::size_t id_digits = extended ? 8 : 3;
  if (line.size() < id_digits + 2) {
    return std::nullopt;
  }
  const std::optional<std::uint64_t> id = parse_hex(line.substr(1, id_digits));
  const std::optional<std::uint64_t> dlc = parse_hex(line.substr(id_digits + 1, 1));
  if (!id || *id > (extended ? kMaxExtendedId : kMaxStandardId) || !dlc || *dlc > kMaxDataBytes) {
    return std::nullopt;
  }
  Frame frame{.id = static_cast<std::uint32_t>(*id),
              .extended = extended,
              .remote = line.front() == 'r' || line.front() == 'R',
              .dlc = static_cast<std::uint8_t>(*dlc)};
  const std::string_view data = line.substr(id_digits + 2);
  if (std::ssize(data) != std::ptrdiff_t{2} * frame.size()) {
    return std::nullopt;
  }
  for (std::size_t index = 0; 2 * index < data.size(); ++index) {
    const std::optional<std::uint64_t> byte = parse_hex(data.substr(2 * index, 2));
    if (!byte) {
      return std::nullopt;
    }
    frame.payload |= *byte << (8 * index);
  }
  return frame;
}

/// The reply to a command that changes nothing here.
std::optional<std::string_view> reply_to(std::string_view line) {
  if (line == "V" || line == "v") {
    return line == "V" ? "V0101\r" : "v0101\r";
  }
  if (line == "N" || line == "F") {
    return line == "N" ? "NTWIN\r" : "F00\r";
  }
  const bool sets_filter = line.starts_with('M') || line.starts_with('m');
  if (line.empty() || line == "S6" || line == "Z0" || sets_filter) {
    return "\r";
  }
  return std::nullopt;
}

}  // namespace

std::string_view Slcan::greet() {
  line_.clear();
  mode_ = Mode::closed;
  return "";
}

void Slcan::take(std::string_view bytes, Intake& intake) {
  for (const char character : bytes) {
    if (character == '\r' || (character == '\n' && !line_.empty())) {
      if (!obey(line_, intake)) {
        ++intake.garbled;
        intake.reply += '\a';
      }
      line_.clear();
    } else if (character != '\n' && line_.size() < kMostLineBytes) {
      line_ += character;
    }
  }
}

bool Slcan::obey(std::string_view line, Intake& intake) {
  // python-can closes what is closed, and opens twice.
  if (line == "O" || line == "L" || line == "C") {
    const Mode opened = line == "O" ? Mode::active : Mode::listening;
    mode_ = line == "C" ? Mode::closed : opened;
    intake.reply += '\r';
    return true;
  }
  if (const std::optional<std::string_view> reply = reply_to(line)) {
    intake.reply += *reply;
    return true;
  }
  const bool is_frame = std::string_view{"tTrR"}.find(line.front()) != std::string_view::npos;
  const std::optional<Frame> frame =
      is_frame && mode_ == Mode::active ? frame_of(line) : std::nullopt;
  if (frame) {
    intake.frames.push_back(*frame);
  }
  return frame.has_value();
}

void Slcan::append(std::string& bytes, const TimedFrame& timed) const {
  const Frame& frame = timed.frame;
  const std::string_view letters = frame.remote ? "rR" : "tT";
  bytes += letters[frame.extended ? 1 : 0];
  append_hex(bytes, frame.id, frame.extended ? 8 : 3);
  append_hex(bytes, std::min<std::uint32_t>(frame.dlc, kMaxDataBytes), 1);
  for (int index = 0; index < frame.size(); ++index) {
    append_hex(bytes, frame.byte(index), 2);
  }
  bytes += '\r';  // after CR LF, python-can would lose the next frame
}

}  // namespace steertwin::bus
