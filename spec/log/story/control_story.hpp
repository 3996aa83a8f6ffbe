#pragma once

#include "spec/log/story/presence.hpp"
#include "spec/log/story/ulc_story.hpp"

namespace steertwin::spec::log {

/// Tells what becomes of the steering, brake or throttle module, and why.
class ControlStory {
 public:
  ControlStory(bus::Module module, const KitCauses& causes, const UlcStory& ulc,
               const Excerpt& excerpt, std::vector<Event>& events);

  /// Takes every frame, before the ULC's story does.
  void observe(const Entry& entry);
  void finish();

 private:
  void on_command(const Entry& entry);
  void on_license(const Entry& entry);
  void on_report(const Entry& entry);
  void note_rise();
  void answer_request(const Entry& report, ModuleStatus status);
  void tell_watchdog(const Entry& report, bool tripped);
  void tell(std::string_view what, const Entry& report, Cause cause);

  [[nodiscard]] Cause why_engaged(const Entry& report) const;
  [[nodiscard]] std::optional<Cause> why_disengaged(const Entry& report, ModuleStatus status) const;
  [[nodiscard]] std::optional<Cause> hosts_doing(const Entry& report, ModuleStatus status) const;
  [[nodiscard]] std::optional<Entry> release(const Entry& report, ModuleStatus status) const;
  [[nodiscard]] Cause unexplained(const Entry& report, ModuleStatus status) const;
  [[nodiscard]] std::optional<Cause> obstacle(const Entry& report, ModuleStatus status) const;

  [[nodiscard]] bool engages_soon(const Entry& report) const;
  [[nodiscard]] bool is_steering() const { return module_ == bus::Module::steering; }
  [[nodiscard]] bool is_asked(bus::Time time) const {
    return feed_.is_fresh(time) && feed_.has(enable_bit_);
  }
  /// The ULC's commands to the steering module are not on the wire.
  [[nodiscard]] bool is_steered_by_ulc(bus::Time time) const {
    return is_steering() && !is_asked(time) && ulc_->is_asked(UlcStory::Output::steer, time);
  }

  bus::Module module_;
  const KitCauses* causes_;
  const UlcStory* ulc_;
  const Excerpt* excerpt_;
  std::vector<Event>* events_;
  const bus::Message* command_;
  const bus::Message* report_;
  const bus::Message* license_;
  StatusDecoder decode_;
  std::uint64_t enable_bit_;
  /// None for steering.
  std::uint64_t from_ulc_bit_;

  Feed feed_;
  Presence presence_;
  ModuleStatus status_;
  /// The last command in which EN fell.
  std::optional<Entry> release_;
  /// The frame that began the standing request, until a report has answered it.
  std::optional<Entry> request_;
  bool rise_seen_ = false;
  /// The last report of a fault since EN last rose.
  std::optional<Entry> fault_;
  std::optional<Entry> no_licence_;
  /// The ULC was in command at the last report.
  bool delegated_ = false;
};

}  // namespace steertwin::spec::log
