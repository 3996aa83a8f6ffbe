#pragma once

#include <optional>

#include "sim/invariants/kit_invariants.hpp"

namespace steertwin::sim {

/// The invariants of a platform.
class Invariants {
 public:
  explicit Invariants(const RigConfig& config) {
    if (!bus::is_oscc(config.platform)) {
      kit_.emplace(config);
    }
  }

  /// Calls `visit` with them.
  template <typename Visitor>
  void with(Visitor visit) {
    if (kit_) {
      visit(*kit_);
    }
  }
  void append_checks(std::vector<spec::Check>& checks) const {
    if (kit_) {
      kit_->append_checks(checks);
    }
  }

 private:
  std::optional<KitInvariants> kit_;
};

}  // namespace steertwin::sim
