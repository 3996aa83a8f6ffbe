// The port to QEMU's MPS2 board, which has no CAN controller, no converters and no car. Frames go
// over the UART as the bytes of a `CanFrame`, the sensor is at rest, and LEDs show the pins.

#include <bit>

#include "mcu/board/port.hpp"
#include "mcu/runtime/registers.hpp"

namespace steertwin::mcu {
namespace {

constexpr std::uint32_t kClockHz = 25'000'000;
constexpr std::uint32_t kBaud = 1'000'000;
constexpr std::uint16_t kSupplyMv = 12'000;
constexpr std::uintptr_t kLedsAddress = 0x4002'8000;
/// At 500 kbit/s, no more can end within a millisecond.
constexpr std::size_t kFramesPerTick = 11;

struct Uart {
  static constexpr std::uintptr_t kAddress = 0x4000'4000;
  // In `state` these say that a buffer is full, and in `control` they turn it on.
  static constexpr std::uint32_t kTransmit = 1;
  static constexpr std::uint32_t kReceive = 2;

  std::uint32_t data;
  std::uint32_t state;
  std::uint32_t control;
  std::uint32_t interrupts;
  std::uint32_t baud_divider;
};

using FrameBytes = std::array<std::uint8_t, sizeof(firmware::CanFrame)>;

struct Board {
  BoardSetup setup;
  firmware::Microseconds now_us = 0;
  firmware::VehicleData vehicle;
  firmware::FixedList<firmware::ReceivedFrame, kFramesPerTick> received;
  FrameBytes arriving{};
  std::size_t arrived_bytes = 0;
};

constinit Board board;

volatile Uart& uart() {
  return registers_at<Uart>(Uart::kAddress);
}

void receive_byte(std::uint8_t byte) {
  board.arriving[board.arrived_bytes++] = byte;
  if (board.arrived_bytes < board.arriving.size()) {
    return;
  }
  board.arrived_bytes = 0;
  const auto frame = std::bit_cast<firmware::CanFrame>(board.arriving);
  if (board.setup.listens_to(frame.id)) {
    board.received.push({.frame = frame, .time_us = board.now_us});
  }
}

void send(const firmware::CanFrame& frame) {
  for (const std::byte byte : std::as_bytes(std::span{&frame, 1})) {
    while ((uart().state & Uart::kTransmit) != 0) {
    }
    uart().data = std::to_integer<std::uint32_t>(byte);
  }
}

}  // namespace

void start_board(const BoardSetup& setup) {
  board.setup = setup;
  uart().baud_divider = kClockHz / kBaud;
  uart().control = Uart::kTransmit | Uart::kReceive;
  SysTick::start(kClockHz / 1000);
}

firmware::ModuleInputs wait_for_tick() {
  board.received.clear();
  while (!SysTick::wrapped()) {
    if ((uart().state & Uart::kReceive) != 0) {
      receive_byte(static_cast<std::uint8_t>(uart().data));
    }
  }
  board.now_us += 1000;
  const auto mid_scale = static_cast<std::uint16_t>(1U << (board.setup.adc_bits - 1));
  return {.now_us = board.now_us,
          .supply_mv = kSupplyMv,
          .adc = {mid_scale, mid_scale},
          .vehicle = &board.vehicle,
          .frames = board.received.items()};
}

void apply(const firmware::SteeringOutputs& outputs) {
  registers_at<std::uint32_t>(kLedsAddress) =
      (outputs.relay_closed ? 1U : 0U) | (outputs.chime ? 2U : 0U);
  for (const firmware::CanFrame& frame : outputs.outbox.items()) {
    send(frame);
  }
}

}  // namespace steertwin::mcu
