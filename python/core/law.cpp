#include "python/core/law.hpp"

#include <utility>

#include "python/core/bindings.hpp"

namespace steertwin::python {
namespace {

using Inputs = sim::Controller::Inputs;

thread_local PyObject* lent_law = nullptr;

class PythonController final : public sim::Controller {
 public:
  double step(const Inputs& inputs) override {
    const nb::gil_scoped_acquire gil;
    const nb::object answer = nb::handle{lent_law}(nb::cast(inputs, nb::rv_policy::copy));
    if (nb::isinstance<nb::str>(answer)) {
      throw std::runtime_error{nb::borrow<nb::str>(answer).c_str()};
    }
    return nb::cast<double>(answer);
  }

  [[nodiscard]] std::unique_ptr<Controller> clone() const override {
    return make_python_controller();
  }
};

nb::str describe(const Inputs& inputs) {
  return nb::str{"<ControllerInputs at {:.3f} s: command {:.1f} deg, angle {:.1f} deg, {:.2f} Nm>"}
      .format(inputs.engaged_s, inputs.command_deg, inputs.angle_deg, inputs.column_torque_nm);
}

}  // namespace

LentLaw::LentLaw(nb::handle law) : outer_{std::exchange(lent_law, law.ptr())} {}

LentLaw::~LentLaw() {
  lent_law = outer_;
}

std::unique_ptr<sim::Controller> make_python_controller() {
  return std::make_unique<PythonController>();
}

void bind_law(nb::module_& module) {
  nb::class_<Inputs>{module, "ControllerInputs", nb::is_final(),
                     "What the module can sense in one tick. Left and forward are positive."}
      .def_prop_ro("ignore_driver", [](const Inputs& inputs) { return inputs.ignore_driver != 0; })
      .def_ro("engaged_s", &Inputs::engaged_s)
      .def_ro("command_deg", &Inputs::command_deg)
      .def_ro("max_rate_degps", &Inputs::max_rate_degps)
      .def_ro("angle_deg", &Inputs::angle_deg)
      .def_ro("rate_degps", &Inputs::rate_degps)
      .def_ro("speed_mps", &Inputs::speed_mps)
      .def_ro("yaw_rate_radps", &Inputs::yaw_rate_radps)
      .def_ro("sample_age_s", &Inputs::sample_age_s)
      .def_ro("column_torque_nm", &Inputs::column_torque_nm)
      .def_ro("applied_torque_nm", &Inputs::applied_torque_nm)
      .def("__repr__", describe)
      // A law may keep its last inputs, and is copied with its twin. They never change.
      .def("__copy__", [](nb::object self) { return self; })
      .def("__deepcopy__", [](nb::object self, nb::handle /*memo*/) { return self; });
  module.attr("CONTROLLER_PERIOD_S") = STEERTWIN_CONTROLLER_PERIOD_S;
}

}  // namespace steertwin::python
