#include "sim/live/server.hpp"

#include <fmt/format.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <csignal>

#include "bus/link/slcan.hpp"
#include "bus/link/socketcan.hpp"
#include "bus/link/socketcand.hpp"
#include "sim/input/input_error.hpp"

namespace steertwin::sim::live {
namespace {

namespace asio = boost::asio;
using namespace std::chrono_literals;
using asio::ip::tcp;
using boost::system::error_code;
using Clock = std::chrono::steady_clock;

constexpr Time kStatusPeriod = 100ms;
/// After a stall it catches up in parts, so that clients and signals get their turns.
constexpr Time kLongestLeap = 20ms;

std::string text_of(const tcp::endpoint& endpoint) {
  const std::string address = endpoint.address().to_string();
  return fmt::format("{}:{}", endpoint.address().is_v6() ? "[" + address + "]" : address,
                     endpoint.port());
}

}  // namespace

class Server::Loop {
 public:
  explicit Loop(Hooks hooks) : hooks_{std::move(hooks)}, switchboard_{hooks_.on_leave} {
    signals_.async_wait([this](error_code, int) { io_.stop(); });
  }
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;
  ~Loop() { std::signal(SIGPIPE, on_broken_pipe_); }

  std::string listen(const std::string& address, std::uint16_t port) {
    error_code error;
    const tcp::endpoint endpoint{
        asio::ip::make_address(same_name(address, "localhost") ? "127.0.0.1" : address, error),
        port};
    if (error) {
      throw InputError{fmt::format("--listen {}: expected an IP address", in_quotes(address))};
    }
    try {
      acceptor_ = tcp::acceptor{io_, endpoint};
    } catch (const boost::system::system_error& failure) {
      throw InputError{
          fmt::format("cannot listen on {}: {}", text_of(endpoint), failure.code().message())};
    }
    accept();
    return text_of(acceptor_.local_endpoint());
  }

  void attach(Client client) { switchboard_.attach(std::move(client)); }

  Outcome serve(const Scenario& scenario, TraceSink* trace) {
    const auto deliver = [this](const auto& delivery) { switchboard_.deliver(delivery); };
    run_.emplace(scenario, RunObservers{.trace = trace, .on_delivery = deliver});
    end_ = scenario.duration;
    origin_ = Clock::now();
    tick();
    io_.run();
    // A replay cannot have a duration of 0.
    run_->run_until(std::min<Time>(end_, kPlantStep));
    switchboard_.dismiss_all();
    if (acceptor_.is_open()) {
      acceptor_.close();
    }
    return {.result = run_->finish(), .client_frames = std::move(client_frames_)};
  }

 private:
  void accept() {
    acceptor_.async_accept([this](error_code error, tcp::socket socket) {
      const tcp::endpoint peer = error ? tcp::endpoint{} : socket.remote_endpoint(error);
      if (!error && !switchboard_.full()) {
        admit(std::move(socket), "socketcand " + text_of(peer));
      }
      accept();
    });
  }

  void admit(tcp::socket socket, const std::string& name) {
    error_code ignored;  // it may have gone already, which reading will show
    std::ignore = socket.set_option(tcp::no_delay{true}, ignored);
    // Left to itself, the system would keep minutes of old frames for a slow client.
    std::ignore = socket.set_option(tcp::socket::send_buffer_size{Client::kOutputBytes}, ignored);
    hooks_.on_join(name);
    attach({Descriptor{socket.release()}, std::make_unique<bus::Socketcand>(),
            Client::Kind::connection, name, run_->player().rig().now()});
  }

  /// It wakes for every event of the rig, each at a time from the one origin, and so never drifts.
  void tick() {
    const Player& player = run_->player();
    const Time now = std::min({Clock::now() - origin_, player.rig().now() + kLongestLeap, end_});
    run_->run_until(now);
    switchboard_.write(now);
    if (player.is_past(end_)) {
      io_.stop();
      return;
    }
    for (const bus::TimedFrame& timed : switchboard_.collect(player.soonest())) {
      run_->schedule({timed.time, action::SendFrame{timed.frame}});
      client_frames_.add(timed);
    }
    if (now >= next_status_) {
      hooks_.on_status(player.rig(), switchboard_.listeners());
      next_status_ = now + kStatusPeriod;
    }
    timer_.expires_at(origin_ + std::min(player.next_event(), end_));
    timer_.async_wait([this](error_code) { tick(); });
  }

  Hooks hooks_;
  void (*on_broken_pipe_)(int) = std::signal(SIGPIPE, SIG_IGN);
  asio::io_context io_{1};
  asio::signal_set signals_{io_, SIGINT, SIGTERM, SIGHUP};
  asio::steady_timer timer_{io_};
  tcp::acceptor acceptor_{io_};
  Switchboard switchboard_;
  std::optional<Run> run_;
  ClientFrames client_frames_;
  Clock::time_point origin_;
  Time end_{};
  Time next_status_{};
};

Server::Server(Hooks hooks) : loop_{std::make_unique<Loop>(std::move(hooks))} {}

Server::~Server() = default;

std::string Server::listen_socketcand(const std::string& address, std::uint16_t port) {
  return loop_->listen(address, port);
}

std::string Server::open_slcan() {
  Pty pty = open_pty();
  loop_->attach({std::move(pty.master), std::make_unique<bus::Slcan>(), Client::Kind::device,
                 "slcan " + pty.path, Time::zero()});
  return pty.path;
}

std::string Server::open_socketcan(const std::string& interface) {
  loop_->attach({open_can_socket(interface), std::make_unique<bus::SocketCan>(),
                 Client::Kind::device, "SocketCAN " + interface, Time::zero()});
  return interface;
}

Server::Outcome Server::serve(const Scenario& scenario, TraceSink* trace) {
  return loop_->serve(scenario, trace);
}

}  // namespace steertwin::sim::live
