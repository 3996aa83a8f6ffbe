#include <fmt/core.h>

#include <array>
#include <random>

#include "bus/log/log_writer.hpp"
#include "tests/bus/log/support.hpp"

// Random logs, written by the few lines here and by the product, must read back as they were.
namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;
using Random = std::mt19937_64;
using Records = std::span<const LogRecord>;

/// Gives a few bytes at a time, as a slow pipe may.
class Trickle final : public ByteSource {
 public:
  Trickle(std::string_view bytes, Random& random) : bytes_{bytes}, random_{&random} {}

  std::size_t read(std::span<char> room) override {
    return move_bytes(bytes_, room.first(std::min(room.size(), 1 + (*random_)() % 100)));
  }

 private:
  std::string_view bytes_;
  Random* random_;
};

/// `plain` leaves out remote frames and DLCs above 8. As on a real bus, an id keeps its length.
std::vector<LogRecord> random_records(Random& random, std::size_t count, bool plain) {
  std::array<Frame, 12> messages{};
  for (Frame& frame : messages) {
    frame.extended = random() % 2 == 0;
    const std::uint64_t ids = frame.extended && random() % 4 != 0 ? kMaxExtendedId : kMaxStandardId;
    frame.id = static_cast<std::uint32_t>(random() & ids);
    frame.remote = !plain && random() % 6 == 0;
    frame.dlc = static_cast<std::uint8_t>(random() % (plain ? 9 : 16));
  }
  std::vector<LogRecord> records(count);
  Time now = random() % 2 == 0 ? 0s : 1'709'648'130s;
  for (std::size_t index = 0; index < count; ++index) {
    now += static_cast<int>(random() % 30'000) * 1us;
    Frame frame = messages[random() % messages.size()];
    frame.payload = random() & payload_mask(frame.size());
    records[index] = {.timed = {now, frame},
                      .channel = std::min(index, random() % 2),
                      .direction = random() % 2 == 0 ? Direction::received : Direction::sent};
  }
  return records;
}

std::string bytes_of(const Frame& frame, fmt::format_string<std::uint8_t> form) {
  std::string text;
  for (int index = 0; index < frame.size(); ++index) {
    text += fmt::format(form, frame.byte(index));
  }
  return text;
}

std::string decimal(Time time, Time unit) {
  return fmt::format("{}.{:06}", time / unit, time % unit * 1'000'000 / unit);
}

const char* direction_of(const LogRecord& record) {
  return record.direction == Direction::sent ? "Tx" : "Rx";
}

std::string as_screen(Records records) {
  std::string log;
  for (const LogRecord& record : records) {
    const Frame& frame = record.timed.frame;
    log +=
        fmt::format(" ({})  can{}  {} - -  {:0{}X}   {{{:X}}} {}\n", decimal(record.timed.time, 1s),
                    record.channel, direction_of(record), frame.id, frame.extended ? 8 : 3,
                    frame.dlc, frame.remote ? " remote request" : bytes_of(frame, " {:02X}"));
  }
  return log;
}

std::string as_relative_decimal_asc(Records records) {
  std::string log = "base dec  timestamps relative\r\n";
  Time before{};
  for (const LogRecord& record : records) {
    const Frame& frame = record.timed.frame;
    log +=
        fmt::format("{} {} {}{} {} {} {}{}\r\n", decimal(record.timed.time - before, 1s),
                    record.channel + 1, frame.id, frame.extended ? "x" : "", direction_of(record),
                    frame.remote ? 'r' : 'd', frame.dlc, bytes_of(frame, " {:3}"));
    before = record.timed.time;
  }
  return log;
}

std::string as_trc(Records records) {
  std::string log = ";$FILEVERSION=2.1\r\n";
  for (const LogRecord& record : records) {
    const Frame& frame = record.timed.frame;
    log += fmt::format("1 {} {} {} {:0{}X} {} - {}{}\r\n", decimal(record.timed.time, 1ms),
                       frame.remote ? "RR" : "DT", record.channel + 1, frame.id,
                       frame.extended ? 8 : 4, direction_of(record), frame.dlc,
                       bytes_of(frame, " {:02X}"));
  }
  return log;
}

std::string as_savvycan(Records records) {
  std::string log = "Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n";
  for (const LogRecord& record : records) {
    const Frame& frame = record.timed.frame;
    log += fmt::format("{},{:X},{},{},{},{}{}\n", record.timed.time / 1us, frame.id, frame.extended,
                       direction_of(record), record.channel, frame.dlc, bytes_of(frame, ",{:X}"));
  }
  return log;
}

/// Its blocks, packed and stored in turn, end in the middle of events.
std::string as_blf(Records records) {
  std::string events;
  for (const LogRecord& record : records) {
    const Frame& frame = record.timed.frame;
    const unsigned flags =
        (record.direction == Direction::sent ? 1U : 0U) | (frame.remote ? 0x80U : 0U);
    events += blf::event(1, static_cast<std::uint64_t>(record.timed.time.count()),
                         little_endian(record.channel + 1, 2) + little_endian(flags, 1) +
                             little_endian(frame.dlc, 1) +
                             little_endian(frame.id | (frame.extended ? 1U << 31U : 0U), 4) +
                             little_endian(frame.payload, 8));
  }
  constexpr std::size_t kBlockBytes = 131;
  std::string blocks;
  for (std::size_t start = 0; start < events.size(); start += kBlockBytes) {
    const std::string part = events.substr(start, kBlockBytes);
    blocks += start % 2 == 0 ? blf::block(zlib_packed(part), part.size())
                             : blf::block(part, part.size(), 0);
  }
  return blf::file(blocks);
}

std::string converted(std::string_view log, OutputFormat format) {
  LogReader reader{"log", memory_source(log)};
  const std::unique_ptr<LogWriter> writer = make_log_writer(format, reader);
  std::string bytes;
  while (const std::optional<LogRecord> record = reader.next()) {
    writer->append(bytes, *record);
  }
  writer->finish(bytes);
  return bytes;
}

std::string as_our_candump(Records records) {
  return converted(as_blf(records), OutputFormat::candump);
}

std::string as_our_asc(Records records) {
  return converted(as_screen(records), OutputFormat::asc);
}

struct Form {
  std::string_view name;
  std::string (*write)(Records);
  bool plain = false;
};

constexpr std::array<Form, 7> kForms{{{"screen", as_screen},
                                      {"relative decimal ASC", as_relative_decimal_asc},
                                      {"TRC", as_trc},
                                      {"SavvyCAN", as_savvycan, true},
                                      {"BLF", as_blf},
                                      {"our candump", as_our_candump},
                                      {"our ASC", as_our_asc}}};

bool same_frame(const LogRecord& left, const LogRecord& right) {
  return left.timed.time == right.timed.time && left.timed.frame == right.timed.frame &&
         left.channel == right.channel;
}

bool same_record(const LogRecord& left, const LogRecord& right) {
  return same_frame(left, right) &&
         (left.direction == Direction::sent) == (right.direction == Direction::sent);
}

TEST_CASE("random logs read back the same in every format, however the bytes arrive") {
  for (const Form& form : kForms) {
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
      CAPTURE(form.name);
      CAPTURE(seed);
      Random random{seed};
      // The first two are longer than any buffer.
      const auto records = random_records(random, seed <= 2 ? 3000 : 60, form.plain);
      const std::string log = seed % 2 == 0 ? gzipped(form.write(records)) : form.write(records);

      LogReader reader{"log", std::make_unique<Trickle>(log, random)};
      const Reading reading = read_all(reader);
      CHECK(std::ranges::equal(reading.records, records, same_record));
      CHECK(reading.notes == "");
    }
  }
}

