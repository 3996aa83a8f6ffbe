#include "bus/dataspeed/topics.hpp"
#include "bus/field.hpp"

namespace steertwin::bus::dataspeed {
namespace {

using namespace std::chrono_literals;

constexpr Scale kCharacter{1, 1, "char"};

std::vector<Signal::Label> module_labels() {
  return {{1, "BPEC"}, {2, "TPEC"}, {3, "STEER"}, {4, "SHIFT"}, {5, "ABS"}, {6, "BOO"}, {7, "EPS"}};
}

/// Lays bytes out after the two that every page shares, running on into the following pages.
std::vector<Signal> paged_bytes(int first_page, Scale scale, std::string_view description,
                                const std::vector<std::string_view>& names) {
  constexpr int kBytesPerPage = 6;
  std::vector<Signal> signals;
  for (const std::string_view name : names) {
    const auto index = static_cast<int>(signals.size());
    const int start_bit = 16 + 8 * (index % kBytesPerPage);
    signals.push_back(unsigned_value(name, start_bit, 8, scale, description)
                          .page(first_page + index / kBytesPerPage));
  }
  return signals;
}

Message license() {
  std::vector<Signal::Label> senders = module_labels();
  senders.insert(senders.begin(), {0, "STEER_LEGACY"});
  const Signal page = integer("MUX", 0, 8, "The page that bytes 2 to 7 hold");
  const Signal sender = integer("MODULE", 12, 4, "The module that sent this").labels(senders);
  Message message =
      report("License", 0x07E, 8, 250ms,
             {
                 page,
                 flag("READY", 8, "The licences have been read"),
                 flag("TRIAL", 9, "Some feature is on trial"),
                 flag("EXPIRED", 10, "Some feature's licence has run out"),
                 sender,
                 flag("ENABLED", 16, "The base feature is licensed").page(0),
                 flag("FEATURE_TRIAL", 17, "The base feature is on trial").page(0).alias("TRIAL"),
                 integer("TRIALS_USED", 32, 16, "Trials spent").page(0),
                 integer("TRIALS_REMAINING", 48, 16, "Trials left").page(0),
             });
  add(message, paged_bytes(0x41, kCharacter, "A character of the licence's date",
                           {"LDATE0", "LDATE1", "LDATE2", "LDATE3", "LDATE4", "LDATE5", "LDATE6",
                            "LDATE7", "LDATE8", "LDATE9"}));
  add(message, paged_bytes(0x80, Scale{}, "A byte of the module's MAC address",
                           {"MAC0", "MAC1", "MAC2", "MAC3", "MAC4", "MAC5"}));
  add(message, paged_bytes(0x81, kCharacter, "A character of the firmware's build date",
                           {"DATE0", "DATE1", "DATE2", "DATE3", "DATE4", "DATE5", "DATE6", "DATE7",
                            "DATE8", "DATE9"}));
  add(message,
      paged_bytes(0x83, kCharacter, "A character of the car's VIN",
                  {"VIN00", "VIN01", "VIN02", "VIN03", "VIN04", "VIN05", "VIN06", "VIN07", "VIN08",
                   "VIN09", "VIN10", "VIN11", "VIN12", "VIN13", "VIN14", "VIN15", "VIN16"}));
  message.multiplexer = page.bits;
  message.module_code = sender.bits;
  return message;
}

Message version() {
  const Signal sender =
      integer("MODULE", 0, 8, "The module that sent this").labels(module_labels());
  Message message = report("Version", 0x07F, 8, 1000ms,
                           {
                               sender,
                               integer("PLATFORM", 8, 8, "The car that the firmware is for")
                                   .labels({{0x04, "FORD_U6"}, {0x11, "FCA_WK2"}}),
                               integer("MAJOR", 16, 16, "First part of the firmware's version"),
                               integer("MINOR", 32, 16, "Second part of the firmware's version"),
                               integer("BUILD", 48, 16, "Third part of the firmware's version"),
                           });
  message.module_code = sender.bits;
  return message;
}

}  // namespace

std::vector<Message> identity_messages() {
  return {license(), version()};
}

}  // namespace steertwin::bus::dataspeed
