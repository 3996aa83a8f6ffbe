#include "bus/dbc.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <vector>

namespace steertwin::bus {
namespace {

constexpr std::string_view kHost = "host";
constexpr std::string_view kGateway = "gateway";

constexpr std::string_view kPreamble = R"(VERSION ""

NS_ :
    CM_
    BA_DEF_
    BA_
    VAL_
    BA_DEF_DEF_
    BO_TX_BU_
    SIG_VALTYPE_
    SG_MUL_VAL_

BS_:
)";

constexpr std::string_view kAttributeDefinitions = R"(BA_DEF_ "BusType" STRING;
BA_DEF_ "DBName" STRING;
BA_DEF_ "Baudrate" INT 0 1000000;
BA_DEF_ BO_ "GenMsgCycleTime" INT 0 65535;
BA_DEF_ BO_ "GenMsgSendType" ENUM "cyclic","spontaneous","cyclicAndSpontaneous";
BA_DEF_DEF_ "BusType" "CAN";
BA_DEF_DEF_ "DBName" "";
BA_DEF_DEF_ "Baudrate" 500000;
BA_DEF_DEF_ "GenMsgCycleTime" 0;
BA_DEF_DEF_ "GenMsgSendType" "cyclic";
BA_ "BusType" "CAN";
BA_ "Baudrate" 500000;
)";

/// In the order of GenMsgSendType's definition.
enum class SendType { cyclic, spontaneous, cyclic_and_spontaneous };

using RawValues = std::vector<std::int64_t>;

/// A signal as the DBC has it, with a single scale.
struct Entry {
  std::string name{};
  BitField bits{};
  Scale scale{};
  std::string comment{};
  std::vector<Signal::Label> labels{};
  /// The multiplexer's values under which it is present, ascending. Empty if it always is.
  RawValues cases{};
};

/// The format groups its statements by kind, not by message.
struct Sections {
  std::string messages;
  std::string transmitters;
  std::string comments;
  std::string attributes;
  std::string value_tables;
  std::string value_types;
  std::string multiplexer_ranges;
};

/// The signal that numbers the message's pages or selects its scales, or null.
const Signal* multiplexer_of(const Message& message) {
  std::optional<BitField> bits = message.multiplexer;
  for (const Signal& signal : message.signals) {
    if (!signal.variants.empty()) {
      bits = signal.selector;
    }
  }
  if (!bits) {
    return nullptr;
  }
  return &*std::ranges::find(message.signals, bits->mask(),
                             [](const Signal& signal) { return signal.bits.mask(); });
}

std::optional<std::string_view> label_of(const Signal& signal, std::int64_t raw) {
  const auto found = std::ranges::find(signal.labels, raw, &Signal::Label::raw);
  return found == signal.labels.end() ? std::nullopt : std::optional{found->name};
}

RawValues values_except(const BitField& bits, const RawValues& taken) {
  RawValues rest;
  for (std::int64_t raw = 0; raw <= bits.max_raw(); ++raw) {
    if (std::ranges::find(taken, raw) == taken.end()) {
      rest.push_back(raw);
    }
  }
  return rest;
}

std::string comment_on(const Signal& signal) {
  std::string comment = fmt::format("{}.", signal.description);
  if (signal.zero_means) {
    comment += fmt::format(" 0 stands for {} {}.", *signal.zero_means, signal.scale.unit);
  }
  if (signal.later_unknown_raw) {
    comment += fmt::format(" Later drivers read raw {} as unknown.", *signal.later_unknown_raw);
  }
  if (!signal.alias.empty()) {
    comment += fmt::format(" Also called {}.", signal.alias);
  }
  return comment;
}

