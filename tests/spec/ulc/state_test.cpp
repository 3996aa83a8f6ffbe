#include <doctest/doctest.h>

#include "tests/spec/ulc/scripts.hpp"

namespace steertwin::spec::ulc {
namespace {

Script let_go(const Script& script) {
  return script.set("UlcReport", {{"STEER", 0}}).set("SteeringReport", {{"EN", 0}, {"TMOUT", 1}});
}

TEST_CASE("The ULC times out 100 ms after its last command, neither sooner nor later") {
  const auto timeout_after = [](bus::Time silence) {
    const Script silent = steering().stop("UlcCommand").send("UlcCommand", {{"STEER", 1}});
    return silent.run(silence).set("UlcReport", {{"TMOUT", 1}});
  };
  CHECK(failures(let_go(timeout_after(100ms))) == "none");
  CHECK(failures(let_go(timeout_after(80ms))) == "ULC-TIMEOUT");
  CHECK(failures(let_go(timeout_after(120ms))) == "ULC-TIMEOUT");
  CHECK(failures(timeout_after(100ms)) == "ULC-TIMEOUT ULC-STEER-PATH");
}

TEST_CASE("A timeout between two reports is still shown") {
  const auto gap_of = [](bus::Time gap) {
    return commanded().stop("UlcCommand").run(gap - 16ms).send("UlcCommand", {}).set("UlcCommand");
  };
  CHECK(failures(gap_of(99ms)) == "none");
  CHECK(failures(gap_of(105ms)) == "ULC-TIMEOUT");
}

TEST_CASE("The ULC is active just while its command enables it") {
  CHECK(commanded().ids<UlcJudge>(Status::passed, {}) == "ULC-CONFIG ULC-LATERAL");
  CHECK(failures(commanded().set("UlcCommand", {{"STEER", 1}})) == "ULC-ENABLES");
  CHECK(failures(steering().set("UlcCommand", {{"STEER", 0}})) == "ULC-ENABLES ULC-STEER-PATH");
  CHECK(failures(let_go(steering().set("UlcCommand", {{"STEER", 0}}))) == "none");
}

TEST_CASE("Without a licence the ULC does not act") {
  const Script unlicensed =
      steering().disturb(bus::Module::steering, Disturbance::unlicensed, true);
  CHECK(failures(unlicensed) == "ULC-ENABLES");
  CHECK(failures(let_go(unlicensed)) == "none");
}

TEST_CASE("After a fault the ULC waits for its enable to rise") {
  const Script faulted = steering().set("SteeringReport", {{"FLTWDC", 1}, {"EN", 0}});
  CHECK(failures(faulted) == "ULC-ENABLES");
  const Script over = let_go(faulted).run(100ms).set("SteeringReport", {{"FLTWDC", 0}}).run(100ms);
  const Script resumed =
      over.set("UlcReport", {{"STEER", 1}}).set("SteeringReport", {{"EN", 1}, {"TMOUT", 0}});
  CHECK(failures(over) == "none");
  CHECK(failures(resumed) == "ULC-ENABLES");
  CHECK(failures(resumed.send("UlcCommand", {})) == "none");
}

TEST_CASE("The steering module follows the ULC, within MAX_ANG") {
  CHECK(failures(steering().set("SteeringReport", {{"TMOUT", 1}})) == "ULC-STEER-PATH");
  CHECK(failures(steering().set("SteeringReport", {{"EN", 0}})) == "ULC-STEER-PATH");
  CHECK(failures(steering().set("SteeringReport", {{"EN", 0}, {"FLT1", 1}})) == "none");
  CHECK(failures(steering().set("SteeringReport", {{"CMD", -129.9}})) == "none");
  CHECK(failures(steering().set("SteeringReport", {{"CMD", -131}})) == "ULC-LATERAL");
}

TEST_CASE("A host command with EN = 1 preempts the ULC for 100 ms") {
  const Script::Values preempted{{"STEER", 0}, {"PRE_ST", 1}};
  const Script host = steering().send("SteeringCommand", {{"EN", 1}});
  const auto preempted_for = [&](bus::Time length) {
    return host.set("UlcReport", preempted)
        .run(length)
        .set("UlcReport", {{"STEER", 1}, {"PRE_ST", 0}});
  };
  CHECK(failures(preempted_for(100ms)) == "none");
  CHECK(failures(preempted_for(80ms)) == "ULC-PREEMPT");
  CHECK(failures(preempted_for(120ms)) == "ULC-PREEMPT");
  CHECK(failures(steering().set("SteeringCommand")) == "none");
  CHECK(failures(steering().set("SteeringCommand").set("UlcReport", preempted)) == "ULC-PREEMPT");
}

TEST_CASE("OVERRIDE is that of any module, stops the ULC, and is cleared through it") {
  const Script shifted = steering().set("GearReport", {{"OVERRIDE", 1}});
  const Script stopped = let_go(shifted.set("UlcReport", {{"OVERRIDE", 1}})).run(100ms);
  CHECK(failures(stopped) == "none");
  CHECK(failures(shifted) == "ULC-OVERRIDE");
  CHECK(failures(shifted.set("UlcReport", {{"OVERRIDE", 1}})) == "ULC-OVERRIDE");
  CHECK(failures(commanded().set("UlcReport", {{"OVERRIDE", 1}})) == "ULC-OVERRIDE");

  const Script half_done = stopped.send("UlcCommand", {{"STEER", 1}, {"CLEAR", 1}})
                               .send("BrakeCommand", {{"CLEAR", 1}}, 4)
                               .send("ThrottleCommand", {{"CLEAR", 1}}, 4);
  CHECK(failures(half_done) == "ULC-OVERRIDE");
  CHECK(failures(half_done.send("GearCommand", {{"CLEAR", 1}})) == "none");
}

TEST_CASE("The ULC streams to both pedals while it has them, and then releases them") {
  const Script paused = cruising().stop("BrakeCommand");
  CHECK(failures(paused) == "ULC-WIRE");
  const Script::Values frame{{"EN", 1}, {"RES1", 1}, {"CMD_TYPE", 6}};
  CHECK(failures(paused.run(17ms).send("BrakeCommand", frame).set("BrakeCommand")) == "none");

  const Script dropped =
      cruising().set("UlcCommand", {{"PEDALS", 0}}).set("UlcReport", {{"PEDALS", 0}, {"MODE", 0}});
  const Script released =
      dropped.send("BrakeCommand", {{"RES1", 1}}).send("ThrottleCommand", {{"RES1", 1}});
  CHECK(failures(dropped.stop("BrakeCommand").stop("ThrottleCommand")) == "ULC-WIRE");
  CHECK(failures(released) == "ULC-WIRE");
  CHECK(failures(released.stop("BrakeCommand").stop("ThrottleCommand")) == "none");
}

TEST_CASE("The ULC is not judged while the bus is faulty, and is again afterwards") {
  const Script faulty = steering()
                            .disturb(bus::Module::steering, Disturbance::bus_fault, true)
                            .set("UlcReport", {{"TMOUT", 1}})
                            .run(200ms);
  CHECK(failures(faulty) == "none");
  CHECK(failures(faulty.disturb(bus::Module::steering, Disturbance::bus_fault, false)) ==
        "ULC-TIMEOUT");
}

}  // namespace
}  // namespace steertwin::spec::ulc
