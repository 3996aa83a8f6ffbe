#include "firmware_core/telemetry/layouts.hpp"

namespace steertwin::firmware {
namespace {

using enum CarSignal;
using enum Field::Kind;
constexpr bool kSigned = true;
constexpr bool kUnsigned = false;

template <std::size_t Size>
using Fields = std::array<Field, Size>;

/// One field for each of several signals that follow each other, in the enumeration and in the
/// frame.
template <std::size_t Size>
constexpr Fields<Size> row_of(Field first) {
  Fields<Size> fields{};
  for (std::size_t index = 0; index < Size; ++index) {
    fields[index] = first;
    fields[index].signal = static_cast<CarSignal>(static_cast<std::size_t>(first.signal) + index);
    fields[index].start = static_cast<std::uint8_t>(first.start + index * first.length);
  }
  return fields;
}

template <std::size_t... Sizes>
constexpr auto joined(const Fields<Sizes>&... parts) {
  Fields<(Sizes + ...)> fields{};
  auto end = fields.begin();
  ((end = std::copy(parts.begin(), parts.end(), end)), ...);
  return fields;
}

// NOLINTBEGIN(readability-redundant-parentheses): it imagines them around `Table`
template <const auto& Table>
std::uint64_t encode(const VehicleData& vehicle, bool missing) {
  std::uint64_t payload = 0;
#pragma GCC unroll 64
  for (const Field& field : Table) {
    payload |= field.encode(vehicle, missing);
  }
  return payload;
}

template <const auto& Table>
constexpr Layout layout(std::uint32_t id, std::uint8_t dlc, std::uint16_t period_ms,
                        std::uint16_t phase_ticks) {
  return {id, dlc, period_ms, phase_ticks, Table, encode<Table>};
}
// NOLINTEND(readability-redundant-parentheses)

// clang-format off
constexpr auto kCommonButtons = joined(
    std::to_array<Field>({
        {cruise_resume, 13}, {cruise_cancel, 14}, {cruise_on_off, 16}, {cruise_set_up, 18},
        {cruise_set_down, 19}, {cruise_gap_up, 20}, {cruise_gap_down, 21}}),
    row_of<5>({left_pad_ok, 34}));
constexpr auto kWheelPosition = row_of<4>({wheel_count_fl, 0, 16, kSigned, wrapping});
constexpr auto kFuel = std::to_array<Field>({
    {fuel, 0, 11, kSigned, plain, 1.0F / 0.108696F},
    {battery, 24, 8, kUnsigned, plain, 16.0F}});

constexpr auto kFcaMisc = joined(kCommonButtons, std::to_array<Field>({{cruise_mode, 40}}));
constexpr auto kFcaWheelSpeed = row_of<4>({wheel_speed_fl, 0, 16, kSigned, guarded, 100.0F});
constexpr auto kFcaBrakeInfo = std::to_array<Field>({
    {brake_request, 0, 12, kUnsigned, unknowable, 1.0F / 3.0F},
    {brake_torque, 12, 12, kUnsigned, unknowable, 1.0F / 3.0F},
    {brake_pedal, 24, 8, kUnsigned, guarded, 2.5F},
    {brake_pressure, 32, 11, kUnsigned, guarded, 10.0F},
    {stationary, 43}});
constexpr auto kFcaThrottleInfo = std::to_array<Field>({
    {axle_torque, 0, 15, kSigned, guarded, 0.64F},
    {throttle_pedal, 16, 8, kUnsigned, guarded, 2.5F},
    {gear_number, 24, 5}});

constexpr auto kFordMisc = joined(
    kCommonButtons,
    std::to_array<Field>({
        {high_beam, 2, 2}, {wiper, 4, 4}, {ambient_light, 8, 3}, {cruise_on, 11}, {cruise_off, 12},
        {cruise_resume_up, 15}, {cruise_resume_cancel, 17}, {lane_assist, 22},
        {cruise_resume_down, 39},
        {outside_temperature, 56, 8, kUnsigned, unknowable_or_invalid, 2.0F, -40.0F}}),
    row_of<10>({door_driver, 24}),
    row_of<14>({right_pad_ok, 42}));
constexpr auto kFordWheelSpeed = row_of<4>({wheel_speed_fl, 0, 16, kSigned, unknowable, 100.0F});
// On the wire, positive is right, forward and down.
constexpr auto kFordAcceleration = std::to_array<Field>({
    {accel_left, 0, 16, kSigned, unknowable, -100.0F},
    {accel_forward, 16, 16, kSigned, unknowable, 100.0F},
    {accel_up, 32, 16, kSigned, unknowable, -100.0F}});
constexpr auto kFordAngularRates = row_of<2>({roll_rate, 0, 16, kSigned, unknowable, 5000.0F});
constexpr auto kFordTyres = row_of<4>({tyre_pressure_fl, 0, 16, kUnsigned, unknowable});
constexpr auto kFordFuel =
    joined(kFuel, std::to_array<Field>({{hybrid_battery, 14, 10, kUnsigned, plain, 2.0F}}));
constexpr auto kFordSurround = joined(
    row_of<8>({cross_traffic_left, 0}),
    row_of<12>({sonar_00, 8, 4, kUnsigned, plain, 1.0F / 0.15F, 0.15F}),
    row_of<2>({sonar_on, 62}));
constexpr auto kFordBrakeInfo = joined(
    std::to_array<Field>({
        {brake_request, 0, 12, kUnsigned, unknowable, 0.25F},
        {hill_start_status, 12, 3}, {stationary, 15},
        {brake_torque, 16, 12, kUnsigned, unknowable, 0.25F},
        {hill_start_mode, 28, 2}, {parking_brake, 30, 2},
        {axle_torque, 32, 14, kSigned, unknowable, 0.25F},
        {brake_pedal_quality, 46, 2},
        {accel_over_ground, 48, 10, kSigned, unknowable, 1.0F / 0.035F}}),
    row_of<6>({abs_active, 58}));
constexpr auto kFordThrottleInfo = std::to_array<Field>({
    {engine_rpm, 0, 16, kUnsigned, unknowable, 4.0F},
    {throttle_pedal, 16, 10, kUnsigned, unknowable, 10.0F},
    {throttle_pedal_quality, 30, 2},
    {throttle_rate, 32, 8, kSigned, unknowable, 25.0F},
    {gear_number, 40, 5}});
constexpr auto kFordAssist = joined(
    std::to_array<Field>({{assist_decel, 0, 8, kUnsigned, plain, 16.0F}, {assist_source, 8, 2}}),
    row_of<5>({collision_warning_on, 11}),
    row_of<2>({cruise_enabled, 17}));

constexpr auto kFcaLayouts = std::to_array<Layout>({
    layout<kFcaMisc>(kMiscReportId, 6, 50, 12),
    layout<kFcaWheelSpeed>(0x06A, 8, 10, 1),
    layout<kWheelPosition>(0x070, 8, 20, 13),
    layout<kFuel>(kFuelLevelId, 8, 100, 17),
    layout<kFcaBrakeInfo>(0x074, 8, 20, 15),
    layout<kFcaThrottleInfo>(0x075, 8, 10, 6)});

constexpr auto kFordLayouts = std::to_array<Layout>({
    layout<kFordMisc>(kMiscReportId, 8, 50, 12),
    layout<kFordWheelSpeed>(0x06A, 8, 10, 1),
    // These two in one tick, as the vendor's driver pairs them by time.
    layout<kFordAcceleration>(0x06B, 6, 10, 4),
    layout<kFordAngularRates>(0x06C, 4, 10, 4),
    layout<kWheelPosition>(0x070, 8, 20, 13),
    layout<kFordTyres>(0x071, 8, 500, 79),
    layout<kFordFuel>(kFuelLevelId, 8, 100, 17),
    layout<kFordSurround>(0x073, 8, 200, 37),
    layout<kFordBrakeInfo>(0x074, 8, 20, 15),
    layout<kFordThrottleInfo>(0x075, 8, 10, 6),
    layout<kFordAssist>(kDriverAssistId, 3, 200, 57)});
// clang-format on

constexpr bool can_be_scheduled(std::span<const Layout> layouts) {
  return layouts.size() <= kMaxLayouts && std::ranges::all_of(layouts, [](const Layout& each) {
           return each.period_ms % kBasePeriodMs == 0;
         });
}
static_assert(can_be_scheduled(kFcaLayouts) && can_be_scheduled(kFordLayouts));

}  // namespace

std::span<const Layout> layouts_of(Make make) {
  if (make == Make::ford) {
    return kFordLayouts;
  }
  return kFcaLayouts;
}

}  // namespace steertwin::firmware
