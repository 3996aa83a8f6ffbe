#include "bus/log/input/byte_stream.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "bus/log/log_record.hpp"

namespace steertwin::bus {
namespace {

constexpr std::size_t kReadBytes = std::size_t{64} << 10U;

[[noreturn]] void fail_with_errno() {
  const int code = errno;
  throw LogError{"cannot read it: " + std::generic_category().message(code)};
}

class FileSource final : public ByteSource {
 public:
  explicit FileSource(const std::string& path)
      : descriptor_{path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)} {
    if (descriptor_ < 0) {
      fail_with_errno();
    }
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override { close(descriptor_); }

  std::size_t read(std::span<char> room) override {
    while (true) {
      const ssize_t count = ::read(descriptor_, room.data(), room.size());
      if (count >= 0) {
        return static_cast<std::size_t>(count);
      }
      if (errno != EINTR) {
        fail_with_errno();
      }
    }
  }

 private:
  int descriptor_;
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : bytes_{bytes} {}

  std::size_t read(std::span<char> room) override { return move_bytes(bytes_, room); }

 private:
  std::string_view bytes_;
};

}  // namespace

std::unique_ptr<ByteSource> file_source(const std::string& path) {
  return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource> memory_source(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

std::size_t move_bytes(std::string_view& bytes, std::span<char> room) {
  const std::size_t count = bytes.copy(room.data(), room.size());
  bytes.remove_prefix(count);
  return count;
}

void ByteStream::fill(std::size_t count) {
  if (ended_) {
    return;
  }
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= begin_;
  begin_ = 0;
  while (end_ < count && !ended_) {
    // Grows with what comes, not with what a damaged header asks for.
    buffer_.resize(std::max(buffer_.size(), end_ + kReadBytes));
    const std::size_t received = source_->read(std::span{buffer_}.subspan(end_));
    end_ += received;
    ended_ = received == 0;
  }
}

}  // namespace steertwin::bus
