#pragma once

#include <limits>
#include <vector>

#include "sim/catalog/signals.hpp"
#include "sim/trace/change_sink.hpp"

namespace steertwin::sim {

/// Feeds a `ChangeSink`. It must observe every instant.
class Sampler {
 public:
  Sampler(ChangeSink& sink, bus::Platform platform);

  void observe(const Rig& rig, Changes changes);

 private:
  template <typename Origin>
  struct Watched {
    std::size_t signal = 0;
    Origin origin{};
    double value = std::numeric_limits<double>::quiet_NaN();
  };

  using Group = std::vector<Watched<SignalInfo::TrueValue>>;

  void read(Group& group, const Rig& rig);
  template <typename Origin>
  void update(Watched<Origin>& watched, double value, Time now);
  void observe_inputs(const InputBank& inputs, Time now);

  ChangeSink* sink_;
  /// Those that are not among its `PlantValues`.
  Group of_plant_;
  Group of_module_;
  /// The bus's error counters, which in most runs never move.
  Group of_errors_;
  std::optional<std::uint64_t> errors_version_;
  std::vector<Watched<Input>> inputs_;
  std::optional<std::uint64_t> inputs_version_;
  Time next_busy_{};
};

}  // namespace steertwin::sim
