#pragma once

#include <array>
#include <cstddef>
#include <string>

#include "bus/module.hpp"

// What the codes of WDCSRC mean.
namespace steertwin::spec::watchdog {

/// The order of the modules: first one code each for "it tripped", then four each.
inline constexpr std::array kSourceOrder{bus::Module::brake, bus::Module::throttle,
                                         bus::Module::steering};
inline constexpr std::size_t kFirstSpecificSource = 4;

enum class Cause { count, disable, command, report };
/// In the order of a module's four codes.
inline constexpr std::array kCauses{Cause::count, Cause::disable, Cause::command, Cause::report};

// Both are of a code from `kFirstSpecificSource` to 15.
constexpr bus::Module culprit_of(std::size_t source) {
  return kSourceOrder.at((source - kFirstSpecificSource) / kCauses.size());
}
constexpr Cause cause_of(std::size_t source) {
  return kCauses.at(source % kCauses.size());
}

/// Of a code from 1 to 15, as in "the brake command timed out".
inline std::string source_text(std::size_t source) {
  if (source < kFirstSpecificSource) {
    return "the " + std::string{bus::name_of(kSourceOrder.at(source - 1))} + " module had tripped";
  }
  constexpr std::array kFaults{" command's COUNT did not step by 1 to 3",
                               " module went from enabled to disabled", " command timed out",
                               " report went missing"};
  return "the " + std::string{bus::name_of(culprit_of(source))} +
         kFaults.at(static_cast<std::size_t>(cause_of(source)));
}

}  // namespace steertwin::spec::watchdog
