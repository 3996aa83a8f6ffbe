#include "reports/html/catalog_json.hpp"

#include <fmt/format.h>

#include "reports/files/json_tree.hpp"
#include "sim/catalog/signals.hpp"
#include "spec/requirements.hpp"

namespace steertwin::reports {
namespace {

Json field_json(const bus::BitField& bits) {
  return object_of({{"start", bits.start_bit},
                    {"length", bits.length},
                    {"signed", bits.is_signed},
                    {"float", bits.is_float}});
}

Json scale_json(const bus::Scale& scale) {
  return object_of({{"units", scale.units},
                    {"counts", scale.counts},
                    {"offset", scale.offset},
                    {"unit", scale.unit}});
}

Json signal_json(const bus::Signal& signal) {
  Json object = object_of({{"name", signal.name},
                           {"description", signal.description},
                           {"bits", field_json(signal.bits)},
                           {"scale", scale_json(signal.scale)},
                           {"unknown", Json::array()}});
  for (const bus::Signal::Variant& variant : signal.variants) {
    object["selector"] = field_json(signal.selector);
    object["variants"][std::to_string(variant.when)] = scale_json(variant.scale);
  }
  for (const bus::Signal::Label& label : signal.labels) {
    object["labels"][std::to_string(label.raw)] = label.name;
  }
  for (const std::optional<std::int64_t>& code : {signal.unknown_raw, signal.invalid_raw}) {
    if (code) {
      object["unknown"].push_back(*code);
    }
  }
  if (signal.page) {
    object["page"] = *signal.page;
  }
  return object;
}

Json senders_by_code(const bus::Message& message) {
  Json senders;
  for (std::int64_t code = 0; code <= message.module_code->max_raw(); ++code) {
    std::uint64_t payload = 0;
    message.module_code->write(payload, code);
    if (const std::optional<bus::Module> sender = message.module_in(payload)) {
      senders[std::to_string(code)] = bus::name_of(*sender);
    }
  }
  return senders;
}

Json message_json(const bus::Message& message) {
  Json object = object_of({{"id", message.id},
                           {"name", message.name},
                           {"module", bus::name_of(message.module)},
                           {"period_s", bus::to_seconds(message.period)}});
  for (const bus::Signal& signal : message.signals) {
    object["signals"].push_back(signal_json(signal));
  }
  if (message.multiplexer) {
    object["multiplexer"] = field_json(*message.multiplexer);
  }
  if (message.module_code) {
    object["module_code"] = field_json(*message.module_code);
    object["senders"] = senders_by_code(message);
  }
  return object;
}

/// Those that are not on the bus, by their place in a run's plots.
Json sampled_signals(bus::Platform platform) {
  const std::span<const sim::SignalInfo> signals = sim::signals_of(platform);
  Json object = Json::object();
  object.get_ref<Json::object_t&>().reserve(signals.size());
  for (std::size_t place = 0; place < signals.size(); ++place) {
    const sim::SignalInfo& info = signals[place];
    if (!std::holds_alternative<sim::SignalInfo::OnBus>(info.origin)) {
      object[std::to_string(place)] = object_of(
          {{"name", info.name},
           {"unit", info.unit},
           {"description", info.description},
           {"stepped", info.unit.empty() || std::holds_alternative<sim::Input>(info.origin)}});
    }
  }
  object[std::to_string(signals.size())] = {{"name", "bus load"},
                                            {"unit", "%"},
                                            {"description", "Over the last 100 ms"},
                                            {"stepped", true}};
  return object;
}

}  // namespace

std::string catalog_of(bus::Platform platform) {
  // One at a time, as a tree of them all would take as long to get memory for as to fill.
  std::vector<std::string> messages;
  for (const bus::Message& message : bus::messages_of(platform)) {
    messages.push_back(dumped(message_json(message)));
  }
  Json requirements = Json::array();
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    if (spec::applies_to(info.requirement, platform)) {
      requirements.push_back(info.id);
    }
  }
  return fmt::format(R"({{"sampled":{},"messages":[{}],"requirements":{}}})",
                     dumped(sampled_signals(platform)), fmt::join(messages, ","),
                     dumped(requirements));
}

}  // namespace steertwin::reports
