#include "bus/link/socketcan.hpp"

#include <linux/can.h>

#include <cstring>

namespace steertwin::bus {

std::size_t SocketCan::datagram_bytes() const {
  return sizeof(can_frame);
}

void SocketCan::take(std::string_view bytes, Intake& intake) {
  can_frame raw{};
  std::memcpy(&raw, bytes.data(), std::min(bytes.size(), sizeof raw));
  if (bytes.size() != sizeof raw || raw.len > kMaxDataBytes || (raw.can_id & CAN_ERR_FLAG) != 0) {
    ++intake.garbled;
    return;
  }
  const bool extended = (raw.can_id & CAN_EFF_FLAG) != 0;
  const bool long_code = raw.len == kMaxDataBytes && raw.len8_dlc > 8 && raw.len8_dlc <= 15;
  Frame frame{.id = raw.can_id & (extended ? CAN_EFF_MASK : CAN_SFF_MASK),
              .extended = extended,
              .remote = (raw.can_id & CAN_RTR_FLAG) != 0,
              .dlc = long_code ? raw.len8_dlc : raw.len};
  for (int index = 0; index < frame.size(); ++index) {
    frame.payload |= std::uint64_t{raw.data[index]} << (8 * index);
  }
  intake.frames.push_back(frame);
}

void SocketCan::append(std::string& bytes, const TimedFrame& timed) const {
  const Frame& frame = timed.frame;
  can_frame raw{};
  raw.can_id = frame.id | (frame.extended ? CAN_EFF_FLAG : 0) | (frame.remote ? CAN_RTR_FLAG : 0);
  raw.len = std::min<std::uint8_t>(frame.dlc, kMaxDataBytes);
  raw.len8_dlc = frame.dlc > kMaxDataBytes ? frame.dlc : 0;
  for (int index = 0; index < frame.size(); ++index) {
    raw.data[index] = frame.byte(index);
  }
  bytes.append(reinterpret_cast<const char*>(&raw), sizeof raw);
}

}  // namespace steertwin::bus
