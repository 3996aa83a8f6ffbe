// After its header, a BLF file is a row of objects. Most are blocks, whose contents join into a
// second row of objects: the events. All numbers are little-endian.

#include <utility>

#include "bus/log/decoder.hpp"
#include "bus/log/formats/stamps.hpp"
#include "bus/log/formats/words.hpp"
#include "bus/log/input/inflater.hpp"
#include "bus/log/limits.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;
using Kind = Entry::Kind;

enum class ObjectType : std::uint32_t {
  can_message = 1,
  can_error = 2,
  block = 10,
  can_error_ext = 73,
  can_message_2 = 86,
  can_fd_message = 100,
  can_fd_message_64 = 101,
  can_fd_error_64 = 104,
  restore_points = 115,
};

constexpr std::size_t kLeastFileHeaderBytes = 72;
constexpr std::string_view kObjectMark = "LOBJ";
constexpr std::size_t kObjectHeaderBytes = 16;
constexpr std::size_t kMostPaddingBytes = 4;
constexpr std::size_t kBlockHeaderBytes = 32;

template <typename Number>
Number number_at(std::string_view bytes, std::size_t offset) {
  if (offset + sizeof(Number) > bytes.size()) {
    throw std::invalid_argument{"it is too short for its type"};
  }
  std::uint64_t value = 0;
  for (std::size_t index = sizeof(Number); index-- > 0;) {
    value = value << 8U | static_cast<unsigned char>(bytes[offset + index]);
  }
  return static_cast<Number>(value);
}

constexpr auto kU8 = number_at<std::uint8_t>;
constexpr auto kU16 = number_at<std::uint16_t>;
constexpr auto kU32 = number_at<std::uint32_t>;
constexpr auto kU64 = number_at<std::uint64_t>;

void check_limit(std::size_t size, const std::string& what) {
  if (size > log_limits::kBlockBytes) {
    throw LogError{"it has " + what + " of " + std::to_string(size) + " bytes, and the limit is " +
                   std::to_string(log_limits::kBlockBytes >> 20U) + " MiB"};
  }
}

struct Object {
  /// With its header. Valid until the stream is used again.
  std::string_view bytes;
  bool whole = true;
};

std::optional<Object> next_object(ByteStream& stream) {
  // Writers disagree on the padding between objects.
  constexpr std::size_t kWindow = kMostPaddingBytes + kObjectHeaderBytes;
  std::string_view bytes = stream.peek(kWindow);
  const std::size_t padding = bytes.substr(0, kMostPaddingBytes + 4).find(kObjectMark);
  if (padding == std::string_view::npos && bytes.size() >= kWindow) {
    throw LogError{"it is damaged: an object does not start where the one before it ends"};
  }
  if (bytes.size() < kWindow && bytes.find(kObjectMark.front()) == std::string_view::npos) {
    return std::nullopt;
  }
  if (padding == std::string_view::npos || bytes.size() < padding + kObjectHeaderBytes) {
    stream.skip(bytes.size());
    return Object{.bytes = {}, .whole = false};
  }
  const std::size_t size = kU32(bytes, padding + 8);
  if (size < kObjectHeaderBytes) {
    throw LogError{"it is damaged: an object is shorter than its header"};
  }
  check_limit(size, "an object");
  stream.skip(padding);
  bytes = stream.peek(size).substr(0, size);
  stream.skip(bytes.size());
  return Object{.bytes = bytes, .whole = bytes.size() == size};
}

/// The row of events.
class EventSource final : public ByteSource {
 public:
  EventSource(ByteStream file, std::uint64_t stated_file_bytes)
      : file_{std::move(file)}, stated_file_bytes_{stated_file_bytes} {}

  std::size_t read(std::span<char> room) override {
    while (unread_.empty()) {
      const std::optional<Object> object = next_object(file_);
      if (!object) {
        cut_off_ = cut_off_ || file_.position() + kMostPaddingBytes < stated_file_bytes_;
        return 0;
      }
      cut_off_ = cut_off_ || !object->whole;
      unread_ = content_of(*object);
    }
    return move_bytes(unread_, room);
  }

  bool cut_off() const override { return cut_off_ || file_.cut_off(); }

 private:
  std::string_view content_of(const Object& object) {
    if (!object.whole && object.bytes.size() < kBlockHeaderBytes) {
      return {};
    }
    if (ObjectType{kU32(object.bytes, 12)} != ObjectType::block) {
      return object.bytes;
    }
    if (object.bytes.size() < kBlockHeaderBytes) {
      throw LogError{"it is damaged: a block is shorter than its header"};
    }
    std::string_view content = object.bytes.substr(kBlockHeaderBytes);
    constexpr std::uint16_t kStored = 0;
    constexpr std::uint16_t kZlib = 2;
    const std::uint16_t method = kU16(object.bytes, 16);
    if (method == kStored) {
      return content;
    }
    if (method != kZlib) {
      throw LogError{"it has a block of the unknown compression method " + std::to_string(method)};
    }
    const std::size_t stated_bytes = kU32(object.bytes, 24);
    check_limit(stated_bytes, "an unpacked block");
    unpacked_.resize(std::max(unpacked_.size(), stated_bytes));
    inflater_.restart();
    const std::size_t count = inflater_.unpack(content, std::span{unpacked_}.first(stated_bytes));
    if (object.whole && !inflater_.finished()) {
      throw LogError{"it is damaged: a block does not unpack to the size that it states"};
    }
    return {unpacked_.data(), count};
  }

  ByteStream file_;
  std::uint64_t stated_file_bytes_;
  Inflater inflater_;
  std::string unpacked_;
  std::string_view unread_;
  bool cut_off_ = false;
};

