#pragma once

#include <string>
#include <string_view>

#include "bus/frame.hpp"

namespace steertwin::bus {

/// Reads the syntax of `cansend`: `064#2C01`, `064#2C.01`, `1F334455#11`, `064#R`, `064#R8`, and
/// `064#1122334455667788_D` for a DLC above 8. Throws `std::invalid_argument` with the cause.
[[nodiscard]] Frame parse_frame(std::string_view text);

/// Reads what follows the `#` into a frame that has only its id so far.
void parse_content(std::string_view text, Frame& frame);

/// Appends the lowest `digits` hex digits of the value, in upper case.
void append_hex(std::string& text, std::uint32_t value, std::size_t digits);

/// Appends the frame in the same syntax.
void append_frame(std::string& text, const Frame& frame);

/// Appends one line as `candump -l` writes it, to the microsecond. `flag` follows the frame.
void append_candump_line(std::string& text, const TimedFrame& timed,
                         std::string_view channel = "can0", std::string_view flag = "");

}  // namespace steertwin::bus