TEST_CASE("the latest stamp is not rounded up to one that cannot be read") {
  for (const OutputFormat format : {OutputFormat::candump, OutputFormat::asc}) {
    const Reading reading = read_log(converted("(4102444799.9999999) can0 064#\n", format));
    CHECK(reading.frames.starts_with("(4102444799.999999) "));
  }
}

TEST_CASE("a log that is cut anywhere gives the frames before the cut, and no other") {
  for (const Form& form : kForms) {
    CAPTURE(form.name);
    Random random{7};
    std::vector<LogRecord> records = random_records(random, 12, true);
    // The last two repeat messages that came before them.
    for (const std::size_t index : {0U, 1U}) {
      records[10 + index].timed.frame = records[index].timed.frame;
    }
    const std::string log = form.write(records);
    const std::size_t shortest = log.size() - 60;
    for (std::size_t size = shortest; size < log.size(); ++size) {
      CAPTURE(size);
      const Reading reading = read_log(log.substr(0, size));
      REQUIRE(reading.records.size() >= 9);
      CHECK(std::ranges::equal(reading.records, std::span{records}.first(reading.records.size()),
                               same_frame));
      // Nothing can show a cut that falls between two lines of a text.
      const bool in_a_word = log[size - 1] > ' ' && log[size] > ' ';
      if (reading.records.size() < records.size() && (in_a_word || form.write == as_blf)) {
        CHECK(reading.notes.starts_with("the log is cut off"));
      }
    }
  }
}

}  // namespace
}  // namespace steertwin::bus
