#include "tests/spec/trace.hpp"

#include <algorithm>
#include <stdexcept>

#include "bus/frame_text.hpp"

namespace steertwin::spec {

using namespace std::chrono_literals;

namespace {

/// A module's command and its status report have the lowest of its ids.
const bus::Message& first_message(bus::Platform platform, bus::Module module, bus::Sender sender) {
  return *std::ranges::find_if(bus::messages_of(platform), [&](const bus::Message& message) {
    return message.module == module && message.sender == sender;
  });
}

}  // namespace

bus::Frame frame_of(const bus::Message& message, const Signals& signals) {
  bus::Frame frame{.id = message.id, .dlc = static_cast<std::uint8_t>(message.dlc)};
  for (const bus::Signal& signal : message.signals) {
    if (signal.preset != 0) {
      signal.encode(frame.payload, signal.preset);
    }
  }
  for (const auto& [name, value] : signals) {
    message.signal(name).encode(frame.payload, value);
  }
  return frame;
}

std::string failures_in(const std::vector<Check>& checks) {
  std::string ids;
  for (const Check& check : checks) {
    if (check.status == Status::failed) {
      ids += (ids.empty() ? "" : " ") + check.requirement;
    }
  }
  return ids.empty() ? "none" : ids;
}

std::vector<Check> scripted_checks(const Judge& judge, bus::Time end) {
  std::vector<Check> checks = judge.finish(end);
  std::erase_if(checks, [](const Check& check) {
    return check.requirement.starts_with("WDC-") || check.requirement.starts_with("ULC-") ||
           check.name.starts_with("All other reports");
  });
  return checks;
}

Check worst_check(const std::vector<Check>& checks, std::string_view id) {
  for (const Status status : {Status::failed, Status::passed, Status::not_exercised}) {
    for (const Check& check : checks) {
      if (check.requirement == id && check.status == status) {
        return check;
      }
    }
  }
  throw std::out_of_range{"no check of " + std::string{id}};
}

Trace::Trace(bus::Platform platform, Start start, Settings settings, bus::Module module)
    : platform_{platform},
      module_{module},
      command_{&first_message(platform, module, bus::Sender::host)},
      report_{&first_message(platform, module, bus::Sender::module)},
      judge_{platform, settings, Tolerances{}} {
  if (start == Start::power_up) {
    power_up();
  }
}

Trace& Trace::stream(const Signals& command) {
  streamed_ = frame_of(*command_, command);
  return *this;
}

Trace& Trace::stop() {
  streamed_.reset();
  return *this;
}

Trace& Trace::send(bus::Time offset, const Signals& command) {
  pending_.push_back({.time = now_ + offset, .frame = frame_of(*command_, command)});
  return *this;
}

Trace& Trace::send_raw(bus::Time offset, std::string_view frame_text) {
  pending_.push_back({.time = now_ + offset, .frame = bus::parse_frame(frame_text)});
  return *this;
}

Trace& Trace::beside(bus::Time offset, std::string_view message, const Signals& signals) {
  std::erase_if(others_, [offset](const bus::TimedFrame& other) { return other.time == offset; });
  others_.push_back(
      {.time = offset, .frame = frame_of(bus::message_of(platform_, message), signals)});
  return *this;
}

Trace& Trace::turn(double step_deg) {
  step_deg_ = step_deg;
  return *this;
}

Trace& Trace::reports(int count, const Signals& report) {
  for (int cycle = 0; cycle < count; ++cycle) {
    report_after(20ms, report);
  }
  return *this;
}

Trace& Trace::report_after(bus::Time length, const Signals& report) {
  if (streamed_) {
    pending_.push_back({.time = now_ + length / 2, .frame = *streamed_});
  }
  angle_deg_ += step_deg_;
  for (const bus::TimedFrame& other : others_) {
    pending_.push_back({.time = now_ + other.time, .frame = other.frame});
  }
  Signals signals;
  if (module_ == bus::Module::steering) {
    signals.emplace_back("ANGLE", angle_deg_);
  } else if (module_ == bus::Module::brake) {
    signals.emplace_back("BTYPE", 1);
  }
  signals.insert(signals.end(), report.begin(), report.end());
  pending_.push_back({.time = now_ + length, .frame = frame_of(*report_, signals)});
  return wait(length);
}

Trace& Trace::wait(bus::Time length) {
  std::ranges::sort(pending_, {}, &bus::TimedFrame::time);
  for (const bus::TimedFrame& timed : pending_) {
    judge_.observe(timed);
  }
  pending_.clear();
  now_ += length;
  return *this;
}

Trace& Trace::begin(Disturbance disturbance) {
  judge_.set_disturbance(disturbance, true, now_, module_);
  return *this;
}

Trace& Trace::end(Disturbance disturbance) {
  judge_.set_disturbance(disturbance, false, now_, module_);
  return *this;
}

Trace& Trace::power_up() {
  judge_.power_up(module_, now_);
  return *this;
}

Check Trace::check(std::string_view id) const {
  return worst_check(scripted_checks(judge_, now_), id);
}

Trace idle(bus::Platform platform) {
  return Trace{platform}.stream({}).reports(10, {});
}

Trace engaged(bus::Platform platform) {
  return Trace{platform}.stream({{"EN", 1}}).reports(10, {{"EN", 1}});
}

}  // namespace steertwin::spec
