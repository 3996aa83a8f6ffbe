#include "bus/log/input/inflater.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include "bus/log/log_record.hpp"

namespace steertwin::bus {
namespace {

constexpr std::string_view kGzipMark = "\x1F\x8B";
/// Added to the window's bits, it makes zlib take either header.
constexpr int kGzipOrZlib = 32;

class GzipSource final : public ByteSource {
 public:
  explicit GzipSource(ByteStream packed) : packed_{std::move(packed)} {}

  std::size_t read(std::span<char> room) override {
    while (!inflater_.finished() || start_next_member()) {
      std::string_view packed = packed_.peek(1);
      const std::size_t offered = packed.size();
      const std::size_t count = inflater_.unpack(packed, room);
      packed_.skip(offered - packed.size());
      if (count > 0 || offered == 0) {
        return count;
      }
    }
    return 0;
  }

  bool cut_off() const override { return !inflater_.finished(); }

 private:
  bool start_next_member() {
    // As gzip does, take zeros after a member as padding.
    while (packed_.peek(1).starts_with('\0')) {
      packed_.skip(1);
    }
    if (packed_.peek(1).empty()) {
      return false;
    }
    inflater_.restart();
    return true;
  }

  ByteStream packed_;
  Inflater inflater_;
};

}  // namespace

Inflater::Inflater() : stream_{std::make_unique<z_stream>()} {
  if (inflateInit2(stream_.get(), MAX_WBITS + kGzipOrZlib) != Z_OK) {
    throw LogError{"zlib cannot start"};
  }
}

Inflater::~Inflater() {
  inflateEnd(stream_.get());
}

std::size_t Inflater::unpack(std::string_view& packed, std::span<char> room) {
  stream_->next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream_->avail_in = static_cast<uInt>(packed.size());
  stream_->next_out = reinterpret_cast<Bytef*>(room.data());
  stream_->avail_out = static_cast<uInt>(room.size());
  const int status = inflate(stream_.get(), Z_NO_FLUSH);
  if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
    const std::string cause = stream_->msg != nullptr ? stream_->msg : zError(status);
    throw LogError{"its compressed data is damaged: " + cause};
  }
  finished_ = status == Z_STREAM_END;
  packed.remove_prefix(packed.size() - stream_->avail_in);
  return room.size() - stream_->avail_out;
}

void Inflater::restart() {
  inflateReset(stream_.get());
  finished_ = false;
}

ByteStream gunzipped(ByteStream bytes) {
  if (!bytes.peek(kGzipMark.size()).starts_with(kGzipMark)) {
    return bytes;
  }
  return ByteStream{std::make_unique<GzipSource>(std::move(bytes))};
}

}  // namespace steertwin::bus
