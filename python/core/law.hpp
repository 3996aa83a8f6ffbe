#pragma once

#include <nanobind/nanobind.h>

#include "sim/controller/controller.hpp"

namespace steertwin::python {

/// Lends a Python law to the controllers that this thread steps. No C++ object owns one, as the
/// garbage collector could not see a cycle through it.
///
/// The law takes `ControllerInputs`, and returns a float, or a str that says why it has failed.
class LentLaw {
 public:
  explicit LentLaw(nanobind::handle law);
  LentLaw(const LentLaw&) = delete;
  LentLaw& operator=(const LentLaw&) = delete;
  ~LentLaw();

 private:
  /// A law may step a twin of its own.
  PyObject* outer_;
};

/// One that calls whichever law is lent.
[[nodiscard]] std::unique_ptr<sim::Controller> make_python_controller();

}  // namespace steertwin::python
