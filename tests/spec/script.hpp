#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "tests/spec/trace.hpp"

namespace steertwin::spec {

/// Frames of any message at any time, for the rules that are not about one stream of commands.
/// The judge starts from an unknown state, and sees what lies up to the end that it is given.
class Script {
 public:
  explicit Script(bus::Platform platform = bus::Platform::fca_wk2) : platform_{platform} {}

  Script& at(bus::Time time, std::string_view message, const Signals& signals);
  Script& raw(bus::Time time, std::string_view frame_text);
  /// From `from` until before `until`.
  Script& every(bus::Time period, bus::Time from, bus::Time until, std::string_view message,
                const Signals& signals);
  /// Takes out the frames scripted so far.
  Script& drop(std::string_view message, bus::Time from, bus::Time until);
  /// Powers all modules up at 0, and has them send every report on time, with blank values.
  Script& whole_kit(bus::Time until);

  Script& power_up(bus::Time time, bus::Module module);
  Script& disturb(Disturbance disturbance, bus::Time from, bus::Time until);

  [[nodiscard]] std::string_view status(std::string_view id, bus::Time end) const {
    return name_of(worst_check(run(end), id).status);
  }
  [[nodiscard]] std::string failures(bus::Time end) const { return failures_in(run(end)); }
  /// The check whose name starts so.
  [[nodiscard]] Check named(std::string_view name, bus::Time end) const;

 private:
  struct Event {
    enum class Kind : std::uint8_t { power_up, begin, end, frame };

    bus::Time time{};
    Kind kind = Kind::frame;
    bus::Frame frame{};
    bus::Module module{};
    Disturbance disturbance{};
  };

  [[nodiscard]] std::vector<Check> run(bus::Time end) const;

  bus::Platform platform_;
  std::vector<Event> events_;
};

}  // namespace steertwin::spec
