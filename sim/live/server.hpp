#pragma once

#include "sim/live/replay.hpp"
#include "sim/live/switchboard.hpp"
#include "sim/run/runner.hpp"

namespace steertwin::sim::live {

/// Paces a run in real time for outside clients, on one thread. While it exists, SIGINT, SIGTERM
/// and SIGHUP only end that run, and SIGPIPE is ignored.
class Server {
 public:
  struct Hooks {
    std::function<void(const std::string& name)> on_join;
    std::function<void(const Account&)> on_leave;
    /// Ten times a second.
    std::function<void(const Rig&, std::size_t listeners)> on_status;
  };

  struct Outcome {
    RunResult result;
    ClientFrames client_frames;
  };

  explicit Server(Hooks hooks);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  // These three throw `InputError`, and return where a client finds the link.

  /// Port 0 takes a free one.
  std::string listen_socketcand(const std::string& address, std::uint16_t port);
  std::string open_slcan();
  std::string open_socketcan(const std::string& interface);

  /// Returns at the end of the scenario, or on a signal. Call it once.
  [[nodiscard]] Outcome serve(const Scenario& scenario, TraceSink* trace);

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace steertwin::sim::live
