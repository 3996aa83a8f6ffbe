// A steering module for each platform. An image's link picks one, and drops the others.

#include "firmware_core/platforms.hpp"
#include "mcu/board/port.hpp"

namespace steertwin::mcu {
namespace {

template <typename Module>
[[noreturn]] void run(Module& module, unsigned adc_bits) {
  start_board({.adc_bits = adc_bits, .listens_to = Module::listens_to});
  while (true) {
    apply(module.tick(wait_for_tick()));
  }
}

template <firmware::Platform (*MakePlatform)()>
[[noreturn]] void run_dataspeed() {
  static constexpr firmware::Platform kPlatform = MakePlatform();
  static firmware::SteeringModule module{kPlatform.steering, kPlatform.kit};
  run(module, 12);
}

template <firmware::OsccModule::Config (*MakeConfig)()>
[[noreturn]] void run_oscc() {
  static constexpr firmware::OsccModule::Config kConfig = MakeConfig();
  static firmware::OsccModule module{kConfig};
  run(module, 10);
}

}  // namespace

extern "C" void run_fca_wk2() {
  run_dataspeed<firmware::fca_wk2>();
}
extern "C" void run_ford_u6() {
  run_dataspeed<firmware::ford_u6>();
}
extern "C" void run_oscc_v1_1() {
  run_oscc<firmware::oscc_v1_1>();
}
extern "C" void run_oscc_v1_2() {
  run_oscc<firmware::oscc_v1_2>();
}

}  // namespace steertwin::mcu
