#pragma once

#include <vector>

#include "sim/catalog/signals.hpp"
#include "sim/run/trace_sink.hpp"

namespace steertwin::sim {

/// Feeds a `TraceSink` with every frame, and with a row of all signals at a steady period.
/// It must observe every instant.
class Tracer {
 public:
  Tracer(TraceSink& sink, const RigConfig& config);

  void observe(const Rig& rig, Changes changes);
  void finish(const Rig& rig);

 private:
  void write_row(const Rig& rig);

  TraceSink* sink_;
  std::vector<const SignalInfo*> signals_;
  Changes changes_ = kAllChanged;
  Time period_;
  Time next_row_{};
  std::vector<double> row_;
};

}  // namespace steertwin::sim
