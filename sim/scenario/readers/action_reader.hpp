#pragma once

#include <map>
#include <set>

#include "sim/scenario/readers/message_values.hpp"

namespace steertwin::sim {

/// Reads the entries of a timeline one by one, in the order in which they happen.
class ActionReader {
 public:
  struct Entry {
    /// The key that gives its kind.
    std::string_view keyword;
    /// A fault that ends has that end as its second.
    std::vector<TimedAction> actions{};
  };

  explicit ActionReader(bus::Platform platform)
      : platform_{platform}, messages_{bus::messages_of(platform)} {}

  /// Throws `JsonError`, and is then as it was before.
  [[nodiscard]] Entry read(const Json& entry, Time at);

 private:
  using Actions = std::vector<TimedAction>;

  struct Stream {
    MessageValues values;
    std::uint8_t dlc = 0;
    bool running = true;
  };

  [[nodiscard]] std::size_t command_named(const Json& name) const;
  Actions read_send(const Json& entry, Time at);
  Actions read_update(const Json& entry, Time at);
  Actions read_frame(const Json& entry, Time at);
  Actions read_stop(const Json& entry, Time at);
  Actions read_set(const Json& entry, Time at);
  Actions read_fault(const Json& entry, Time at);

  bus::Platform platform_;
  std::span<const bus::Message> messages_;
  std::map<std::size_t, Stream> streams_;
  std::size_t faults_read_ = 0;
  std::multiset<Time> fault_ends_;
};

}  // namespace steertwin::sim