Entry entry_of(const Signal& signal) {
  Entry entry{std::string{signal.name}, signal.bits, signal.scale, comment_on(signal),
              signal.labels};
  if (signal.unknown_raw) {
    entry.labels.push_back({*signal.unknown_raw, "UNKNOWN"});
  }
  if (signal.invalid_raw) {
    entry.labels.push_back({*signal.invalid_raw, "INVALID"});
  }
  if (signal.page) {
    entry.cases = {*signal.page};
  }
  return entry;
}

/// One entry for the usual scale, and one for each variant.
std::vector<Entry> entries_by_scale(const Signal& signal, const Signal& selector) {
  std::vector<Entry> entries{entry_of(signal)};
  RawValues taken;
  for (const Signal::Variant& variant : signal.variants) {
    Entry entry = entry_of(signal);
    entry.name += fmt::format("_{}", label_of(selector, variant.when).value_or(selector.name));
    entry.scale = variant.scale;
    entry.comment +=
        fmt::format(" This is {} while {} is {}.", signal.name, selector.name, variant.when);
    entry.cases = {variant.when};
    entries.push_back(entry);
    taken.push_back(variant.when);
  }
  entries.front().cases = values_except(selector.bits, taken);
  return entries;
}

/// Without it, decoders reject a frame whose page has no signal, shared signals and all.
Entry other_pages(const Message& message) {
  RawValues pages;
  int start_bit = 8 * message.dlc;
  for (const Signal& signal : message.signals) {
    if (signal.page) {
      pages.push_back(*signal.page);
      start_bit = std::min(start_bit, signal.bits.start_bit);
    }
  }
  return {.name = "OTHER_PAGE",
          .bits = {.start_bit = start_bit, .length = 8 * message.dlc - start_bit},
          .comment = "The bytes of a page whose layout is not known.",
          .cases = values_except(*message.multiplexer, pages)};
}

std::vector<Entry> entries_of(const Message& message) {
  std::vector<Entry> entries;
  for (const Signal& signal : message.signals) {
    if (signal.variants.empty()) {
      entries.push_back(entry_of(signal));
    } else {
      std::ranges::move(entries_by_scale(signal, *multiplexer_of(message)),
                        std::back_inserter(entries));
    }
  }
  if (message.multiplexer) {
    entries.push_back(other_pages(message));
  }
  return entries;
}

/// Tools without extended multiplexing see only the case named here. The last labelled one is the
/// mode in which the signal is used, where the first would be NONE.
std::string multiplexing_mark(const Entry& entry, const Signal* multiplexer) {
  if (multiplexer == nullptr) {
    return "";
  }
  if (entry.cases.empty()) {
    return entry.name == multiplexer->name ? " M" : "";
  }
  std::int64_t main_case = entry.cases.front();
  for (const std::int64_t raw : entry.cases) {
    if (label_of(*multiplexer, raw)) {
      main_case = raw;
    }
  }
  return fmt::format(" m{}", main_case);
}

/// As "0-0, 5-15".
std::string ranges_of(const RawValues& values) {
  const auto is_gap = [](std::int64_t value, std::int64_t next) { return next != value + 1; };
  std::vector<std::string> ranges;
  for (auto first = values.begin(); first != values.end();) {
    const auto last = std::min(std::adjacent_find(first, values.end(), is_gap), values.end() - 1);
    ranges.push_back(fmt::format("{}-{}", *first, *last));
    first = last + 1;
  }
  return fmt::format("{}", fmt::join(ranges, ", "));
}

std::vector<std::string_view> module_nodes(std::span<const Module> modules = kModules) {
  std::vector<std::string_view> nodes;
  std::ranges::transform(modules, std::back_inserter(nodes),
                         [](Module module) { return name_of(module); });
  return nodes;
}

std::vector<std::string_view> senders_of(const Message& message) {
  if (message.sender == Sender::module) {
    return message.module_code ? module_nodes() : std::vector{name_of(message.module)};
  }
  if (message.sender == Sender::gateway) {
    return {kGateway};
  }
  if (message.sender == Sender::module_or_host) {
    return {name_of(message.module), kHost};
  }
  if (message.module == Module::steering) {
    return {kHost};
  }
  // The ULC, which runs in the steering module, commands the other modules as a host would.
  return {kHost, name_of(Module::steering)};
}

