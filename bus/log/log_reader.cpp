#include "bus/log/log_reader.hpp"

#include "bus/log/decoder.hpp"
#include "bus/log/foreign_formats.hpp"
#include "bus/log/input/inflater.hpp"

namespace steertwin::bus {
namespace {

std::unique_ptr<Decoder> make_decoder(std::unique_ptr<ByteSource> source) {
  ByteStream bytes = gunzipped(ByteStream{std::move(source)});
  constexpr std::size_t kEnoughForEveryMark = 512;
  const std::string_view start = bytes.peek(kEnoughForEveryMark);
  // A text may begin with the same letters, but has no zero so soon after.
  if (start.starts_with(kBlfMark) && start.substr(0, 8).find('\0') != std::string_view::npos) {
    return make_blf_decoder(std::move(bytes));
  }
  refuse_if_one_of(kForeignFiles, start);
  return make_text_decoder(std::move(bytes));
}

/// Puts the file's name before the cause of a failure.
template <typename Action>
auto naming(const std::string& name, Action action) {
  try {
    return action();
  } catch (const LogError& error) {
    throw LogError{name + ": " + error.what()};
  }
}

}  // namespace

std::string_view name_of(LogFormat format) {
  switch (format) {
    case LogFormat::candump:
      return "candump";
    case LogFormat::asc:
      return "Vector ASC";
    case LogFormat::blf:
      return "Vector BLF";
    case LogFormat::trc:
      return "PEAK TRC";
    case LogFormat::savvycan_csv:
      break;
  }
  return "SavvyCAN CSV";
}

LogReader::LogReader(const std::string& path)
    : name_{path == "-" ? "standard input" : path},
      decoder_{naming(name_, [&] { return make_decoder(file_source(path)); })} {}

LogReader::LogReader(std::string name, std::unique_ptr<ByteSource> source)
    : name_{std::move(name)},
      decoder_{naming(name_, [&] { return make_decoder(std::move(source)); })} {}

LogReader::~LogReader() = default;

std::optional<LogRecord> LogReader::next() {
  return naming(name_, [this] { return decoder_->next(); });
}

LogFormat LogReader::format() const {
  return decoder_->format();
}

bool LogReader::has_stamps() const {
  return decoder_->has_stamps();
}

std::size_t LogReader::channel_count() const {
  return decoder_->channels().size();
}

const std::string& LogReader::channel_name(std::size_t channel) const {
  return decoder_->channels().at(channel);
}

const PassedOver& LogReader::passed_over() const {
  return decoder_->passed_over();
}

}  // namespace steertwin::bus
