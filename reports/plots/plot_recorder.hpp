#pragma once

#include <map>
#include <tuple>

#include "bus/platform.hpp"
#include "reports/plots/detail.hpp"
#include "reports/plots/frame_track.hpp"
#include "reports/plots/plant_steps.hpp"
#include "reports/plots/plots.hpp"
#include "reports/plots/signal_track.hpp"
#include "sim/rig/held_frames.hpp"
#include "sim/trace/change_sink.hpp"

namespace steertwin::reports {

/// Gathers the plots of one run as it happens, in bounded memory. Times must not step back.
class PlotRecorder final : public sim::ChangeSink {
 public:
  PlotRecorder(bus::Platform platform, Detail detail);

  void on_plant(bus::Time time, const sim::PlantValues& values) override;
  void on_change(bus::Time time, std::size_t signal, double value) override;
  void on_frame(const bus::TimedFrame& timed) override { on_frame(timed, 0); }
  void on_frame(const bus::TimedFrame& timed, std::uint64_t line);
  void on_bus_busy(bus::Time time, bus::Time busy) override;

  /// The end of the last stretch in which something happened.
  [[nodiscard]] bus::Time reached() const { return std::max(stretch_.end, bus::Time::zero()); }

  /// It packs the number of signals, and each with its place in `sim::signals_of`, where the bus
  /// load follows the last; then the number of kinds of frame, and each of those.
  [[nodiscard]] Plots finish(bus::Interval run);

 private:
  /// Id, extended, remote, DLC, and the slot of its sender and page.
  using FrameKind = std::tuple<std::uint32_t, bool, bool, std::uint8_t, std::size_t>;

  void advance(bus::Time time) {
    if (time > stretch_.end) [[unlikely]] {
      start_stretch(time);
    }
  }
  void start_stretch(bus::Time time);
  void add(bus::Time time, std::size_t signal, double value);
  void sift_plant_steps();
  void flush();
  [[nodiscard]] FrameTrack& track_of(const bus::Frame& frame);

  Detail detail_;
  Detail::Stretch stretch_{.end = bus::Time::min()};
  std::vector<bus::Interval> thinned_;

  std::span<const bus::Message> messages_;
  sim::HeldFrames slots_;
  std::map<FrameKind, FrameTrack> frames_;
  /// By the low bits of the id, to save most frames a search.
  std::array<std::pair<FrameKind, FrameTrack*>, 64> recent_{};
  std::size_t frames_kept_whole_ = 0;

  PlantSteps plant_steps_;
  /// The bus load is the last.
  std::vector<SignalTrack> signals_;
  std::vector<std::size_t> changed_signals_;
  std::optional<bus::Time> load_since_;
  bus::Time busy_{};
};

}  // namespace steertwin::reports
