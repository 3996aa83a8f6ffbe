#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

#include "bus/log/log_record.hpp"

namespace steertwin::bus {

/// A kind of file that users may take for a log that we read.
struct ForeignFormat {
  std::string_view mark;
  std::string_view what;
  std::size_t offset = 0;
};

/// Known by their first bytes.
inline constexpr auto kForeignFiles = std::to_array<ForeignFormat>({
    {"\xD4\xC3\xB2\xA1", "a pcap capture"},
    {"\xA1\xB2\xC3\xD4", "a pcap capture"},
    {"\x4D\x3C\xB2\xA1", "a pcap capture"},
    {"\xA1\xB2\x3C\x4D", "a pcap capture"},
    {"\n\r\r\n", "a pcapng capture"},
    {"MDF     ", "an ASAM MDF file"},
    {"UnFinMF ", "an ASAM MDF file"},
    {"\x89MCAP", "an MCAP file"},
    {"#ROSBAG", "a ROS bag"},
    {"SQLite format 3", "an SQLite database"},
    {"PK\x03\x04", "a zip archive or a workbook"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook"},
    {"ustar", "a tar archive", 257},
    {"7z\xBC\xAF", "a 7-Zip archive"},
    {"\xFD\x37zXZ", "compressed with xz"},
    {"BZh", "compressed with bzip2"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd"},
    {"\x1F\x8B", "gzipped twice"},
});

/// Known by their first line, in whatever encoding.
inline constexpr auto kForeignTexts = std::to_array<ForeignFormat>({
    {"@ TEXT @", "a CarBusAnalyzer (CAN-Hacker) trace, not a PEAK TRC"},
    {"***BUSMASTER", "a BUSMASTER log"},
    {"Kvaser Memorator", "a Kvaser Memorator log"},
    {"timestamp,arbitration_id", "python-can's CSV, not SavvyCAN's"},
    {"time_s,", "a table of signals, with no frames"},
    {"VERSION \"", "a DBC, with no frames"},
    {"{", "JSON"},
});

[[noreturn]] inline void refuse_as(std::string_view what) {
  throw LogError{"it is " + std::string{what} +
                 ". Logs can be candump, Vector ASC or BLF, PEAK TRC or SavvyCAN CSV, plain or "
                 "gzipped"};
}

inline void refuse_if_one_of(std::span<const ForeignFormat> formats, std::string_view start) {
  for (const ForeignFormat& format : formats) {
    if (start.size() > format.offset && start.substr(format.offset).starts_with(format.mark)) {
      refuse_as(format.what);
    }
  }
}

}  // namespace steertwin::bus