std::string_view receiver_of(const Message& message) {
  return message.sender == Sender::host ? name_of(message.module) : kHost;
}

SendType send_type_of(const Message& message) {
  if (message.period == Time::zero()) {
    return SendType::spontaneous;
  }
  return message.on_event ? SendType::cyclic_and_spontaneous : SendType::cyclic;
}

void write_signal(Sections& out, const Message& message, const Entry& entry) {
  const BitField& bits = entry.bits;
  const Scale& scale = entry.scale;
  const auto [lowest, highest] = Signal{.bits = bits}.extremes(scale);
  out.messages +=
      fmt::format(" SG_ {}{} : {}|{}@1{} ({},{}) [{}|{}] \"{}\" {}\n", entry.name,
                  multiplexing_mark(entry, multiplexer_of(message)), bits.start_bit, bits.length,
                  bits.is_signed || bits.is_float ? '-' : '+', scale.units / scale.counts,
                  scale.offset, lowest, highest, scale.unit, receiver_of(message));
  if (bits.is_float) {
    out.value_types += fmt::format("SIG_VALTYPE_ {} {} : 1;\n", message.id, entry.name);
  }
  out.comments += fmt::format("CM_ SG_ {} {} \"{}\";\n", message.id, entry.name, entry.comment);
  if (!entry.labels.empty()) {
    out.value_tables += fmt::format("VAL_ {} {}", message.id, entry.name);
    for (const Signal::Label& label : entry.labels) {
      out.value_tables += fmt::format(" {} \"{}\"", label.raw, label.name);
    }
    out.value_tables += " ;\n";
  }
  if (!entry.cases.empty()) {
    out.multiplexer_ranges += fmt::format("SG_MUL_VAL_ {} {} {} {};\n", message.id, entry.name,
                                          multiplexer_of(message)->name, ranges_of(entry.cases));
  }
}

void write_message(Sections& out, const Message& message) {
  const std::vector<std::string_view> senders = senders_of(message);
  out.messages +=
      fmt::format("\nBO_ {} {}: {} {}\n", message.id, message.name, message.dlc, senders.front());
  if (senders.size() > 1) {
    out.transmitters += fmt::format("BO_TX_BU_ {} : {};\n", message.id, fmt::join(senders, ","));
  }
  out.attributes += fmt::format("BA_ \"GenMsgCycleTime\" BO_ {} {};\n", message.id,
                                to_milliseconds(message.period));
  out.attributes += fmt::format("BA_ \"GenMsgSendType\" BO_ {} {};\n", message.id,
                                static_cast<int>(send_type_of(message)));
  for (const Entry& entry : entries_of(message)) {
    write_signal(out, message, entry);
  }
}

}  // namespace

std::string dbc_of(Platform platform) {
  Sections out;
  out.comments = fmt::format("CM_ \"{} on {}, as steertwin models it.\";\n",
                             is_oscc(platform) ? "OSCC steering" : "The Dataspeed by-wire kit",
                             name_of(platform));
  out.attributes =
      fmt::format("{}BA_ \"DBName\" \"{}\";\n", kAttributeDefinitions, name_of(platform));
  for (const Message& message : messages_of(platform)) {
    write_message(out, message);
  }
  std::vector<std::string_view> nodes = module_nodes(modules_of(platform));
  if (is_oscc(platform)) {
    nodes.push_back(kGateway);
  }
  return fmt::format("{}\nBU_: {} {}\n{}\n{}\n{}\n{}\n{}{}\n{}", kPreamble, kHost,
                     fmt::join(nodes, " "), out.messages, out.transmitters, out.comments,
                     out.attributes, out.value_tables, out.value_types, out.multiplexer_ranges);
}

}  // namespace steertwin::bus
