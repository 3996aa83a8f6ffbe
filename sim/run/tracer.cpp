#include "sim/run/tracer.hpp"

#include <limits>

#include "sim/input/names.hpp"

namespace steertwin::sim {

Tracer::Tracer(TraceSink& sink, const RigConfig& config)
    : sink_{&sink}, period_{std::chrono::milliseconds{config.trace_period_ms}} {
  Names names;
  for (const SignalInfo& signal : signals_of(config.platform)) {
    if (signal.traced) {
      signals_.push_back(&signal);
      names.emplace_back(signal.name);
    }
  }
  row_.resize(names.size());
  sink.on_columns(names);
}

void Tracer::observe(const Rig& rig, Changes changes) {
  changes_ |= changes;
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
  for (std::size_t index = 0; index < row_.size(); ++index) {
    if ((signals_[index]->changes & changes_) != 0) {
      row_[index] = signals_[index]->read(rig).value_or(std::numeric_limits<double>::quiet_NaN());
    }
  }
  changes_ = kPlantChanged;
  sink_->on_row(rig.now(), row_);
}

}  // namespace steertwin::sim
