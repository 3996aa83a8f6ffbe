#include "firmware_core/telemetry/telemetry.hpp"

#include <bit>

#include "firmware_core/kit/bits.hpp"

namespace steertwin::firmware {

Telemetry::Telemetry(const Config& config)
    : make_{config.make}, layouts_{layouts_of(config.make)}, odometer_{config.metres_per_count} {
  for (std::size_t index = 0; index < layouts_.size(); ++index) {
    schedule(index, layouts_[index].phase_ticks);
  }
}

void Telemetry::update(const VehicleData& vehicle, const VehicleInput& vehicle_input,
                       std::uint8_t turn_signal, Outbox& outbox) {
  if (vehicle_input.fresh() && make_ == Make::ford) {
    odometer_.update(vehicle);
    watch_assist(vehicle);
  }
  for (std::uint32_t rest = layouts_by_phase_[phase_]; rest != 0; rest &= rest - 1) {
    const auto index = static_cast<std::size_t>(std::countr_zero(rest));
    if (due_[index] == tick_) {
      const Layout& layout = layouts_[index];
      const std::uint64_t payload =
          layout.encode(vehicle, vehicle_input.missing()) |
          own_fields(layout.id, vehicle, vehicle_input.missing(), turn_signal);
      outbox.push({.id = layout.id, .dlc = layout.dlc, .payload = payload});
      due_[index] += layout.period_ms;
    }
  }
  ++tick_;
  phase_ = phase_ + 1 == kBasePeriodMs ? 0 : phase_ + 1;
}

void Telemetry::schedule(std::size_t layout, std::uint32_t ticks_ahead) {
  const auto bit = static_cast<std::uint16_t>(1U << layout);
  for (std::uint16_t& layouts : layouts_by_phase_) {
    layouts &= static_cast<std::uint16_t>(~bit);
  }
  layouts_by_phase_[(phase_ + ticks_ahead) % kBasePeriodMs] |= bit;
  due_[layout] = tick_ + ticks_ahead;
}

// Driver assist, the last of the Ford's layouts, is also sent when it changes.
void Telemetry::watch_assist(const VehicleData& vehicle) {
  const std::uint64_t payload = layouts_.back().encode(vehicle, false);
  if (payload != assist_payload_ && tick_ > 0) {
    schedule(layouts_.size() - 1, 0);
  }
  assist_payload_ = payload;
}

std::uint64_t Telemetry::own_fields(std::uint32_t id, const VehicleData& vehicle, bool missing,
                                    std::uint8_t turn_signal) const {
  if (id == kMiscReportId) {
    const std::int32_t stalk = round_to_int(vehicle[CarSignal::turn_stalk]);
    return put_bits(stalk != 0 ? stalk : turn_signal, 0, 2) | put_flag(missing, 23);
  }
  if (id == kFuelLevelId) {
    const std::int32_t tenths_km = make_ == Make::ford
                                       ? odometer_.tenths_km()
                                       : round_to_int(10.0F * vehicle[CarSignal::odometer]);
    return put_unsigned(tenths_km, 32, 24);
  }
  return 0;
}

}  // namespace steertwin::firmware
