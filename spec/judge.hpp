#pragma once

#include <variant>
#include <vector>

#include "spec/dataspeed_judge.hpp"
#include "spec/oscc/oscc_judge.hpp"

namespace steertwin::spec {

/// Judges a stream of frames against the requirements. Calls must come in time order.
/// What the platform has no module or no rule for is ignored.
class Judge {
 public:
  /// Starts from an unknown state.
  Judge(bus::Platform platform, Settings settings, Tolerances tolerances);

  /// The module starts afresh now. A simulation knows that; a recorded log does not.
  void power_up(bus::Module module, bus::Time time);

  /// `module` matters only for the disturbances that befall one module.
  void set_disturbance(Disturbance disturbance, bool active, bus::Time time,
                       bus::Module module = bus::Module::steering);

  /// MiscReport shows the left OK button late, and can miss a short press. A simulation knows.
  void set_ok_button(bool pressed, bus::Time time);

  /// The driver can select a gear with no trace on the wire, and the car then waits for a stop to
  /// take it. A simulation knows.
  void set_shifting(bool shifting, bus::Time time);

  /// An error frame has ended an attempt to send.
  void observe_error(bus::Time time);

  /// Takes every frame on the bus. Allocates only to word the first violations of a requirement.
  void observe(const bus::TimedFrame& timed) {
    if (auto* const dataspeed = std::get_if<DataspeedJudge>(&family_)) {
      dataspeed->observe(timed);
    } else {
      std::get<OsccJudge>(family_).observe(timed);
    }
  }

  /// The checks of each monitored requirement that applies to the platform, in the order of the
  /// requirements.
  [[nodiscard]] std::vector<Check> finish(bus::Time end) const;

 private:
  using Family = std::variant<DataspeedJudge, OsccJudge>;

  Family family_;
};

}  // namespace steertwin::spec
