#include <string>
#include <vector>

#include "bus/log/input/byte_stream.hpp"
#include "bus/log/limits.hpp"
#include "bus/log/log_writer.hpp"
#include "tests/fuzz/require.hpp"

// Any bytes are either refused with a LogError, or give valid frames that survive conversion.
namespace steertwin::bus {
namespace {

using tests::require;

std::optional<LogRecord> next_or_refusal(LogReader& reader) {
  try {
    return reader.next();
  } catch (const LogError&) {
    return std::nullopt;
  }
}

void check_record(const LogRecord& record, const LogReader& reader) {
  const Frame& frame = record.timed.frame;
  require(frame.id <= (frame.extended ? kMaxExtendedId : kMaxStandardId), "the id fits");
  require(frame.dlc <= 15, "the DLC fits");
  require((frame.payload & ~payload_mask(frame.size())) == 0, "no data past the length");
  require(record.timed.time >= Time{} && record.timed.time < log_limits::kLatestStamp,
          "the stamp is in range");
  require(record.channel < reader.channel_count(), "the channel has a name");
}

void check_read_back(const std::string& log, const std::vector<LogRecord>& records) {
  LogReader reader{"converted", memory_source(log)};
  for (const LogRecord& record : records) {
    const std::optional<LogRecord> again = reader.next();
    require(again && again->timed.frame == record.timed.frame, "the frame reads back");
    require(again->channel == record.channel, "channels stay apart");
  }
  require(!reader.next(), "no frame is added");
}

void check(LogReader& reader, OutputFormat format) {
  const std::unique_ptr<LogWriter> writer = make_log_writer(format, reader);
  std::vector<LogRecord> records;
  std::string log;
  while (const std::optional<LogRecord> record = next_or_refusal(reader)) {
    check_record(*record, reader);
    require(records.empty() || record->line > records.back().line, "lines go up");
    records.push_back(*record);
    writer->append(log, *record);
  }
  if (!records.empty() && format != OutputFormat::pcap) {
    writer->finish(log);
    check_read_back(log, records);
  }
}

}  // namespace
}  // namespace steertwin::bus

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace steertwin::bus;
  std::optional<LogReader> reader;
  try {
    reader.emplace("input", memory_source({data, size}));
  } catch (const LogError&) {
    return 0;
  }
  check(*reader, static_cast<OutputFormat>(size % 3));
  return 0;
}
