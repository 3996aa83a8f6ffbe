#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "bus/time.hpp"

namespace steertwin::spec {

/// What a violation rests on. In a simulation each one fails the run. In a recorded log only the
/// last four can, as they break what the vendor documents.
enum class Basis : std::uint8_t {
  /// Nothing told the judge of a fault. A log never does.
  untold,
  /// Our own reading, where the documents are silent.
  filled_in,
  /// A frame that is sent only once was not there.
  absence,
  /// The frames around it are all that there were.
  sequence,
  /// More frames of the host's would not mend it.
  presence,
  /// One frame shows it by itself.
  one_frame,
};

/// The moment at which a rule is put to the test.
struct Occasion {
  /// A bare time will do for a rule that is ours, as most are.
  template <class Period>
  // NOLINTNEXTLINE(misc-explicit-constructor)
  Occasion(std::chrono::duration<bus::Time::rep, Period> moment, Basis rests_on = Basis::filled_in)
      : time{moment}, basis{rests_on} {}

  bus::Time time;
  Basis basis;
};

struct Violation {
  bus::Time time{};
  Basis basis = Basis::filled_in;
  std::optional<double> margin{};
  std::string message{};

  friend bool operator==(const Violation&, const Violation&) = default;
};

}  // namespace steertwin::spec
