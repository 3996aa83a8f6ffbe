#include "sim/sweep/sweep.hpp"

#include "sim/scenario/scenario_reader.hpp"

namespace steertwin::sim {

Scenario Sweep::Plan::scenario_for(std::size_t platform, const Overrides& settings) const {
  Scenario scenario = std::move(read_scenario(JsonDocument{documents[platform]}, settings).front());
  equip(scenario);
  return scenario;
}

Scenario Sweep::set_up(Case& each) const {
  Overrides settings = plan_.overrides;
  settings.seed = description().seed_of(each.index);
  each.values.resize(plan_.axes.size());

  std::uint64_t grid_point = each.index / plan_.documents.size() / plan_.samples;
  for (std::size_t place = plan_.axes.size(); place-- > 0;) {
    const Axis& axis = plan_.axes[place];
    if (axis.kind == Axis::Kind::grid) {
      each.values[place] = axis.values[grid_point % axis.values.size()];
      grid_point /= axis.values.size();
    } else {
      each.values[place] = axis.draw(*settings.seed);
    }
    axis.set(each.values[place], settings);
  }
  return plan_.scenario_for(description().platform_of(each.index), settings);
}

void Sweep::measure(const RunResult& result, Case& each) const {
  for (std::size_t place = 0; place < each.margins.size(); ++place) {
    each.margins[place] = result.checks[place].margin;
  }
}

}  // namespace steertwin::sim
