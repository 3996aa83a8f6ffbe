#include "reports/console/live_text.hpp"

#include <fmt/format.h>

#include <ranges>

#include "bus/log/passed_over.hpp"
#include "reports/text.hpp"

namespace steertwin::reports {
namespace {

/// Why something last let go or would not engage.
std::string last_cause(const sim::EventLog& events) {
  constexpr std::size_t kMostSearched = 64;
  for (const auto& entry :
       events.entries() | std::views::reverse | std::views::take(kMostSearched)) {
    if (entry.event.cause != firmware::Cause::none || entry.is_epas_fault()) {
      return fmt::format("  {}: {}", sim::EventLog::what(entry), printable(events.cause(entry)));
    }
  }
  return "";
}

std::string dropped(std::uint64_t frames, std::string_view why) {
  return frames > 0 ? fmt::format(" ({} more dropped: {})", frames, why) : "";
}

}  // namespace

std::string status_line(const sim::Rig& rig, std::size_t listeners) {
  return fmt::format("{:.1f} s {:6.1f} deg {:5.1f} m/s  {}  {}{}", bus::to_seconds(rig.now()),
                     rig.state().column.wheel.angle_rad * models::kDegPerRad,
                     rig.state().speed_mps(), rig.steering_pins().relay_closed ? "ENGAGED" : "off",
                     bus::counted(listeners, "client"), last_cause(rig.events()));
}

std::string account_line(const sim::live::Account& account) {
  const std::string slip = fmt::format(
      ". {} had an extended id, which no module reads; python-can needs is_extended_id=False",
      account.needlessly_extended);
  return fmt::format("{}: sent {}{}, received {}{}{}{}", printable(account.name),
                     bus::counted(account.frames_sent, "frame"),
                     dropped(account.sent_dropped, "too fast"), account.frames_received,
                     dropped(account.received_dropped, "it read too slowly"),
                     account.garbled > 0 ? ", " + bus::counted(account.garbled, "bad message") : "",
                     account.needlessly_extended > 0 ? slip : "");
}

}  // namespace steertwin::reports
