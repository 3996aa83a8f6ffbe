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

/// Of a code from 1 to 15, as in "the brake command timed out".
inline std::string source_text(std::size_t source) {
  if (source < kFirstSpecificSource) {
    return "the " + std::string{bus::name_of(kSourceOrder.at(source - 1))} + " module had tripped";
  }
  constexpr std::array kFaults{" command's COUNT did not step by 1 to 3",
                               " module went from enabled to disabled", " command timed out",
                               " report went missing"};
  const bus::Module culprit = kSourceOrder.at(source / kFaults.size() - 1);
  return "the " + std::string{bus::name_of(culprit)} + kFaults.at(source % kFaults.size());
}

}  // namespace steertwin::spec::watchdog
