#include "bus/log/input/line_stream.hpp"

#include <algorithm>

#include "bus/log/limits.hpp"

namespace steertwin::bus {
namespace {

using namespace std::string_view_literals;

constexpr auto kUtf8Mark = "\xEF\xBB\xBF"sv;
constexpr auto kNoBreakSpace = "\xC2\xA0"sv;
/// What a terminal echoes when candump is stopped.
constexpr auto kInterrupt = "^C"sv;

struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;
};

/// Without a mark, the zeros around two first characters in ASCII tell the encoding.
std::optional<WideEncoding> wide_encoding(std::string_view start) {
  std::string zeros;
  for (const char byte : start.substr(0, 4)) {
    zeros += byte == '\0' ? '0' : 'x';
  }
  if (zeros == "x000" || start.starts_with("\xFF\xFE\0\0"sv)) {
    return WideEncoding{4, false};
  }
  if (zeros == "000x" || start.starts_with("\0\0\xFE\xFF"sv)) {
    return WideEncoding{4, true};
  }
  if (zeros == "x0x0" || start.starts_with("\xFF\xFE")) {
    return WideEncoding{2, false};
  }
  if (zeros == "0x0x" || start.starts_with("\xFE\xFF")) {
    return WideEncoding{2, true};
  }
  return std::nullopt;
}

void append_utf8(std::string& text, char32_t code) {
  const auto append = [&text](char32_t byte) { text += static_cast<char>(byte); };
  // Nothing past 16 bits has a meaning in a log.
  if (code > 0xFFFF || (code >= 0xD800 && code <= 0xDFFF)) {
    code = U'\uFFFD';
  }
  if (code < 0x80) {
    append(code);
    return;
  }
  if (code < 0x800) {
    append(0xC0 | code >> 6U);
  } else {
    append(0xE0 | code >> 12U);
    append(0x80 | (code >> 6U & 0x3FU));
  }
  append(0x80 | (code & 0x3FU));
}

class Utf8Source final : public ByteSource {
 public:
  Utf8Source(ByteStream wide, WideEncoding encoding)
      : wide_{std::move(wide)}, encoding_{encoding} {}

  std::size_t read(std::span<char> room) override {
    if (unread_.empty()) {
      convert_more();
    }
    return move_bytes(unread_, room);
  }

  bool cut_off() const override { return wide_.cut_off(); }

 private:
  void convert_more() {
    const std::size_t size = encoding_.unit_bytes;
    converted_.clear();
    for (auto units = wide_.peek(size); units.size() >= size; units.remove_prefix(size)) {
      char32_t code = 0;
      for (std::size_t index = 0; index < size; ++index) {
        const char byte = units[encoding_.big_endian ? index : size - 1 - index];
        code = code << 8U | static_cast<unsigned char>(byte);
      }
      append_utf8(converted_, code);
      wide_.skip(size);
    }
    unread_ = converted_;
  }

  ByteStream wide_;
  WideEncoding encoding_;
  std::string converted_;
  std::string_view unread_;
};

ByteStream narrowed(ByteStream bytes) {
  const std::optional<WideEncoding> encoding = wide_encoding(bytes.peek(4));
  if (!encoding) {
    return bytes;
  }
  return ByteStream{std::make_unique<Utf8Source>(std::move(bytes), *encoding)};
}

bool is_plain(char character) {
  return (character >= ' ' && character <= '~') || character == '\t';
}

bool is_line_end(char character) {
  return character == '\n' || character == '\r';
}

/// The length of the ECMA-48 sequence that starts the text, or what there is of it.
std::size_t escape_length(std::string_view text) {
  const auto through_first_in = [text](std::size_t from, char lowest, char highest) {
    const auto is_last = [=](char byte) { return byte >= lowest && byte <= highest; };
    const auto* const last = std::find_if(text.begin() + from, text.end(), is_last);
    return std::min(static_cast<std::size_t>(last - text.begin()) + 1, text.size());
  };
  if (text.starts_with("\x1B[")) {
    return through_first_in(2, '@', '~');
  }
  if (text.starts_with("\x1B]")) {
    // A window's title ends at a bell or at the next sequence.
    return std::min(text.find_first_of("\a\x1B", 2), text.size());
  }
  return through_first_in(1, '0', '~');
}

/// A spreadsheet quotes a line that it took as one cell.
std::string_view unquoted(std::string_view text) {
  if (text.starts_with('"') && text.find('"', 1) == text.size() - 1) {
    return trimmed(text.substr(1, text.size() - 2));
  }
  return text;
}

}  // namespace

LineStream::LineStream(ByteStream bytes) : bytes_{narrowed(std::move(bytes))} {}

std::optional<Line> LineStream::next() {
  if (after_return_ && bytes_.peek(1).starts_with('\n')) {
    bytes_.skip(1);
  }
  after_return_ = false;
  std::string_view window = bytes_.peek(log_limits::kLineBytes + 1);
  if (window.empty()) {
    return std::nullopt;
  }
  ++number_;

  Line line;
  const auto* const first_odd = std::ranges::find_if_not(window, is_plain);
  const auto* end = std::find_if(first_odd, window.end(), is_line_end);
  const std::string_view text{window.begin(), end};
  line.too_long = text.size() > log_limits::kLineBytes;
  if (!line.too_long) {
    line.text = end == first_odd ? text : cleaned(text);
  }
  while (line.too_long && end == window.end() && !window.empty()) {
    bytes_.skip(window.size());
    window = bytes_.peek(1);
    end = std::ranges::find_if(window, is_line_end);
  }
  line.ended = end != window.end();
  after_return_ = line.ended && *end == '\r';
  bytes_.skip(static_cast<std::size_t>(end - window.begin()) + (line.ended ? 1 : 0));

  if (line.text.starts_with(kInterrupt)) {
    line.text.remove_prefix(kInterrupt.size());
  }
  line.text = unquoted(trimmed(line.text));
  return line;
}

std::vector<std::string> LineStream::sample() {
  const std::string_view start = bytes_.peek(log_limits::kSampleBytes);
  LineStream lines{ByteStream{memory_source(start.substr(0, log_limits::kSampleBytes))}};
  std::vector<std::string> sample;
  while (const std::optional<Line> line = lines.next()) {
    if (!line->text.empty() && sample.size() < log_limits::kSampleLines) {
      sample.emplace_back(line->text);
    }
  }
  return sample;
}

std::string_view LineStream::cleaned(std::string_view text) {
  cleaned_.clear();
  while (!text.empty()) {
    std::size_t length = 1;
    if (text.front() == '\x1B') {
      length = escape_length(text);
    } else if (text.starts_with(kUtf8Mark)) {
      length = kUtf8Mark.size();
    } else if (text.starts_with(kNoBreakSpace)) {
      length = kNoBreakSpace.size();
      cleaned_ += ' ';
    } else if (is_plain(text.front()) || static_cast<unsigned char>(text.front()) >= 0x80) {
      cleaned_ += text.front();
    }
    text.remove_prefix(length);
  }
  return cleaned_;
}

}  // namespace steertwin::bus
