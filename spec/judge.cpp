#include "spec/judge.hpp"

#include <algorithm>

namespace steertwin::spec {

Judge::Judge(bus::Platform platform, Settings settings, Tolerances tolerances)
    : family_{bus::is_oscc(platform)
                  ? Family{std::in_place_type<OsccJudge>, platform, tolerances}
                  : Family{std::in_place_type<DataspeedJudge>, platform, settings, tolerances}} {}

void Judge::power_up(bus::Module module, bus::Time time) {
  std::visit([&](auto& judge) { judge.power_up(module, time); }, family_);
}

void Judge::set_disturbance(Disturbance disturbance, bool active, bus::Time time,
                            bus::Module module) {
  std::visit([&](auto& judge) { judge.set_disturbance(disturbance, active, time, module); },
             family_);
}

void Judge::set_ok_button(bool pressed, bus::Time time) {
  if (auto* const dataspeed = std::get_if<DataspeedJudge>(&family_)) {
    dataspeed->set_ok_button(pressed, time);
  }
}

void Judge::set_shifting(bool shifting, bus::Time time) {
  if (auto* const dataspeed = std::get_if<DataspeedJudge>(&family_)) {
    dataspeed->set_shifting(shifting, time);
  }
}

void Judge::observe_error(bus::Time time) {
  std::visit([time](auto& judge) { judge.observe_error(time); }, family_);
}

std::vector<Check> Judge::finish(bus::Time end) const {
  std::vector<Check> checks =
      std::visit([end](const auto& judge) { return judge.finish(end); }, family_);
  std::ranges::stable_sort(checks, {}, [](const Check& check) {
    return std::ranges::find(all_requirements(), check.requirement, &RequirementInfo::id);
  });
  return checks;
}

}  // namespace steertwin::spec
