#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {
namespace {

std::pair<Transition, Cause> update(Supervisor& supervisor, Microseconds now_us,
                                    const Supervisor::Conditions& conditions = {}) {
  const Event event = supervisor.update(now_us, conditions);
  return {event.transition, event.cause};
}

TEST_CASE("CLEAR or a rising EN clears an override, but not if it came while the driver held on") {
  for (const Supervisor::Request request : {Supervisor::Request{.enable = true}, {.clear = true}}) {
    for (const bool still_held : {false, true}) {
      Supervisor supervisor{100};
      update(supervisor, 0, {.driver_active = true});
      supervisor.on_command(request, 500);
      supervisor.on_command({.enable = request.enable}, 600);
      update(supervisor, 1000, {.driver_active = still_held});
      update(supervisor, 2000);
      CHECK(supervisor.overridden() == still_held);
    }
  }
}

TEST_CASE("once an override is cleared, a held EN is told of the next obstacle") {
  Supervisor supervisor{100};
  supervisor.on_command({.enable = true}, 0);
  CHECK(update(supervisor, 0, {.driver_active = true}) == refused(Cause::driver_override));
  supervisor.on_clear();
  CHECK(update(supervisor, 1000, {.gate = Cause::gate_rate}) == refused(Cause::gate_rate));
}

TEST_CASE("a delegate needs no host, even at power-up") {
  Supervisor free{100};
  CHECK(update(free, 0, {.delegated = true}) == kEngaged);
  Supervisor gated{100};
  CHECK(update(gated, 0, {.gate = Cause::gate_rate, .delegated = true}) ==
        refused(Cause::gate_rate));
}

TEST_CASE("a host that timed out under a delegate can take over again at once") {
  Supervisor supervisor{100};
  supervisor.on_command({}, 0);
  CHECK_FALSE(supervisor.host_in_control());
  update(supervisor, 100'000, {.delegated = true});
  supervisor.on_command({.enable = true}, 100'500);
  update(supervisor, 101'000);
  CHECK((supervisor.engaged() && supervisor.host_in_control()));

  Nap nap{101'000};
  supervisor.limit(nap);
  CHECK(nap.ticks() == 99);
}

}  // namespace
}  // namespace steertwin::firmware
