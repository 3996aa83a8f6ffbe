#pragma once

#include <nanobind/nanobind.h>

#include "cli/simulation_arguments.hpp"

// The extension steertwin._core. steertwin/_core.pyi describes it.
namespace steertwin::python {

namespace nb = nanobind;

using MaybeBytes = std::optional<nb::bytes>;

void bind_campaigns(nb::module_& module);
void bind_law(nb::module_& module);
void bind_runs(nb::module_& module);
void bind_twin(nb::module_& module);

/// The options of a call, as the program would get them.
struct Options : cli::SimulationArguments {
  bool has_law = false;
};

/// Puts the libraries and the Python law into it. Throws `sim::InputError`.
void equip(sim::Scenario& scenario, const Options& options, const cli::Libraries& libraries);

/// Lets Python's signal handlers run, and throws what they raise. It takes the GIL.
void check_signals();

/// Paths and messages need not be UTF-8.
[[nodiscard]] std::string text_of(const nb::bytes& bytes);
[[nodiscard]] std::optional<std::string> maybe_text_of(const MaybeBytes& bytes);

}  // namespace steertwin::python
