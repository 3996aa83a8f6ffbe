#include "spec/log/census.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "spec/oscc/protocol.hpp"

namespace steertwin::spec::log {
namespace {

using bus::Platform;

/// What the census reads of a platform's messages.
struct Marks {
  explicit Marks(Platform platform)
      : command{bus::message_of(platform, "SteeringCommand").id},
        report{bus::message_of(platform, "SteeringReport").id} {}

  std::uint32_t command;
  std::uint32_t report;
};

const Marks& marks_of(Platform platform) {
  static const std::array marks{Marks{bus::kPlatforms[0]}, Marks{bus::kPlatforms[1]},
                                Marks{bus::kPlatforms[2]}, Marks{bus::kPlatforms[3]}};
  return marks.at(static_cast<std::size_t>(platform));
}

/// The PLATFORM of a Version frame from a module of the kit.
std::optional<int> kit_code(const bus::Frame& frame) {
  static const bus::Message& version = bus::message_of(Platform::fca_wk2, "Version");
  // A car's own frames on this id seldom have a module's code and a small major version too.
  if (!frame.carries(version.id) || frame.byte(0) == 0 || !version.module_in(frame.payload) ||
      frame.byte(3) != 0) {
    return std::nullopt;
  }
  return frame.byte(1);
}

std::optional<Platform> platform_of_code(int code) {
  const bus::Signal& field = bus::message_of(Platform::fca_wk2, "Version").signal("PLATFORM");
  const auto label = std::ranges::find(field.labels, code, &bus::Signal::Label::raw);
  if (label == field.labels.end()) {
    return std::nullopt;
  }
  return label->name == "FCA_WK2" ? Platform::fca_wk2 : Platform::ford_u6;
}

std::size_t channel_named(const bus::LogReader& log, const std::string& name) {
  std::vector<std::string> names;
  for (std::size_t channel = 0; channel < log.channel_count(); ++channel) {
    if (log.channel_name(channel) == name) {
      return channel;
    }
    names.push_back(log.channel_name(channel));
  }
  throw bus::LogError{fmt::format("{}: it has no channel \"{}\", but only {}", log.name(), name,
                                  fmt::join(names, ", "))};
}

}  // namespace

void Census::observe(const bus::LogRecord& record) {
  channels_.resize(std::max(channels_.size(), record.channel + 1));
  Channel& channel = channels_[record.channel];
  const bus::Frame& frame = record.timed.frame;
  if (frame.size() < bus::kMaxDataBytes) {
    return;
  }
  for (const Platform platform : bus::kPlatforms) {
    const Marks& marks = marks_of(platform);
    if ((frame.carries(marks.command) || frame.carries(marks.report)) &&
        oscc::has_magic(frame) == bus::is_oscc(platform)) {
      Signs& signs = channel.platforms.at(static_cast<std::size_t>(platform));
      ++signs.steering_frames;
      // A Dataspeed report would need an angle of -1331 degrees to pass for one of OSCC's.
      signs.proofs += bus::is_oscc(platform) && frame.id == marks.report ? 1U : 0U;
    }
  }
  if (const std::optional<int> code = kit_code(frame)) {
    if (const std::optional<Platform> platform = platform_of_code(*code)) {
      ++channel.platforms.at(static_cast<std::size_t>(*platform)).proofs;
    } else {
      channel.other_kit = code;
    }
  }
}

Census::Choice Census::choose(const bus::LogReader& log, std::optional<Platform> platform,
                              const std::optional<std::string>& channel) const {
  const auto refuse = [&log](const std::string& cause) {
    return bus::LogError{log.name() + ": " + cause};
  };
  const auto only = channel ? std::optional{channel_named(log, *channel)} : std::nullopt;
  const Choice found = likeliest(bus::kPlatforms, only);
  const Choice choice = platform ? likeliest({&*platform, 1}, only) : found;
  const bool proven = signs_of(found).proofs > 0;

  if (signs_of(choice).steering_frames == 0) {
    const std::string hint =
        proven && found.platform != choice.platform
            ? fmt::format("; it looks like a log of {}", bus::name_of(found.platform))
            : "";
    throw refuse(fmt::format("it has no steering command or report of {}{}",
                             platform || proven ? bus::name_of(choice.platform) : "any platform",
                             hint));
  }
  if (signs_of(choice).proofs > 0 || (bus::is_oscc(choice.platform) && !proven)) {
    return choice;
  }
  if (proven && found.channel == choice.channel) {
    throw refuse(fmt::format("its module is of {}, not of {}", bus::name_of(found.platform),
                             bus::name_of(choice.platform)));
  }
  if (platform) {
    return choice;
  }
  const std::optional<int> other_kit = channels_[choice.channel].other_kit;
  throw refuse(fmt::format(
      "it has Dataspeed's steering frames, but {}. Give --platform fca_wk2 or ford_u6",
      other_kit ? fmt::format("its Version frames have PLATFORM = {:#04x}, which is another car",
                              *other_kit)
                : "no Version frame to tell the car"));
}

Census::Signs Census::signs_of(Choice choice) const {
  return channels_.at(choice.channel).platforms.at(static_cast<std::size_t>(choice.platform));
}

Census::Choice Census::likeliest(std::span<const Platform> platforms,
                                 std::optional<std::size_t> channel) const {
  Choice best{.platform = platforms.front(), .channel = channel.value_or(0)};
  for (std::size_t index = 0; index < channels_.size(); ++index) {
    for (const Platform platform : platforms) {
      const Choice choice{.platform = platform, .channel = channel.value_or(index)};
      best = signs_of(choice).weight() > signs_of(best).weight() ? choice : best;
    }
  }
  return best;
}

}  // namespace steertwin::spec::log
