#include "sim/live/replay.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bus/frame_text.hpp"
#include "sim/input/json_fields.hpp"

namespace steertwin::sim::live {
namespace {

/// To the nanosecond, which a number of seconds up to the limit keeps.
std::string seconds_text(Time time) {
  return fmt::format("{}.{:09}", time.count() / 1'000'000'000, time.count() % 1'000'000'000);
}

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string text_of(const Json& value) {
  if (value.type != Json::Type::list && value.type != Json::Type::object) {
    const std::string plain = value.type == Json::Type::null ? "null" : value.text;
    return value.type == Json::Type::text ? json_string(value.text) : plain;
  }
  const bool is_list = value.type == Json::Type::list;
  std::vector<std::string> items;
  items.reserve(value.children.size());
  for (const Json& child : value.children) {
    items.push_back(is_list ? text_of(child) : json_string(child.key) + ": " + text_of(child));
  }
  return fmt::format("{}{}{}", is_list ? '[' : '{', fmt::join(items, ", "), is_list ? ']' : '}');
}

/// Adds one of this type if there is none.
Json& member_of(Json& object, std::string_view key, Json::Type type) {
  for (Json& member : object.children) {
    if (same_name(member.key, key)) {
      return member;
    }
  }
  return object.children.emplace_back(Json{.type = type, .key = std::string{key}});
}

/// A setting that is a number in JSON stays one. Any other text means the same in quotes.
void set(Json& object, std::string_view key, const std::string& text) {
  Json& member = member_of(object, key, Json::Type::text);
  const bool is_number = parse_number(text) && nlohmann::json::accept(text);
  member.type = is_number ? Json::Type::number : Json::Type::text;
  member.text = text;
}

void write_in(const Overrides& overrides, Json& document) {
  for (const auto& [name, text] : overrides.variables) {
    set(member_of(document, "variables", Json::Type::object), name, text);
  }
  Json& parameters = member_of(document, "parameters", Json::Type::object);
  const Json own = parameters;
  for (const auto& [name, text] : overrides.base_parameters) {
    if (find_member(own, name) == nullptr) {
      set(parameters, name, text);
    }
  }
  for (const auto& [name, text] : overrides.parameters) {
    set(parameters, name, text);
  }
}

}  // namespace

void ClientFrames::add(const bus::TimedFrame& timed) {
  if (frames_.size() < kMost) {
    frames_.push_back(timed);
  } else {
    complete_until_ = std::min(complete_until_, timed.time - Time{1});
  }
}

std::span<const bus::TimedFrame> ClientFrames::up_to(Time end) const {
  return {frames_.begin(), std::ranges::upper_bound(frames_, end, {}, &bus::TimedFrame::time)};
}

Scenario replay_of(Scenario scenario, const ClientFrames& frames, Time duration) {
  scenario.duration = frames.replayable(duration);
  for (const auto& [time, frame] : frames.up_to(scenario.duration)) {
    scenario.timeline.push_back({time, action::SendFrame{frame}});
  }
  std::ranges::stable_sort(scenario.timeline, {}, &TimedAction::time);
  return scenario;
}

std::string replay_text(Json document, const Overrides& overrides, const Scenario& scenario,
                        const ClientFrames& frames, Time duration) {
  const Time end = frames.replayable(duration);
  write_in(overrides, document);
  set(document, "duration", seconds_text(end));
  set(document, "seed", std::to_string(scenario.seed));
  member_of(document, "platforms", Json::Type::list).children = {
      {.type = Json::Type::text, .text = std::string{bus::name_of(scenario.config.platform)}}};

  std::string text = "{\n";
  for (const Json& member : document.children) {
    // The path of a schema is relative to the folder that the file has left.
    if (!same_name(member.key, "timeline") && !same_name(member.key, "$schema")) {
      text += fmt::format("  {}: {},\n", json_string(member.key), text_of(member));
    }
  }
  text += "  \"timeline\": [";
  const char* separator = "\n    ";
  for (const Json& entry : member_of(document, "timeline", Json::Type::list).children) {
    text += std::exchange(separator, ",\n    ") + text_of(entry);
  }
  for (const auto& [time, frame] : frames.up_to(end)) {
    text += fmt::format(R"({}{{"at": {}, "frame": ")", std::exchange(separator, ",\n    "),
                        seconds_text(time));
    bus::append_frame(text, frame);
    text += "\"}";
  }
  return text + "\n  ]\n}\n";
}

}  // namespace steertwin::sim::live
