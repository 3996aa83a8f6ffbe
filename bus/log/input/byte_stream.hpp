#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace steertwin::bus {

/// Throws `LogError` with a cause, to which the reader adds the file's name.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Fills the start of `room`, which is not empty. Returns 0 only at the end.
  [[nodiscard]] virtual std::size_t read(std::span<char> room) = 0;
  /// After the end: whether the packaging shows that more should have come.
  [[nodiscard]] virtual bool cut_off() const { return false; }
};

/// "-" is standard input.
[[nodiscard]] std::unique_ptr<ByteSource> file_source(const std::string& path);
/// The bytes must outlive the source.
[[nodiscard]] std::unique_ptr<ByteSource> memory_source(std::string_view bytes);

/// Moves as many bytes as fit from the front of `bytes` to `room`, and returns their number.
std::size_t move_bytes(std::string_view& bytes, std::span<char> room);

/// Looks ahead in a source that cannot seek.
class ByteStream {
 public:
  explicit ByteStream(std::unique_ptr<ByteSource> source) : source_{std::move(source)} {}

  /// At least `count` bytes, unless the source ends first. Valid until the next `peek`.
  [[nodiscard]] std::string_view peek(std::size_t count) {
    if (end_ - begin_ < count) {
      fill(count);
    }
    return {buffer_.data() + begin_, end_ - begin_};
  }

  /// No more than `peek` has shown.
  void skip(std::size_t count) {
    begin_ += count;
    position_ += count;
  }

  [[nodiscard]] std::uint64_t position() const { return position_; }
  [[nodiscard]] bool cut_off() const { return source_->cut_off(); }

 private:
  void fill(std::size_t count);

  std::unique_ptr<ByteSource> source_;
  std::string buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace steertwin::bus
