#pragma once

#include <doctest/doctest.h>
#include <zlib.h>

#include <string>
#include <vector>

#include "bus/frame_text.hpp"
#include "bus/log/input/byte_stream.hpp"
#include "bus/log/log_reader.hpp"

namespace steertwin::bus {

/// All that a reader made of a log.
struct Reading {
  std::vector<LogRecord> records;
  /// The records as candump would log them.
  std::string frames;
  /// A line for each sentence about what was passed over.
  std::string notes;
  bool has_stamps = false;
};

inline Reading read_all(LogReader& reader) {
  Reading reading;
  while (const std::optional<LogRecord> record = reader.next()) {
    reading.records.push_back(*record);
    append_candump_line(reading.frames, record->timed, reader.channel_name(record->channel),
                        record->direction == Direction::sent ? " T" : "");
  }
  for (const std::string& note : describe(reader.passed_over(), reader.format())) {
    reading.notes += note + '\n';
  }
  reading.has_stamps = reader.has_stamps();
  return reading;
}

inline Reading read_log(std::string_view bytes) {
  LogReader reader{"log", memory_source(bytes)};
  return read_all(reader);
}

inline std::string little_endian(std::uint64_t value, int size) {
  std::string bytes;
  for (int index = 0; index < size; ++index) {
    bytes += static_cast<char>(value >> (8 * index));
  }
  return bytes;
}

inline std::string zlib_packed(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  REQUIRE(compress(reinterpret_cast<Bytef*>(packed.data()), &size,
                   reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) == Z_OK);
  return packed.substr(0, size);
}

/// The same deflate stream, in gzip's wrapping.
inline std::string gzipped(std::string_view bytes) {
  const std::string packed = zlib_packed(bytes);
  const uLong sum = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  return "\x1F\x8B\x08" + std::string(7, '\0') + packed.substr(2, packed.size() - 6) +
         little_endian(sum, 4) + little_endian(bytes.size(), 4);
}

namespace blf {

inline std::string object(std::uint32_t type, std::size_t header_bytes, const std::string& rest) {
  const std::size_t size = 16 + rest.size();
  return "LOBJ" + little_endian(header_bytes, 2) + little_endian(1, 2) + little_endian(size, 4) +
         little_endian(type, 4) + rest + std::string(size % 4, '\0');
}

/// `unit` is 1 for tens of microseconds, and 2 for nanoseconds.
inline std::string event(std::uint32_t type, std::uint64_t stamp, const std::string& body,
                         std::uint32_t unit = 2) {
  return object(type, 32, little_endian(unit, 8) + little_endian(stamp, 8) + body);
}

inline std::string block(const std::string& packed, std::size_t unpacked_bytes,
                         std::uint32_t method = 2) {
  return object(10, 16, little_endian(method, 8) + little_endian(unpacked_bytes, 8) + packed);
}

/// It has no date.
inline std::string file(const std::string& objects) {
  constexpr std::size_t kHeaderBytes = 144;
  std::string header = "LOGG" + little_endian(kHeaderBytes, 4) + little_endian(0, 8) +
                       little_endian(kHeaderBytes + objects.size(), 8);
  header.resize(kHeaderBytes);
  return header + objects;
}

}  // namespace blf
}  // namespace steertwin::bus
