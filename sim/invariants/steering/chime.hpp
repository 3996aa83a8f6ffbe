#pragma once

#include <array>

#include "bus/frame.hpp"
#include "sim/invariants/peer_layout.hpp"
#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// STEER-CHIME both ways: it sounds for 1 s after a module lets go unasked, and at no other time.
class ChimeInvariant {
 public:
  /// `may_be_overriding` says that the column torque could explain a disengagement now.
  void observe(const SteeringMoment& moment, bool may_be_overriding);
  /// Takes the frames that reach the module and the ULC's own, for the peers' part of the rule.
  void on_frame(const bus::TimedFrame& timed, const PeerLayout& peers,
                const CommandHistory& commands);
  [[nodiscard]] bool idle(Time now) const { return now > must_until_; }
  void power_up();
  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

 private:
  enum class Expectation { silence, either, chime };

  struct Pedal {
    bool commanded = false;
    bool released = false;
    bool enabled = false;
    Time last_ulc_frame = kLongAgo;
    Time last_report = kLongAgo;
  };

  void expect(Expectation expectation, Time now);
  [[nodiscard]] Expectation after_letting_go(const SteeringMoment& moment,
                                             bool may_be_overriding) const;
  [[nodiscard]] static Expectation after_peer_override(const CommandHistory& commands, Time now);

  spec::Verdict verdict_{spec::Requirement::steer_chime,
                         "The chime sounds for 1 s when a module lets go unasked (true state)"};
  Watch faulted_;
  Time must_from_ = kLongAgo;
  Time must_until_ = kLongAgo;
  Time may_until_ = kLongAgo;
  bool was_spoofing_ = false;
  bool was_alert_ = false;
  bool was_tripped_ = false;
  std::array<Pedal, 2> pedals_;
  bool gear_overridden_ = false;
};

}  // namespace steertwin::sim
