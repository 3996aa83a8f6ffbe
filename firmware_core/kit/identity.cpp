#include "firmware_core/kit/identity.hpp"

namespace steertwin::firmware {
namespace {

constexpr float kLicensePeriodMs = 250.0F;
constexpr float kVersionPeriodMs = 1000.0F;
constexpr std::uint32_t kLicensePhaseTicks = 10;
constexpr std::uint32_t kVersionPhaseTicks = 39;
constexpr std::array<std::uint8_t, 7> kPages{0x00, 0x80, 0x81, 0x82, 0x83, 0x84, 0x85};
constexpr std::size_t kCharactersPerPage = 6;
constexpr std::int32_t kBrakeLampCode = 6;

constexpr std::int32_t code_of(Module module) {
  constexpr std::array<std::int32_t, 4> kCodes{5, 2, 3, 4};
  return kCodes[index_of(module)];
}

/// The steering module's is 0.
constexpr std::uint32_t rank_of(Module module) {
  return module == Module::steering ? 0 : 1 + std::min(static_cast<unsigned>(module), 2U);
}

/// Longer than any module's report period, so that a stalled queue is known by the next slot.
constexpr std::uint32_t slot_ticks(Module module) {
  return 60 * rank_of(module);
}

std::uint64_t put_characters(std::span<const char> text, std::size_t page_of_text) {
  const std::span<const char> rest = text.subspan(page_of_text * kCharactersPerPage);
  std::uint64_t payload = 0;
  for (unsigned index = 0; index < std::min(rest.size(), kCharactersPerPage); ++index) {
    payload |= put_bits(rest[index], 16 + 8 * index, 8);
  }
  return payload;
}

}  // namespace

Identity::Identity(const KitConfig& kit, Module module)
    : kit_{kit},
      module_{module},
      license_timer_{kLicensePeriodMs, kLicensePhaseTicks + slot_ticks(module)},
      version_timer_{kVersionPeriodMs, kVersionPhaseTicks + slot_ticks(module)} {}

void Identity::observe(const CanFrame& frame) {
  constexpr std::int32_t kLeader = code_of(Module::steering);
  if (is_message(frame, kLicenseId) && get_unsigned(frame.payload, 12, 4) == kLeader) {
    license_timer_.rephase(slot_ticks(module_) - 1);
  } else if (is_message(frame, kVersionId) && get_unsigned(frame.payload, 0, 8) == kLeader) {
    version_timer_.rephase(slot_ticks(module_) - 1);
  }
}

void Identity::send_license(const Vin& vin, Outbox& outbox) {
  const std::uint64_t payload =
      kPages[page_] | put_flag(vin[0] != 0, 8) | put_flag(kit_.license.trial, 9) |
      put_flag(kit_.license.expired, 10) | put_bits(code_of(module_), 12, 4) | page_content(vin);
  outbox.push({.id = kLicenseId, .dlc = 8, .payload = payload});
  page_ = (page_ + 1) % kPages.size();
}

std::uint64_t Identity::page_content(const Vin& vin) const {
  const KitConfig::License& license = kit_.license;
  if (page_ == 0) {
    return put_flag(license.enabled, 16) | put_flag(license.trial, 17) |
           put_bits(license.trials_used, 32, 16) | put_bits(license.trials_remaining, 48, 16);
  }
  if (page_ == 1) {
    const std::uint64_t mac = (std::uint64_t{kit_.mac[0]} << 24U | kit_.mac[1]) + rank_of(module_);
    std::uint64_t payload = 0;
    for (unsigned index = 0; index < 6; ++index) {
      payload |= put_bits(get_unsigned(mac, 40 - 8 * index, 8), 16 + 8 * index, 8);
    }
    return payload;
  }
  return page_ < 4 ? put_characters(kit_.build_date, page_ - 2) : put_characters(vin, page_ - 4);
}

void Identity::send_version(Outbox& outbox) const {
  const auto [major, minor, build] = kit_.version;
  const std::uint64_t rest = put_bits(kit_.platform_code, 8, 8) | put_bits(major, 16, 16) |
                             put_bits(minor, 32, 16) | put_bits(build, 48, 16);
  outbox.push({.id = kVersionId, .dlc = 8, .payload = put_bits(code_of(module_), 0, 8) | rest});
  if (module_ == Module::brake && kit_.has_brake_lamp_module) {
    outbox.push({.id = kVersionId, .dlc = 8, .payload = put_bits(kBrakeLampCode, 0, 8) | rest});
  }
}

}  // namespace steertwin::firmware
