#include <array>

#include "bus/log/decoder.hpp"
#include "bus/log/foreign_formats.hpp"
#include "bus/log/input/line_stream.hpp"
#include "bus/log/limits.hpp"

namespace steertwin::bus {
namespace {

using Kind = Entry::Kind;

struct TextFormat {
  LogFormat format;
  MakeParser* make_parser;
};

constexpr std::array<TextFormat, 4> kTextFormats{{{LogFormat::candump, make_candump_parser},
                                                  {LogFormat::asc, make_asc_parser},
                                                  {LogFormat::trc, make_trc_parser},
                                                  {LogFormat::savvycan_csv, make_savvycan_parser}}};

std::optional<Entry> entry_if_readable(LineParser& parser, std::string_view line) {
  try {
    return parser.parse(line);
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

/// Comments and events are left out, since too much other text would pass for them.
std::ptrdiff_t lines_recognised(const TextFormat& format, std::span<const std::string> sample) {
  PassedOver scratch;
  const std::unique_ptr<LineParser> parser = format.make_parser(sample, scratch);
  return std::ranges::count_if(sample, [&parser](const std::string& line) {
    const std::optional<Entry> entry = entry_if_readable(*parser, line);
    return entry && entry->kind != Kind::comment && entry->kind != Kind::other_event;
  });
}

/// The one that reads most of the first lines, so that a prompt or a title does no harm.
const TextFormat& format_of(std::span<const std::string> sample) {
  if (sample.empty()) {
    throw LogError{"it is empty, or starts with no line that could be a log's"};
  }
  const TextFormat* best = nullptr;
  std::ptrdiff_t most = 0;
  for (const TextFormat& format : kTextFormats) {
    const std::ptrdiff_t recognised = lines_recognised(format, sample);
    if (recognised > most) {
      best = &format;
      most = recognised;
    }
  }
  if (best == nullptr) {
    refuse_if_one_of(kForeignTexts, sample.front());
    refuse_as("not a CAN log of a known format");
  }
  return *best;
}

class TextDecoder final : public Decoder {
 public:
  explicit TextDecoder(ByteStream bytes) : lines_{std::move(bytes)} {
    const std::vector<std::string> sample = lines_.sample();
    const TextFormat& format = format_of(sample);
    format_ = format.format;
    parser_ = format.make_parser(sample, passed_over());
  }

  std::optional<LogRecord> next() override {
    while (const std::optional<Line> line = lines_.next()) {
      try {
        if (const std::optional<LogRecord> record = read(*line)) {
          return record;
        }
      } catch (const std::invalid_argument& error) {
        if (line->ended) {
          passed_over().add_unreadable(lines_.number(), error.what());
        } else {
          passed_over().cut_off.add(lines_.number());
        }
      }
    }
    if (lines_.cut_off() && passed_over().cut_off.count == 0) {
      passed_over().cut_off.add(lines_.number() + 1);
    }
    return std::nullopt;
  }

  LogFormat format() const override { return format_; }
  bool has_stamps() const override { return parser_->has_stamps(); }

 private:
  std::optional<LogRecord> read(const Line& line) {
    if (line.too_long) {
      throw std::invalid_argument{"it is longer than the limit of " +
                                  std::to_string(log_limits::kLineBytes) + " bytes"};
    }
    if (line.text.empty()) {
      return std::nullopt;
    }
    const Entry entry = parser_->parse(line.text);
    if (!line.ended && is_cut_short(line.text, entry)) {
      passed_over().cut_off.add(lines_.number());
      return std::nullopt;
    }
    if (entry.kind == Kind::frame) {
      last_dlc_of(entry.timed.frame) = entry.timed.frame.dlc;
    }
    return accept(entry, lines_.number());
  }

  /// A last line without an end may be whole, as editors leave it, or cut and yet readable.
  bool is_cut_short(std::string_view text, const Entry& entry) {
    if (lines_.cut_off() || entry.kind != Kind::frame) {
      return lines_.cut_off() || entry.kind == Kind::other_event;
    }
    const Frame& frame = entry.timed.frame;
    if (frame_with_more(text, "1").value_or(frame).payload != frame.payload) {
      return true;
    }
    // In candump's log form, nothing but the number of digits gives the length.
    if (frame_with_more(text, "11").value_or(frame).size() == frame.size()) {
      return false;
    }
    if (const std::optional<std::uint8_t> usual_dlc = last_dlc_of(frame)) {
      return frame.dlc < *usual_dlc;
    }
    passed_over().assume("its last line has no line end, and was taken to be whole");
    return false;
  }

  /// What the line would be if these digits had been cut from it.
  std::optional<Frame> frame_with_more(std::string_view text, const char* digits) {
    const std::optional<Entry> entry = entry_if_readable(*parser_, std::string{text} + digits);
    if (!entry || entry->kind != Kind::frame) {
      return std::nullopt;
    }
    return entry->timed.frame;
  }

  /// Extended ids share these places, which at worst misjudges the last line.
  std::optional<std::uint8_t>& last_dlc_of(const Frame& frame) {
    return last_dlcs_[frame.id % last_dlcs_.size()];
  }

  LineStream lines_;
  LogFormat format_{};
  std::unique_ptr<LineParser> parser_;
  std::array<std::optional<std::uint8_t>, kMaxStandardId + 1> last_dlcs_{};
};

}  // namespace

std::unique_ptr<Decoder> make_text_decoder(ByteStream bytes) {
  return std::make_unique<TextDecoder>(std::move(bytes));
}

}  // namespace steertwin::bus
