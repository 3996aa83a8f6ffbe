#pragma once

#include <variant>

#include "sim/invariants/kit_invariants.hpp"
#include "sim/invariants/oscc/oscc_invariants.hpp"

namespace steertwin::sim {

/// The invariants of a platform.
class Invariants {
 public:
  explicit Invariants(const RigConfig& config)
      : family_{bus::is_oscc(config.platform) ? Family{OsccInvariants{config}}
                                              : Family{KitInvariants{config}}} {}

  /// Calls `visit` with them.
  template <typename Visitor>
  void with(Visitor visit) {
    std::visit(visit, family_);
  }
  /// Call when the car's version has changed: a button may be let go again before the next tick.
  void follow_car(Time now, const Car& car) {
    if (auto* const kit = std::get_if<KitInvariants>(&family_)) {
      kit->follow_car(now, car);
    }
  }
  void append_checks(std::vector<spec::Check>& checks) const {
    std::visit([&](const auto& each) { each.append_checks(checks); }, family_);
  }

 private:
  using Family = std::variant<KitInvariants, OsccInvariants>;

  Family family_;
};

}  // namespace steertwin::sim
