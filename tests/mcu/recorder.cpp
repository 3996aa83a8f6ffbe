// Records the steering firmware's inputs and outputs in scenarios, for replay_test.py.

#include <doctest/doctest.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <sstream>

#include "bus/wire.hpp"
#include "mcu/replay/recording.hpp"
#include "sim/catalog/platforms.hpp"
#include "sim/run/plan.hpp"
#include "sim/run/runner.hpp"

namespace steertwin::sim {
namespace {

using mcu::RecordKind;

class RecordingFile {
 public:
  explicit RecordingFile(const std::filesystem::path& path) : file_{path, std::ios::binary} {}

  template <typename Body>
  void add(RecordKind kind, const Body& body) {
    write(mcu::RecordHeader{.kind = kind, .size = sizeof body});
    write(body);
  }

  void start_run(std::string_view name) {
    mcu::RunName padded{};
    name.copy(padded.data(), padded.size() - 1);
    add(RecordKind::run, padded);
  }

  void add_tick(const firmware::ModuleInputs& inputs, const firmware::SteeringOutputs& outputs) {
    for (const firmware::ReceivedFrame& received : inputs.frames) {
      add(RecordKind::frame, received);
    }
    add(RecordKind::tick, mcu::TickInputs{.now_us = inputs.now_us,
                                          .vehicle_time_us = inputs.vehicle_time_us,
                                          .adc = inputs.adc,
                                          .supply_mv = inputs.supply_mv,
                                          .transmit_stalled = inputs.transmit_stalled});
    mcu::for_each_output(outputs, [this](const char* /*field*/, auto value) { write(value); });
    ++ticks_;
  }

  /// Returns whether all of it was written.
  bool finish() {
    add(RecordKind::end, ticks_);
    return file_.flush().good();
  }

 private:
  template <typename Value>
  void write(const Value& value) {
    file_.write(reinterpret_cast<const char*>(&value), sizeof value);
  }

  std::ofstream file_;
  std::uint32_t ticks_ = 0;
};

/// Gives every tick as many frames as the wire could bring, by adding copies of the latest frame
/// with some id. Each id has its turn for a second, in which the reports go through every
/// combination that can fall due. Then each has another turn, with frames that are empty.
class Crowd {
 public:
  void fill(std::vector<firmware::ReceivedFrame>& frames, firmware::Microseconds now_us) {
    for (const firmware::ReceivedFrame& received : frames) {
      latest_[received.frame.id] = received.frame;
    }
    if (latest_.empty()) {
      return;
    }
    const auto ids = static_cast<std::ptrdiff_t>(latest_.size());
    const std::ptrdiff_t turn = now_us / 1'000'000;
    firmware::CanFrame copy = std::next(latest_.begin(), turn % ids)->second;
    copy.dlc = turn < ids ? copy.dlc : 0;
    while (fit_in_a_tick(frames)) {
      frames.push_back({.frame = copy, .time_us = now_us});
    }
    frames.pop_back();
  }

 private:
  /// With no stuff bits, and with the first frame all but over as the tick begins.
  static bool fit_in_a_tick(std::span<const firmware::ReceivedFrame> frames) {
    constexpr int kEmptyFrameBits = 47;
    int bits = 0;
    for (std::size_t index = 1; index < frames.size(); ++index) {
      bits += kEmptyFrameBits + 8 * frames[index].frame.dlc;
    }
    return bits * bus::kBitTime <= std::chrono::milliseconds{1};
  }

  std::map<std::uint32_t, firmware::CanFrame> latest_;
};

/// Makes the reports on the car as costly as they can be: every flag is set, and driver assist,
/// which is sent whenever it changes, changes with each sample.
firmware::VehicleData busiest(firmware::VehicleData vehicle) {
  using firmware::CarSignal;
  std::fill(&vehicle[CarSignal::turn_stalk], std::to_address(vehicle.signals.end()), 1.0F);
  vehicle[CarSignal::assist_decel] = static_cast<float>(vehicle.alive_counter % 2);
  return vehicle;
}

/// Our own firmware behind its acceptance filter, with a tap on both sides.
template <typename Module>
class Recorder final : public ForeignFirmware {
 public:
  Recorder(const Module& module, RecordingFile& file, bool crowded)
      : module_{module}, file_{&file}, crowded_{crowded} {}

