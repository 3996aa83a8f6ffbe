#include "sim/trace/tracer.hpp"

#include <limits>
#include <utility>

#include "sim/input/names.hpp"

namespace steertwin::sim {

Tracer::Tracer(TraceSink& sink, const RigConfig& config)
    : sink_{&sink}, period_{std::chrono::milliseconds{config.trace_period_ms}} {
  Names names;
  for (const SignalInfo& signal : signals_of(config.platform)) {
    if (!signal.traced) {
      continue;
    }
    const auto* const on_bus = std::get_if<SignalInfo::OnBus>(&signal.origin);
    const auto slot = on_bus != nullptr ? std::optional{on_bus->slot} : std::nullopt;
    if (groups_.empty() || groups_.back().slot != slot) {
      groups_.push_back({.slot = slot, .first = names.size()});
    }
    signals_.push_back(&signal);
    names.emplace_back(signal.name);
    groups_.back().end = names.size();
  }
  row_.resize(names.size());
  sink.on_columns(names);
}

void Tracer::observe(const Rig& rig, Changes changes) {
  if ((changes & kFrameEnded) != 0) {
    sink_->on_frame({.time = rig.now(), .frame = rig.last_frame()});
  }
  if (rig.now() >= next_row_) {
    write_row(rig);
    next_row_ += period_;
  }
}

void Tracer::finish(const Rig& rig) {
  if (rig.now() > next_row_ - period_) {
    write_row(rig);
  }
}

void Tracer::write_row(const Rig& rig) {
  for (Group& group : groups_) {
    if (group.slot) {
      const HeldFrames::Held& held = rig.held_frames()[*group.slot];
      if (std::exchange(group.held, held) == held) {
        continue;
      }
    }
    for (std::size_t index = group.first; index < group.end; ++index) {
      row_[index] = signals_[index]->read(rig).value_or(std::numeric_limits<double>::quiet_NaN());
    }
  }
  sink_->on_row(rig.now(), row_);
}

}  // namespace steertwin::sim
