#include "cli/commands/convert_command.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>

#include "bus/log/formats/words.hpp"
#include "bus/log/log_writer.hpp"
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

/// For the signal handler, which can be given no argument.
std::atomic<const char*> draft_to_remove;

void remove_draft_and_end(int signal) {
  if (const char* const draft = draft_to_remove) {
    unlink(draft);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// A file that takes its place only once it is whole. Until then it is a hidden draft beside it.
class ReplacingFile {
 public:
  explicit ReplacingFile(std::string name) : name_{std::move(name)} {
    // Through a link, it is the file at the far end that is replaced.
    std::error_code error;
    path_ = fs::weakly_canonical(name_, error);
    if (error) {
      fail(error.message());
    }
    const fs::file_status existing = fs::status(path_, error);
    if (fs::exists(existing) && !fs::is_regular_file(existing)) {
      fail("it is not a regular file");
    }
    check(!fs::exists(existing) || access(path_.c_str(), W_OK) == 0);

    draft_ = path_.parent_path() / fmt::format(".steertwin-{}.part", getpid());
    descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    check(descriptor_ >= 0);
    if (fs::exists(existing)) {
      // Not every file system has permissions.
      fs::permissions(draft_, existing.permissions(), error);
    }
    remove_draft_on_signals();
  }
  ReplacingFile(const ReplacingFile&) = delete;
  ReplacingFile& operator=(const ReplacingFile&) = delete;

  ~ReplacingFile() {
    close(descriptor_);
    unlink(draft_.c_str());
    draft_to_remove = nullptr;
  }

  void write(std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
      check(count >= 0);
      bytes.remove_prefix(static_cast<std::size_t>(count));
    }
  }

  void commit() {
    check(fsync(descriptor_) == 0);
    check(rename(draft_.c_str(), path_.c_str()) == 0);
  }

 private:
  void remove_draft_on_signals() {
    draft_to_remove = draft_.c_str();
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
      // As under nohup, a signal that is ignored stays so.
      if (std::signal(signal, remove_draft_and_end) == SIG_IGN) {
        std::signal(signal, SIG_IGN);
      }
    }
    // A write past the limit on file sizes then fails like any other.
    std::signal(SIGXFSZ, SIG_IGN);
  }

  void check(bool succeeded) const {
    if (!succeeded) {
      fail(std::generic_category().message(errno));
    }
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error{name_ + ": cannot write it: " + cause};
  }

  std::string name_;
  fs::path path_;
  fs::path draft_;
  int descriptor_ = -1;
};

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
  ReplacingFile file{arguments.out};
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
