#include "reports/plots/plot_recorder.hpp"

#include <algorithm>

#include "sim/catalog/signals.hpp"

namespace steertwin::reports {
namespace {

/// More than a bus can carry in the time that is kept whole. A log with wrong stamps has no limit.
constexpr std::size_t kMostFramesKeptWhole = 4'000'000;

}  // namespace

PlotRecorder::PlotRecorder(bus::Platform platform, Detail detail)
    : detail_{std::move(detail)}, messages_{bus::messages_of(platform)}, slots_{messages_} {
  for (const sim::SignalInfo& info : sim::signals_of(platform)) {
    signals_.emplace_back(info.unit);
  }
  signals_.emplace_back("%");
}

void PlotRecorder::on_plant(bus::Time time, const sim::PlantValues& values) {
  advance(time);
  if (plant_steps_.full()) {
    sift_plant_steps();
  }
  plant_steps_.add(time, values);
}

void PlotRecorder::sift_plant_steps() {
  plant_steps_.sift([this](std::size_t index, bus::Time time, double value) {
    const std::size_t signal = sim::kFirstPlantSignal + index;
    if (stretch_.whole) {
      signals_[signal].add_whole(time, value);
    } else {
      add(time, signal, value);
    }
  });
}

void PlotRecorder::on_change(bus::Time time, std::size_t signal, double value) {
  advance(time);
  add(time, signal, value);
}

void PlotRecorder::add(bus::Time time, std::size_t signal, double value) {
  SignalTrack& track = signals_[signal];
  const bool was_changed = track.changed();
  track.add(time, value);
  if (track.changed() && !was_changed) {
    changed_signals_.push_back(signal);
  }
}

void PlotRecorder::on_frame(const bus::TimedFrame& timed, std::uint64_t line) {
  advance(timed.time);
  if (stretch_.whole && ++frames_kept_whole_ > kMostFramesKeptWhole) {
    start_stretch(timed.time);
  }
  if (stretch_.whole) {
    track_of(timed.frame).add_whole(timed, line);
  } else {
    track_of(timed.frame).add_thinned(timed, line);
  }
}

void PlotRecorder::on_bus_busy(bus::Time time, bus::Time busy) {
  if (load_since_) {
    const double share = bus::to_seconds(busy - busy_) / bus::to_seconds(time - *load_since_);
    on_change(time, signals_.size() - 1, 100 * share);
  }
  load_since_ = time;
  busy_ = busy;
}

Plots PlotRecorder::finish(bus::Interval run) {
  flush();
  std::string bytes;
  append_integer(bytes, std::ranges::count(signals_, false, &SignalTrack::empty));
  for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
    if (!signals_[signal].empty()) {
      append_integer(bytes, static_cast<std::int64_t>(signal));
      signals_[signal].append_to(bytes);
    }
  }
  append_integer(bytes, std::ssize(frames_));
  for (const auto& [kind, track] : frames_) {
    track.append_to(bytes);
  }
  return {.packed = deflated(bytes),
          .run = run,
          .thinned = thinned_,
          .period = detail_.period(),
          .thinned_period = detail_.thinned_period()};
}

void PlotRecorder::start_stretch(bus::Time time) {
  flush();
  const bool was_whole = stretch_.whole;
  stretch_ = detail_.stretch_at(time);
  stretch_.whole = stretch_.whole && frames_kept_whole_ <= kMostFramesKeptWhole;
  if (stretch_.whole) {
    return;
  }
  if (was_whole) {
    thinned_.push_back({.from = time});
  }
  thinned_.back().to = stretch_.end;
}

void PlotRecorder::flush() {
  sift_plant_steps();
  for (const std::size_t signal : changed_signals_) {
    signals_[signal].flush();
  }
  changed_signals_.clear();
  if (!stretch_.whole) {
    for (auto& [kind, track] : frames_) {
      track.flush();
    }
  }
}

FrameTrack& PlotRecorder::track_of(const bus::Frame& frame) {
  const bus::Message* const message = slots_.message_of(frame);
  std::size_t slot = 0;
  if (message != nullptr && message->module_code) {
    const auto index = static_cast<std::size_t>(message - messages_.data());
    const std::optional<bus::Module> sender = message->module_in(frame.payload);
    const auto page = message->multiplexer
                          ? std::optional{message->multiplexer->read(frame.payload)}
                          : std::nullopt;
    slot = sender ? slots_.slot_of(index, *sender, page) : 0;
  }
  const FrameKind kind{frame.id, frame.extended, frame.remote, frame.dlc, slot};
  auto& [recent_kind, track] = recent_[frame.id % recent_.size()];
  if (track == nullptr || recent_kind != kind) {
    recent_kind = kind;
    track = &frames_.try_emplace(kind, frame, message).first->second;
  }
  return *track;
}

}  // namespace steertwin::reports
