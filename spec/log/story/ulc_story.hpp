#pragma once

#include "spec/log/story/kit_causes.hpp"

namespace steertwin::spec::log {

/// Follows what the host asks of the ULC, and tells when that takes and leaves the pedals.
class UlcStory {
 public:
  enum class Output { steer, pedals };

  UlcStory(const KitCauses& causes, const Excerpt& excerpt, std::vector<Event>& events);

  void observe(const Entry& entry);

  /// Whether this frame, not yet observed, newly asks it to steer.
  [[nodiscard]] bool starts_steering(const Entry& entry) const;
  [[nodiscard]] bool is_asked(Output output, bus::Time time) const;
  [[nodiscard]] const std::optional<Entry>& last_command() const { return feed_.last; }
  /// The first command after the report that asks for anything.
  [[nodiscard]] std::optional<Entry> next_request(const Entry& report) const;
  [[nodiscard]] std::optional<Cause> why_it_let_go(Output output, const Entry& report) const;

 private:
  void on_report(const Entry& entry);
  [[nodiscard]] std::uint64_t bit_of(Output output) const {
    return output == Output::steer ? steer_bit_ : pedals_bit_;
  }

  const KitCauses* causes_;
  const Excerpt* excerpt_;
  std::vector<Event>* events_;
  const bus::Message* command_;
  const bus::Message* report_;
  std::uint64_t steer_bit_;
  std::uint64_t pedals_bit_;
  std::uint64_t has_pedals_bit_;
  Feed feed_;
  std::optional<bool> has_pedals_;
};

}  // namespace steertwin::spec::log
