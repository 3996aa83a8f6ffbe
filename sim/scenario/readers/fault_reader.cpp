#include "sim/scenario/readers/fault_reader.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "bus/frame_text.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/limits.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim {
namespace {

bus::Module read_module(const Json& name, FaultKind kind, bus::Platform platform) {
  Names names;
  for (const bus::Module module : bus::modules_of(platform)) {
    if (can_befall(kind, module)) {
      names.push_back(bus::name_of(module));
    }
  }
  return bus::kModules[as_choice(name, "module", names)];
}

Node read_node(const Json& name, bus::Platform platform) {
  const std::vector<Node> nodes = nodes_of(platform);
  Names names;
  for (const Node node : nodes) {
    names.push_back(name_of(node));
  }
  return nodes[as_choice(name, "node", names)];
}

std::uint64_t read_count(const Json& value) {
  const std::uint64_t count = parse_whole_number(value.text).value_or(0);
  if (count == 0) {
    throw JsonError{value, "a count is a whole number from 1"};
  }
  return count;
}

bus::Time read_babbling_period(const Json& value) {
  const bus::Time period = as_time(value);
  if (period > bus::Time::zero() && period < limits::kStreamPeriod) {
    throw JsonError{value, fmt::format("the period is 0, for back to back, or at least {} us",
                                       limits::kStreamPeriod.count())};
  }
  return period;
}

/// A command's faults befall the host's frames, and not the ULC's, unless a node is named.
void read_message(const Json& name, bus::Platform platform, Fault& fault) {
  const auto messages = bus::messages_of(platform);
  const bus::Message& message = messages[as_choice(name, "message", names_in(messages))];
  fault.message_id = message.id;
  if (message.sender == bus::Sender::host) {
    fault.node = Node::host;
  } else if (message.sender == bus::Sender::gateway) {
    fault.node = Node::gateway;
  }
}

void read_amount(std::string_view key, const Json& value, Fault& fault) {
  if (key == "rate_v_per_s") {
    fault.amount = as_number(value, {-1000, 1000}, "V/s");
  } else if (key == "noise_v") {
    fault.amount = as_number(value, {0, 5}, "V");
  } else if (key == "supply_v") {
    fault.amount = as_number(value, {0, 16}, "V");
  } else {
    fault.amount = as_number(value, {-500, 500}, "Nm");
  }
}

void read_option(std::string_view key, const Json& value, bus::Platform platform,
                 FaultEntry& entry) {
  Fault& fault = entry.fault;
  if (key == "for") {
    entry.duration = as_positive_time(value);
  } else if (key == "channel") {
    fault.channel = blaming(value, [&] { return index_of_name(key, value.text, {"1", "2"}); });
  } else if (key == "module") {
    fault.module = read_module(value, fault.kind, platform);
  } else if (key == "node") {
    fault.node = read_node(value, platform);
  } else if (key == "message") {
    read_message(value, platform, fault);
  } else if (key == "probability") {
    fault.probability = as_number(value, {0, 1});
  } else if (key == "count") {
    fault.count = read_count(value);
  } else if (key == "delay") {
    fault.span = as_positive_time(value);
  } else if (key == "every") {
    fault.span = read_babbling_period(value);
  } else if (key == "data") {
    fault.frame = as_frame(value);
  } else {
    read_amount(key, value, fault);
  }
}

}  // namespace

FaultEntry read_fault_entry(const Json& entry, bus::Platform platform) {
  const std::vector<FaultInfo> faults = faults_of(platform);
  const FaultInfo& info =
      faults[as_choice(*find_member(entry, "fault"), "fault", names_in(faults))];
  Names keys{"at", "fault", "for"};
  for (const FaultInfo::Option& option : info.options) {
    if (!find_name(option.key, keys)) {
      keys.push_back(option.key);
    }
  }
  const Fields fields{entry, keys};

  FaultEntry result{.fault = {.kind = info.kind}};
  for (const auto& [key, default_value, required] : info.options) {
    if (required || fields.find(key) != nullptr) {
      read_option(key, fields.require(key), platform, result);
    } else if (!default_value.empty()) {
      read_option(key, {.type = Json::Type::text, .text = std::string{default_value}}, platform,
                  result);
    }
  }
  if (const Json* duration = fields.find("for")) {
    result.duration = as_positive_time(*duration);
  }
  return result;
}

bus::Frame as_frame(const Json& text) {
  try {
    return bus::parse_frame(trimmed(as_text(text)));
  } catch (const std::invalid_argument& error) {
    throw JsonError{text, fmt::format("{} is no frame: {}", in_quotes(text.text), error.what())};
  }
}

}  // namespace steertwin::sim
