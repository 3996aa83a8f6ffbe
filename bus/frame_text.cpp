#include "bus/frame_text.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>

namespace steertwin::bus {
namespace {

constexpr std::size_t kStandardIdDigits = 3;
constexpr std::size_t kExtendedIdDigits = 8;
constexpr std::string_view kHexDigits = "0123456789ABCDEF";
constexpr std::uint8_t kNoDigit = 0xFF;

constexpr auto kDigitValues = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(kNoDigit);
  for (std::uint8_t value = 0; value < 16; ++value) {
    values[static_cast<unsigned char>(kHexDigits[value])] = value;
    values[static_cast<unsigned char>("0123456789abcdef"[value])] = value;
  }
  return values;
}();

[[noreturn]] void reject_hex(std::string_view digits) {
  throw std::invalid_argument{fmt::format("\"{}\" is not hexadecimal", digits)};
}

/// One to eight digits. By table, since every byte of a long log passes through here.
std::uint32_t parse_hex(std::string_view digits) {
  std::uint32_t value = 0;
  for (const char digit : digits) {
    const std::uint8_t digit_value = kDigitValues[static_cast<unsigned char>(digit)];
    if (digit_value == kNoDigit) {
      reject_hex(digits);
    }
    value = value << 4U | digit_value;
  }
  return value;
}

/// Returns the end.
char* put_hex(char* place, std::uint32_t value, std::size_t digits) {
  for (std::size_t digit = digits; digit > 0; --digit) {
    *place++ = kHexDigits[value >> (4 * (digit - 1)) & 0xFU];
  }
  return place;
}

void put_decimal_before(char* end, std::uint64_t value) {
  for (; value > 0; value /= 10) {
    *--end = static_cast<char>('0' + value % 10);
  }
}

void parse_id(std::string_view digits, Frame& frame) {
  if (digits.size() != kStandardIdDigits && digits.size() != kExtendedIdDigits) {
    throw std::invalid_argument{"the id needs 3 hex digits, or 8 for an extended one"};
  }
  frame.extended = digits.size() == kExtendedIdDigits;
  frame.id = parse_hex(digits);
  const std::uint32_t max_id = frame.extended ? kMaxExtendedId : kMaxStandardId;
  if (frame.id > max_id) {
    throw std::invalid_argument{fmt::format("the id is above the highest, {:X}", max_id)};
  }
}

void parse_remote_length(std::string_view digits, Frame& frame) {
  frame.remote = true;
  if (digits.empty()) {
    return;
  }
  if (digits.size() > 1 || digits[0] < '0' || digits[0] > '8') {
    throw std::invalid_argument{"a remote frame's length is one digit from 0 to 8"};
  }
  frame.dlc = static_cast<std::uint8_t>(digits[0] - '0');
}

void parse_data(std::string_view digits, Frame& frame) {
  while (!digits.empty()) {
    if (digits.front() == '.') {
      digits.remove_prefix(1);
      continue;
    }
    if (digits.size() < 2) {
      throw std::invalid_argument{"each data byte needs two hex digits"};
    }
    if (frame.dlc == kMaxDataBytes) {
      throw std::invalid_argument{"a frame holds at most 8 data bytes"};
    }
    frame.payload |= std::uint64_t{parse_hex(digits.substr(0, 2))} << (8 * frame.dlc);
    ++frame.dlc;
    digits.remove_prefix(2);
  }
}

void parse_long_dlc(std::string_view digit, Frame& frame) {
  if (frame.dlc != kMaxDataBytes || digit.size() != 1 || parse_hex(digit) <= kMaxDataBytes) {
    throw std::invalid_argument{"\"_\" takes a DLC from 9 to F, after 8 bytes"};
  }
  frame.dlc = static_cast<std::uint8_t>(parse_hex(digit));
}

}  // namespace

Frame parse_frame(std::string_view text) {
  const std::size_t hash = text.find('#');
  if (hash == std::string_view::npos) {
    throw std::invalid_argument{"a frame is written ID#DATA, as in 064#2C01010000000000"};
  }
  Frame frame;
  parse_id(text.substr(0, hash), frame);
  parse_content(text.substr(hash + 1), frame);
  return frame;
}

void parse_content(std::string_view text, Frame& frame) {
  const std::size_t underscore = text.find('_');
  const std::string_view body = text.substr(0, underscore);
  if (body.starts_with('#')) {
    throw std::invalid_argument{"\"##\" marks CAN FD, and this bus is classic CAN"};
  }
  if (body.starts_with('R') || body.starts_with('r')) {
    parse_remote_length(body.substr(1), frame);
  } else {
    parse_data(body, frame);
  }
  if (underscore != std::string_view::npos) {
    parse_long_dlc(text.substr(underscore + 1), frame);
  }
}

void append_hex(std::string& text, std::uint32_t value, std::size_t digits) {
  text.resize(text.size() + digits);
  put_hex(text.data() + text.size() - digits, value, digits);
}

void append_frame(std::string& text, const Frame& frame) {
  // Gathered apart, since a string checks its room for each byte.
  std::array<char, 32> written{};
  char* end =
      put_hex(written.data(), frame.id, frame.extended ? kExtendedIdDigits : kStandardIdDigits);
  *end++ = '#';
  if (frame.remote) {
    *end++ = 'R';
    end = put_hex(end, std::min<std::uint32_t>(frame.dlc, kMaxDataBytes), frame.dlc > 0 ? 1 : 0);
  }
  for (int index = 0; index < frame.size(); ++index) {
    end = put_hex(end, frame.byte(index), 2);
  }
  if (frame.dlc > kMaxDataBytes) {
    *end++ = '_';
    end = put_hex(end, frame.dlc, 1);
  }
  text.append(written.data(), static_cast<std::size_t>(end - written.data()));
}

void append_candump_line(std::string& text, const TimedFrame& timed, std::string_view channel,
                         std::string_view flag) {
  const auto time_us = static_cast<std::uint64_t>(nearest_microsecond(timed.time));
  // No time has more digits than these.
  std::array stamp = std::to_array("(0000000000.000000) ");
  put_decimal_before(&stamp[11], time_us / 1'000'000);
  put_decimal_before(&stamp[18], time_us % 1'000'000);
  text.append(stamp.data(), stamp.size() - 1);
  text += channel;
  text += ' ';
  append_frame(text, timed.frame);
  if (!flag.empty()) {
    text += flag;
  }
  text += '\n';
}

}  // namespace steertwin::bus
