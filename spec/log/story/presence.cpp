#include "spec/log/story/presence.hpp"

#include <fmt/format.h>

namespace steertwin::spec::log {

std::optional<Cause> Presence::silence() const {
  constexpr bus::Time kTellingSilence = std::chrono::milliseconds{90};
  if (!last_report_ || last_frame_ - last_report_->time < kTellingSilence) {
    return std::nullopt;
  }
  const bus::Time silence = last_frame_ - last_report_->time;
  const double silence_ms = bus::to_milliseconds(silence);
  if (longest_silence_ > silence / 2) {
    return Cause{
        .text = fmt::format(
            "the whole bus was silent for {:.0f} ms: the logger paused, or the power was off",
            silence_ms),
        .frames = {*last_report_}};
  }
  return Cause{.text = fmt::format("its reports stopped for {:.0f} ms: it hung, was reset, or lost "
                                   "power or the bus",
                                   silence_ms),
               .party = Party::module,
               .frames = {*last_report_}};
}

}  // namespace steertwin::spec::log
