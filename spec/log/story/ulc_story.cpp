#include "spec/log/story/ulc_story.hpp"

#include <fmt/format.h>

namespace steertwin::spec::log {

UlcStory::UlcStory(const KitCauses& causes, const Excerpt& excerpt, std::vector<Event>& events)
    : causes_{&causes},
      excerpt_{&excerpt},
      events_{&events},
      command_{&causes.message("UlcCommand")},
      report_{&causes.message("UlcReport")},
      steer_bit_{mask_of(*command_, "STEER")},
      pedals_bit_{mask_of(*command_, "PEDALS")},
      has_pedals_bit_{mask_of(*report_, "PEDALS")},
      feed_{.shortest_timeout = causes.shortest_timeout()} {}

void UlcStory::observe(const Entry& entry) {
  if (is_whole(entry.frame, *command_)) {
    feed_.take(entry);
  } else if (is_whole(entry.frame, *report_)) {
    on_report(entry);
  }
}

bool UlcStory::starts_steering(const Entry& entry) const {
  return is_whole(entry.frame, *command_) && (entry.frame.payload & steer_bit_) != 0 &&
         !is_asked(Output::steer, entry.time);
}

bool UlcStory::is_asked(Output output, bus::Time time) const {
  return feed_.is_fresh(time) && feed_.has(bit_of(output));
}

std::optional<Entry> UlcStory::next_request(const Entry& report) const {
  return excerpt_->first(*command_, {report.time, report.time + Excerpt::kAhead},
                         with_bits(steer_bit_ | pedals_bit_));
}

std::optional<Cause> UlcStory::why_it_let_go(Output output, const Entry& report) const {
  const bus::Time since = report.time - 3 * kReportPeriod;
  if (std::optional<Cause> cause = causes_->timeout(feed_, "ULC command", since, report)) {
    return cause;
  }
  if (std::optional<Cause> cause = causes_->kit_flags(report)) {
    return cause;
  }
  const Window window{since, report.time + 2 * kReportPeriod};
  if (const auto release = excerpt_->first(*command_, window, without_bits(bit_of(output)))) {
    const char* const flag = output == Output::steer ? "STEER" : "PEDALS";
    return Cause{
        fmt::format("the ULC let go: the host sent {} = 0", flag), Party::host, {*release}};
  }
  return std::nullopt;
}

void UlcStory::on_report(const Entry& entry) {
  const bool has_pedals = (entry.frame.payload & has_pedals_bit_) != 0;
  if (std::exchange(has_pedals_, has_pedals).value_or(has_pedals) == has_pedals) {
    return;
  }
  if (has_pedals) {
    const auto request = is_asked(Output::pedals, entry.time) ? feed_.last : next_request(entry);
    events_->push_back(event_of("ULC speed control started", entry, asked_by(request)));
    return;
  }
  std::optional<Cause> cause = why_it_let_go(Output::pedals, entry);
  if ((entry.frame.payload & mask_of(*report_, "PRE_PD")) != 0) {
    cause = Cause{"the host's own pedal commands preempt it", Party::host};
  }
  events_->push_back(
      event_of("ULC speed control stopped", entry, cause.value_or(Cause{"no frame shows why"})));
}

}  // namespace steertwin::spec::log
