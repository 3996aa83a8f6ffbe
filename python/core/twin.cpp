#include "sim/live/twin.hpp"

#include <fmt/format.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include "python/core/bindings.hpp"
#include "python/core/law.hpp"
#include "python/core/verdict_json.hpp"
#include "sim/catalog/platforms.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/kernel/digest.hpp"
#include "sim/run/plan.hpp"
#include "sim/scenario/scenario_reader.hpp"

namespace steertwin::python {
namespace {

using namespace nb::literals;
using bus::Time;

sim::Scenario scenario_of(const Options& options, std::string_view initial_json) {
  const bus::Platform platform = cli::read_platform(options).value();
  sim::Json document = sim::blank_scenario(platform);
  document.children.emplace_back(sim::JsonDocument{"", initial_json}.root()).key = "initial";
  sim::Scenario scenario = *sim::plan_runs(sim::JsonDocument{std::move(document)}, platform,
                                           cli::read_overrides(options))
                                .front()
                                .scenario;
  if (options.has_law || options.controller) {
    sim::require_angle_servo(platform);
  }
  equip(scenario, options, cli::Libraries{options});
  return scenario;
}

/// A law and other threads run during a step, and must not reach the twin then.
class GuardedTwin {
 public:
  explicit GuardedTwin(sim::Twin twin) : twin_{std::move(twin)} {}

  sim::Twin& idle() {
    if (stepping_) {
      throw std::runtime_error{
          "the twin is in a step; its controller and other threads cannot use it meanwhile"};
    }
    if (!broken_by_.empty()) {
      throw sim::InputError{broken_by_};
    }
    return twin_;
  }

  /// Returns why it has halted, if it has.
  std::optional<nb::bytes> run_until(std::int64_t end_ns, bool until_heard, nb::handle law) {
    const sim::Player& player = idle().player();
    const LentLaw lent{law};
    const Time end{end_ns};
    constexpr Time kBetweenSignals = std::chrono::seconds{10};
    do {
      advance(std::min(end, player.rig().now() + kBetweenSignals), until_heard);
      check_signals();
    } while (!idle().player().is_past(end) && !(until_heard && twin_.has_heard()));

    const std::optional<spec::Check> halt = player.halt();
    return halt ? std::optional{nb::bytes{halt->message.c_str()}} : std::nullopt;
  }

 private:
  void advance(Time end, bool until_heard) {
    stepping_ = true;
    try {
      // A short step would spend longer in getting the GIL back than in running.
      std::optional<nb::gil_scoped_release> release;
      if (!until_heard && end - twin_.player().rig().now() >= std::chrono::seconds{1}) {
        release.emplace();
      }
      twin_.run_until(end, until_heard);
    } catch (const std::exception& error) {
      broken_by_ = error.what();  // a firmware library has left it in the middle of an instant
    }
    stepping_ = false;
  }

  sim::Twin twin_;
  bool stepping_ = false;
  std::string broken_by_;
};

std::optional<nb::tuple> take_heard(GuardedTwin& guarded) {
  const std::optional<sim::Twin::Heard> heard = guarded.idle().take_heard();
  if (!heard) {
    return std::nullopt;
  }
  const bus::Frame& frame = heard->timed.frame;
  std::string data;
  for (int index = 0; index < frame.size(); ++index) {
    data += static_cast<char>(frame.byte(index));
  }
  return nb::make_tuple(bus::to_seconds(heard->timed.time), frame.id, frame.extended, frame.remote,
                        frame.dlc, nb::bytes{data.data(), data.size()}, heard->own);
}

const sim::Rig& rig_of(GuardedTwin& guarded) {
  return guarded.idle().player().rig();
}

}  // namespace

void bind_twin(nb::module_& module) {
  module.def("seconds_in", [](std::string_view json) {
    try {
      return bus::to_seconds(sim::as_time(sim::JsonDocument{"", json}.root()));
    } catch (const sim::InputError& error) {
      throw sim::InputError{fmt::format("the step: {}", error.what())};
    }
  });
  using Self = GuardedTwin&;
  nb::class_<GuardedTwin>{module, "Twin"}
      .def("__init__",
           [](GuardedTwin* place, const Options& options, std::string_view initial_json) {
             new (place) GuardedTwin{sim::Twin{scenario_of(options, initial_json)}};
           })
      .def("copy", [](Self self) { return GuardedTwin{self.idle()}; })
      .def("act",
           [](Self self, std::string_view json) {
             self.idle().act(sim::JsonDocument{"", json});
           })
      .def("now_ns", [](Self self) { return rig_of(self).now().count(); })
      .def("ns_after",
           [](Self self, double seconds) { return self.idle().time_after(seconds).count(); })
      .def("run_until", &GuardedTwin::run_until, "end_ns"_a, "until_heard"_a, "law"_a.none())
      .def("read", [](Self self, std::string_view name) { return self.idle().read(name); })
      .def("digest", [](Self self) { return sim::text_of_digest(rig_of(self).digest()); })
      .def("checks", [](Self self) { return reports::dumped(checks_json(self.idle().checks())); })
      .def("events", [](Self self) { return reports::dumped(events_json(rig_of(self).events())); })
      .def("listen", [](Self self) { self.idle().listen(); })
      .def("take_heard", take_heard)
      .def("frames_dropped", [](Self self) { return self.idle().frames_dropped(); });
}

}  // namespace steertwin::python