  void tick(const firmware::ModuleInputs& unfiltered) override {
    frames_.assign(unfiltered.frames.begin(), unfiltered.frames.end());
    std::erase_if(frames_, [](const auto& heard) { return !Module::listens_to(heard.frame.id); });
    if (crowded_) {
      crowd_.fill(frames_, unfiltered.now_us);
    }
    if (sample_time_us_ != unfiltered.vehicle_time_us) {
      sample_time_us_ = unfiltered.vehicle_time_us;
      sample_ = crowded_ ? busiest(*unfiltered.vehicle) : *unfiltered.vehicle;
      file_->add(RecordKind::sample, sample_);
    }

    firmware::ModuleInputs inputs = unfiltered;
    inputs.frames = frames_;
    inputs.vehicle = &sample_;
    file_->add_tick(inputs, module_.tick(inputs));
  }
  const firmware::SteeringOutputs& outputs() const override { return module_.outputs(); }
  std::string_view cause() const override { return {}; }
  std::unique_ptr<ForeignFirmware> clone() const override {
    throw std::logic_error{"a recording cannot fork"};
  }

 private:
  Module module_;
  RecordingFile* file_;
  bool crowded_;
  Crowd crowd_;
  std::vector<firmware::ReceivedFrame> frames_;
  firmware::VehicleData sample_;
  std::optional<firmware::Microseconds> sample_time_us_;
};

std::unique_ptr<ForeignFirmware> power_up(const RigConfig& config, RecordingFile& file,
                                          bool crowded) {
  using firmware::OsccModule;
  using firmware::SteeringModule;
  if (bus::is_oscc(config.platform)) {
    file.add(RecordKind::oscc_power_up, config.oscc);
    return std::make_unique<Recorder<OsccModule>>(OsccModule{config.oscc}, file, crowded);
  }
  const mcu::DataspeedConfig both{.steering = config.firmware.steering, .kit = config.firmware.kit};
  file.add(RecordKind::dataspeed_power_up, both);
  return std::make_unique<Recorder<SteeringModule>>(SteeringModule{both.steering, both.kit}, file,
                                                    crowded);
}

void record(const PlannedRun& planned, RecordingFile& file, bool crowded) {
  INFO(planned.path);
  REQUIRE_MESSAGE(planned.scenario, planned.error);
  const Scenario& original = *planned.scenario;
  Scenario tapped = original;
  tapped.config.foreign_firmware = [&] { return power_up(original.config, file, crowded); };
  file.start_run(planned.path);
  const RunResult result = run(tapped);

  // A recording is worth only as much as what happens in it.
  if (crowded) {
    for (const spec::Check& check : std::span{result.checks}.first(original.expectations.size())) {
      CHECK_MESSAGE(check.status == spec::Status::passed, check.name, ": ", check.message);
    }
  } else {
    CHECK(result.digest == run(original).digest);
  }
}

std::string setting(const char* name) {
  const char* const value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets any
  REQUIRE_MESSAGE(value != nullptr, std::string{name}, " is not set");
  return value;
}

TEST_CASE("record for the microcontroller" * doctest::skip()) {
  Selection selection;
  selection.platform = platform_named(setting("STEERTWIN_RECORD_PLATFORM"));
  std::istringstream paths{setting("STEERTWIN_RECORD_SCENARIOS")};
  for (std::string path; std::getline(paths, path);) {
    selection.paths.push_back(path);
  }
  const bool crowded = setting("STEERTWIN_RECORD_CROWDED") == "1";

  RecordingFile file{setting("STEERTWIN_RECORD_FILE")};
  for (const PlannedRun& planned : plan_runs(selection, {})) {
    record(planned, file, crowded);
  }
  CHECK(file.finish());
}

}  // namespace
}  // namespace steertwin::sim
