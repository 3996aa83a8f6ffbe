#include "cli/commands/convert_command.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>

#include "bus/log/formats/words.hpp"
#include "bus/log/log_writer.hpp"
#include "reports/files/replacing_file.hpp"
#include "reports/text.hpp"

namespace steertwin::cli {
namespace {

namespace fs = std::filesystem;

struct Target {
  std::string_view suffix;
  bus::OutputFormat format;
  std::string_view name;
};

constexpr std::array<Target, 3> kTargets{{{".log", bus::OutputFormat::candump, "candump"},
                                          {".asc", bus::OutputFormat::asc, "Vector ASC"},
                                          {".pcap", bus::OutputFormat::pcap, "pcap"}}};

constexpr std::size_t kWriteBytes = std::size_t{256} << 10U;

const Target& target_of(const std::string& out) {
  for (const Target& target : kTargets) {
    if (bus::is_word(fs::path{out}.extension().native(), target.suffix)) {
      return target;
    }
  }
  throw std::runtime_error{
      out + ": its suffix picks the format, and must be .log (candump), .asc or .pcap"};
}

void print_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) {
    fmt::print("note: {}\n", reports::printable(note));
  }
}

}  // namespace

ExitStatus convert_command(const ConvertArguments& arguments) {
  const Target& target = target_of(arguments.out);
  std::error_code absent;
  if (fs::equivalent(arguments.in == "-" ? "/dev/stdin" : arguments.in, arguments.out, absent)) {
    throw std::runtime_error{arguments.out + ": it is the input too; name another file"};
  }
  bus::LogReader reader{arguments.in};
  reports::ReplacingFile file{arguments.out};
  const std::unique_ptr<bus::LogWriter> writer = bus::make_log_writer(target.format, reader);

  std::uint64_t frames = 0;
  std::string bytes;
  while (const std::optional<bus::LogRecord> record = reader.next()) {
    writer->append(bytes, *record);
    ++frames;
    if (bytes.size() >= kWriteBytes) {
      file.write(bytes);
      bytes.clear();
    }
  }
  const std::vector<std::string> passed_over = describe(reader.passed_over(), reader.format());
  if (frames == 0) {
    print_notes(passed_over);
    throw std::runtime_error{
        fmt::format("{}: it is {}, but has no classic CAN frame, so nothing was written",
                    reader.name(), name_of(reader.format()))};
  }
  writer->finish(bytes);
  file.write(bytes);
  file.commit();

  fmt::print("{} on {}: {} ({}) -> {} ({})\n", bus::counted(frames, "frame"),
             bus::counted(reader.channel_count(), "channel"), reports::printable(reader.name()),
             name_of(reader.format()), reports::printable(arguments.out), target.name);
  print_notes(passed_over);
  if (!reader.has_stamps()) {
    print_notes({"the log has no time stamps, so every frame is at time 0"});
  }
  print_notes(writer->changes());
  return ExitStatus::all_held;
}

}  // namespace steertwin::cli
