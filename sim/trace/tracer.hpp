#pragma once

#include <vector>

#include "sim/catalog/signals.hpp"
#include "sim/trace/trace_sink.hpp"

namespace steertwin::sim {

/// Feeds a `TraceSink` with every frame, and with a row of all signals at a steady period.
/// It must observe every instant.
class Tracer {
 public:
  Tracer(TraceSink& sink, const RigConfig& config);

  void observe(const Rig& rig, Changes changes);
  void finish(const Rig& rig);

 private:
  /// Neighbouring columns that are decoded from the same bytes, or else those that are not on the
  /// bus.
  struct Group {
    std::optional<std::size_t> slot;
    std::size_t first = 0;
    std::size_t end = 0;
    /// As last decoded.
    std::optional<HeldFrames::Held> held{};
  };

  void write_row(const Rig& rig);

  TraceSink* sink_;
  std::vector<const SignalInfo*> signals_;
  std::vector<Group> groups_;
  Time period_;
  Time next_row_{};
  std::vector<double> row_;
};

}  // namespace steertwin::sim