/// The fields that the three layouts of a message share.
struct Message {
  std::uint16_t channel;
  std::uint32_t id;
  std::uint8_t dlc;
  /// 0 received, 1 sent, 2 only asked to be sent.
  unsigned direction;
  bool remote;
  bool fd;
  std::size_t data_offset;
};

Message message_in(ObjectType type, std::string_view body) {
  if (type == ObjectType::can_fd_message_64) {
    const std::uint32_t flags = kU32(body, 12);
    return {.channel = kU8(body, 0),
            .id = kU32(body, 4),
            .dlc = kU8(body, 1),
            .direction = kU8(body, 34),
            .remote = (flags & 0x10U) != 0,
            .fd = (flags & 0x1000U) != 0,
            .data_offset = 40};
  }
  const bool fd_layout = type == ObjectType::can_fd_message;
  const std::uint8_t flags = kU8(body, 2);
  return {.channel = kU16(body, 0),
          .id = kU32(body, 4),
          .dlc = kU8(body, 3),
          .direction = flags & 1U,
          .remote = (flags & 0x80U) != 0,
          .fd = fd_layout && (kU8(body, 13) & 1U) != 0,
          .data_offset = fd_layout ? 20U : 8U};
}

Frame frame_of(const Message& message, std::string_view body) {
  Frame frame{.id = message.id & kMaxExtendedId,
              .remote = message.remote,
              .dlc = message.dlc > kMaxDlc ? std::uint8_t{kMaxDataBytes} : message.dlc};
  frame.extended = message.id >> 31U != 0 || frame.id > kMaxStandardId;
  for (std::size_t index = 0; std::cmp_less(index, frame.size()); ++index) {
    frame.payload |= std::uint64_t{kU8(body, message.data_offset + index)} << (8 * index);
  }
  return frame;
}

Time offset_of(std::string_view object) {
  constexpr std::uint32_t kInTensOfMicroseconds = 1;
  const Time unit = kU32(object, 16) == kInTensOfMicroseconds ? 10us : 1ns;
  // Clamped to where it is refused, before it can overflow.
  const auto most = static_cast<std::uint64_t>(log_limits::kLatestStamp / unit);
  return static_cast<Time::rep>(std::min(kU64(object, 24), most)) * unit;
}

/// Windows' SYSTEMTIME, which is all zeros in a file without a date.
Time start_of(std::string_view file_header) {
  const auto part = [file_header](std::size_t index) { return kU16(file_header, 40 + 2 * index); };
  const Time time_of_day = part(4) * 1h + part(5) * 1min + part(6) * 1s + part(7) * 1ms;
  return since_1970({part(0), part(1), part(3), time_of_day}).value_or(0s);
}

class BlfDecoder final : public Decoder {
 public:
  BlfDecoder(ByteStream events, Time start) : events_{std::move(events)}, start_{start} {}

  std::optional<LogRecord> next() override {
    std::optional<Object> object;
    while ((object = next_object(events_)) && object->whole) {
      ++number_;
      try {
        if (const std::optional<LogRecord> record = accept(entry_of(object->bytes), number_)) {
          return record;
        }
      } catch (const std::invalid_argument& error) {
        passed_over().add_unreadable(number_, error.what());
      }
    }
    if ((object || events_.cut_off()) && passed_over().cut_off.count == 0) {
      passed_over().cut_off.add(number_ + 1);
    }
    return std::nullopt;
  }

  LogFormat format() const override { return LogFormat::blf; }
  bool has_stamps() const override { return true; }

 private:
  Entry entry_of(std::string_view object) {
    const ObjectType type{kU32(object, 12)};
    switch (type) {
      case ObjectType::can_message:
      case ObjectType::can_message_2:
      case ObjectType::can_fd_message:
      case ObjectType::can_fd_message_64:
        return entry_of_message(type, object);
      case ObjectType::can_error:
      case ObjectType::can_error_ext:
      case ObjectType::can_fd_error_64:
        return {.kind = Kind::error_frame};
      case ObjectType::restore_points:
        return {.kind = Kind::comment};
      default:
        return {.kind = Kind::other_event};
    }
  }

  Entry entry_of_message(ObjectType type, std::string_view object) {
    const std::size_t header_bytes = kU16(object, 4);
    const std::string_view body = object.substr(std::min(header_bytes, object.size()));
    const Message message = message_in(type, body);
    if (message.fd || message.direction > 1) {
      return {.kind = message.fd ? Kind::fd_frame : Kind::other_event};
    }
    channel_ = std::to_string(message.channel);
    return {.timed = {later_by(start_, offset_of(object)), frame_of(message, body)},
            .channel = channel_,
            .direction = message.direction == 0 ? Direction::received : Direction::sent};
  }

  ByteStream events_;
  Time start_;
  std::uint64_t number_ = 0;
  std::string channel_;
};

}  // namespace

std::unique_ptr<Decoder> make_blf_decoder(ByteStream bytes) {
  constexpr std::size_t kMostHeaderBytes = 4096;
  const std::string_view header = bytes.peek(kMostHeaderBytes).substr(0, kMostHeaderBytes);
  const std::size_t size = header.size() < kLeastFileHeaderBytes ? 0 : kU32(header, 4);
  if (size < kLeastFileHeaderBytes || size > header.size()) {
    throw LogError{"it starts like Vector BLF, but its header is cut off or damaged"};
  }
  const std::uint64_t stated_file_bytes = kU64(header, 16);
  const Time start = start_of(header);
  bytes.skip(size);
  auto events = std::make_unique<EventSource>(std::move(bytes), stated_file_bytes);
  return std::make_unique<BlfDecoder>(ByteStream{std::move(events)}, start);
}

}  // namespace steertwin::bus
