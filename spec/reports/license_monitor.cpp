#include "spec/reports/license_monitor.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace steertwin::spec {
namespace {

constexpr std::int64_t kFeaturePage = 0x00;
constexpr std::int64_t kFirstTextPage = 0x80;
constexpr std::int64_t kFirstVinPage = 0x83;
constexpr std::int64_t kLastPage = 0x85;
constexpr int kFirstTextByte = 2;

constexpr std::int64_t page_after(std::int64_t page) {
  if (page == kFeaturePage) {
    return kFirstTextPage;
  }
  return page == kLastPage ? kFeaturePage : page + 1;
}

}  // namespace

LicenseMonitor::LicenseMonitor(bus::Platform platform, Tolerances tolerances)
    : license_{&bus::message_of(platform, "License")},
      ready_bit_{mask_of(*license_, "READY")},
      enabled_bit_{mask_of(*license_, "ENABLED")},
      platform_field_{bus::message_of(platform, "Version").signal("PLATFORM").bits},
      platform_code_{platform == bus::Platform::fca_wk2 ? 0x11 : 0x04},
      latency_{tolerances.bus_latency} {}

void LicenseMonitor::observe_license(const bus::TimedFrame& timed,
                                     const KitDisturbances& disturbances) {
  const auto module = license_->module_in(timed.frame.payload);
  if (!module) {
    return;
  }
  Sender& sender = senders_.at(bus::index_of(*module));
  const Disturbances& befallen = disturbances.at(bus::index_of(*module));
  if (timed.time - latency_ <= befallen.in_touch_since()) {
    // It may be from before a power-up.
    sender = {};
    return;
  }

  const std::int64_t page = license_->multiplexer->read(timed.frame.payload);
  const bool ready = (timed.frame.payload & ready_bit_) != 0;
  if (sender.next_page) {
    verdict_.require(page == *sender.next_page, timed.time, [&] {
      return fmt::format("the {} module sent page {:#04x} at {}, where {:#04x} was next",
                         bus::name_of(*module), page, stamp(timed.time), *sender.next_page);
    });
  }
  if (sender.ready && !ready) {
    verdict_.fail(timed.time, [&] {
      return fmt::format("the {} module's READY fell at {}, with no power-up",
                         bus::name_of(*module), stamp(timed.time));
    });
  }
  sender.next_page = page_after(page);
  sender.ready = ready;
  judge_page(*module, timed, befallen);
}

void LicenseMonitor::observe_version(const bus::TimedFrame& timed) {
  const std::int64_t code = platform_field_.read(timed.frame.payload);
  if (code != platform_code_) {
    verdict_.fail(timed.time, [&] {
      return fmt::format("Version at {} has PLATFORM = {:#04x}, not {:#04x}", stamp(timed.time),
                         code, platform_code_);
    });
  }
}

void LicenseMonitor::judge_page(bus::Module module, const bus::TimedFrame& timed,
                                const Disturbances& disturbances) {
  const std::uint64_t payload = timed.frame.payload;
  const std::int64_t page = license_->multiplexer->read(payload);
  const bool ready = (payload & ready_bit_) != 0;
  const bool has_text = (payload & ~bus::payload_mask(kFirstTextByte)) != 0;
  if (page >= kFirstVinPage && page <= kLastPage && has_text != ready) {
    verdict_.fail(timed.time, [&] {
      return fmt::format("the {} module has READY = {:d} at {}, with a VIN that is {}",
                         bus::name_of(module), ready, stamp(timed.time),
                         has_text ? "filled in" : "blank");
    });
  }

  const bool enabled = (payload & enabled_bit_) != 0;
  if (page == kFeaturePage && enabled == disturbances.active(Disturbance::unlicensed) &&
      !disturbances.changed_since(Disturbance::unlicensed, timed.time - latency_ - kVehicleLag)) {
    verdict_.fail({timed.time, Basis::untold}, [&] {
      return fmt::format("the {} module has ENABLED = {:d} at {}, though it has {} licence",
                         bus::name_of(module), enabled, stamp(timed.time), enabled ? "no" : "a");
    });
  }
}

void LicenseMonitor::judge_unlicensed(bus::Module module, bus::Time time, ModuleStatus status,
                                      const Disturbances& disturbances) {
  // Nothing says that losing the licence ends an engagement, so only a new one is judged.
  bus::Time& refused_at = senders_.at(bus::index_of(module)).refused_at;
  const bus::Time built_from = time - latency_;
  if (built_from <= disturbances.in_touch_since()) {
    return;
  }
  if (!status.enabled) {
    refused_at = built_from;
  } else if (disturbances.stood_from(Disturbance::unlicensed,
                                     std::max(refused_at - kTick, disturbances.powered_up_at()))) {
    verdict_.fail(time, [&] {
      return fmt::format("the {} module has EN = 1 at {}, with no licence", bus::name_of(module),
                         stamp(time));
    });
  }
}

}  // namespace steertwin::spec
