#include "sim/drive/drive_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bus/log/input/inflater.hpp"
#include "sim/drive/csv_drive.hpp"
#include "sim/drive/log_drive.hpp"
#include "sim/drive/unit_check.hpp"
#include "sim/input/input_error.hpp"
#include "sim/input/limits.hpp"
#include "sim/input/text_file.hpp"

namespace steertwin::sim::drive {
namespace {

/// Gives a log's reader the bytes that were looked at, as a pipe cannot be opened again.
class PeekedSource final : public bus::ByteSource {
 public:
  explicit PeekedSource(bus::ByteStream bytes) : bytes_{std::move(bytes)} {}

  std::size_t read(std::span<char> room) override {
    std::string_view ready = bytes_.peek(1);
    const std::size_t count = bus::move_bytes(ready, room);
    bytes_.skip(count);
    return count;
  }
  [[nodiscard]] bool cut_off() const override { return bytes_.cut_off(); }

 private:
  bus::ByteStream bytes_;
};

CsvHeader header_of(bus::ByteStream& bytes, const ColumnMap& map) {
  constexpr std::size_t kStartBytes = std::size_t{256} << 10U;
  try {
    return find_header(decode_text(std::string{bytes.peek(kStartBytes).substr(0, kStartBytes)}),
                       map);
  } catch (const InputError&) {
    return {};  // it is not text, but may be a log
  }
}

std::string whole_text(bus::ByteStream& bytes) {
  std::string text;
  for (std::string_view piece = bytes.peek(1); !piece.empty(); piece = bytes.peek(1)) {
    text += piece;
    bytes.skip(piece.size());
    if (text.size() > limits::kDriveBytes) {
      throw InputError{
          fmt::format("it is larger than the limit of {} MiB", limits::kDriveBytes >> 20U)};
    }
  }
  return decode_text(std::move(text));
}

/// Returns the heading of each column that was read.
ByColumn<std::string> read_table(bus::ByteStream& bytes, const CsvHeader& header,
                                 const ReadingOptions& options, Drive& drive) {
  if (options.channel) {
    throw InputError{"--channel is for a CAN log, and this is a table"};
  }
  const Sources sources = sources_in(header, options.columns, drive.notes);
  read_csv_rows(whole_text(bytes), header, sources, drive);
  if (bytes.cut_off()) {
    drive.notes.emplace_back("the file is cut short");
  }
  ByColumn<std::string> headings;
  for (const ColumnInfo& info : all_columns()) {
    if (const std::optional<Source>& source = sources[info.column]) {
      headings[info.column] = source->heading;
    }
  }
  return headings;
}

void leave_out_of_log(const ColumnMap& map, Drive& drive) {
  for (const ColumnInfo& info : all_columns()) {
    if (const std::optional<Mapping>& mapping = map[info.column]) {
      if (!mapping->heading.empty()) {
        throw InputError{
            fmt::format("it is a CAN log, which has no column to take as {}", info.name)};
      }
      drive.columns[info.column] = {};
    }
  }
}

void read_log(bus::ByteStream bytes, const CsvHeader& header, const ReadingOptions& options,
              const RigConfig& config, Drive& drive) {
  std::optional<bus::LogReader> log;
  try {
    log.emplace(drive.name, std::make_unique<PeekedSource>(std::move(bytes)));
  } catch (const bus::LogError& error) {
    if (!header.headings.empty()) {
      std::ignore = sources_in(header, options.columns, drive.notes);  // which says what it lacks
    }
    throw bus::LogError{
        fmt::format("{}. A drive may also be a CSV file with headings such as time_s "
                    "and speed_mps",
                    error.what())};
  }
  read_log_frames(*log, config, options.channel, drive);
  leave_out_of_log(options.columns, drive);
}

void put_in_order(Drive& drive) {
  std::ranges::sort(drive.times_s);
  drive.times_s.erase(std::ranges::unique(drive.times_s).begin(), drive.times_s.end());
  for (Samples& samples : drive.columns.values) {
    samples.put_in_order();
  }
}

void require_inputs(const Drive& drive) {
  if (drive.times_s.size() < 2) {
    throw InputError{"it has fewer than two rows or reports with a time"};
  }
  if (!drive.has(Column::speed)) {
    throw InputError{"it has no value of speed_mps"};
  }
  if (!drive.has(Column::angle) && !drive.has(Column::command)) {
    throw InputError{"it has no value of steering_angle_deg or steering_command_deg"};
  }
}

}  // namespace

Drive read_drive(const std::string& path, const ReadingOptions& options, const RigConfig& config) {
  Drive drive;
  drive.name = path == "-" ? "standard input" : path;
  const auto named = [&drive](const std::exception& error) {
    const std::string_view cause = error.what();
    const std::string prefix = drive.name + ": ";
    return InputError{fmt::format("{}{}", cause.starts_with(prefix) ? "" : prefix, cause)};
  };
  try {
    bus::ByteStream bytes = bus::gunzipped(bus::ByteStream{bus::file_source(path)});
    const CsvHeader header = header_of(bytes, options.columns);
    ByColumn<std::string> headings;
    if (header.known > 0) {
      headings = read_table(bytes, header, options, drive);
    } else {
      read_log(std::move(bytes), header, options, config, drive);
    }
    put_in_order(drive);
    require_inputs(drive);
    check_units(drive, headings, config.plant.vehicle);
    return drive;
  } catch (const InputError& error) {
    throw named(error);
  } catch (const bus::LogError& error) {
    throw named(error);
  }
}

}  // namespace steertwin::sim::drive
