#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bus/frame.hpp"

namespace steertwin::bus {

/// Our end of one connection that carries CAN frames. It does no I/O, and holds a bounded part of
/// what it is given, whatever that is.
class LinkProtocol {
 public:
  /// What came of some bytes from the client.
  struct Intake {
    std::vector<Frame> frames;
    std::string reply;
    /// Messages that made no sense.
    std::size_t garbled = 0;
  };

  enum class Phase {
    /// The client does not want frames.
    closed,
    /// It does, but may take one that comes at once for a part of the last reply.
    opening,
    open,
  };

  LinkProtocol() = default;
  LinkProtocol(const LinkProtocol&) = delete;
  LinkProtocol& operator=(const LinkProtocol&) = delete;
  virtual ~LinkProtocol() = default;

  /// Starts afresh for a new client, and returns what to tell it first.
  virtual std::string_view greet() = 0;
  /// Adds to `intake`. The bytes may be cut anywhere, unless they come in datagrams.
  virtual void take(std::string_view bytes, Intake& intake) = 0;
  [[nodiscard]] virtual Phase phase() const = 0;
  /// Appends nothing for a frame that the protocol cannot carry.
  virtual void append(std::string& bytes, const TimedFrame& timed) const = 0;
  /// The size of each read and write, or 0 for a stream.
  [[nodiscard]] virtual std::size_t datagram_bytes() const { return 0; }
};

}  // namespace steertwin::bus
