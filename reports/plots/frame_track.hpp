#pragma once

#include <string>
#include <vector>

#include "bus/frame.hpp"
#include "bus/signal.hpp"
#include "reports/plots/packing.hpp"
#include "reports/plots/peak_keeper.hpp"

namespace steertwin::reports {

/// The frames that are kept of one kind: of one id and length, and where a message has several,
/// of one sender and page. A page decodes the bus signals from them.
class FrameTrack {
 public:
  /// `message` is null for a frame of none.
  FrameTrack(const bus::Frame& first, const bus::Message* message);

  /// `line` is where a log has it, and 0 in a simulation.
  void add_whole(const bus::TimedFrame& timed, std::uint64_t line);
  /// Keeps it only if it is the last of its stretch, or a `PeakKeeper` wants it for some signal.
  void add_thinned(const bus::TimedFrame& timed, std::uint64_t line);
  /// Call at the end of each thinned stretch.
  void flush();

  /// Its id, extended, remote, DLC and number of frames; their times in us; their lines; and for
  /// each data byte in turn, its change from frame to frame.
  void append_to(std::string& bytes) const;

 private:
  struct Sample {
    /// Frames of a log may have the same time.
    std::uint64_t order = 0;
    bus::Time time{};
    std::uint64_t line = 0;
    std::uint64_t payload = 0;
  };

  void keep(const Sample& sample);

  /// All but its payload holds for each.
  bus::Frame first_;
  std::vector<const bus::Signal*> signals_;

  // Empty outside thinned stretches.
  std::vector<PeakKeeper<Sample>> keepers_;
  std::optional<Sample> latest_;

  std::uint64_t frames_thinned_ = 0;
  NumberColumn times_us_;
  NumberColumn lines_;
  std::vector<std::uint64_t> payloads_;
};

}  // namespace steertwin::reports
