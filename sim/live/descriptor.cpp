#include "sim/live/descriptor.hpp"

#include <fcntl.h>
#include <linux/can.h>
#include <net/if.h>
#include <sys/socket.h>
#include <termios.h>

#include <array>
#include <cerrno>
#include <cstdlib>

#include "sim/input/names.hpp"
#include "sim/input/system_error.hpp"

namespace steertwin::sim::live {

Pty open_pty() {
  Descriptor master{posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)};
  std::array<char, 128> path{};
  termios modes{};
  if (master.number() < 0 || grantpt(master.number()) != 0 || unlockpt(master.number()) != 0 ||
      ptsname_r(master.number(), path.data(), path.size()) != 0 ||
      tcgetattr(master.number(), &modes) != 0) {
    refuse_with_errno("--slcan: cannot make a pty");
  }
  cfmakeraw(&modes);
  if (tcsetattr(master.number(), TCSANOW, &modes) != 0) {
    refuse_with_errno("--slcan: cannot put the pty in raw mode");
  }
  return {.master = std::move(master), .path = path.data()};
}

Descriptor open_can_socket(const std::string& interface) {
  const std::string option = "--socketcan " + in_quotes(interface);
  Descriptor can{socket(PF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW)};
  if (can.number() < 0 && (errno == EAFNOSUPPORT || errno == EPROTONOSUPPORT)) {
    throw InputError{option +
                     ": this kernel has no SocketCAN (AF_CAN). Load its modules can_raw and vcan, "
                     "or use --socketcand or --slcan"};
  }
  if (can.number() < 0) {
    refuse_with_errno(option + ": cannot open a CAN socket");
  }
  sockaddr_can address{};
  address.can_family = AF_CAN;
  address.can_ifindex = static_cast<int>(if_nametoindex(interface.c_str()));
  // Index 0 would bind to every interface.
  if (address.can_ifindex == 0 ||
      bind(can.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    refuse_with_errno(option + ": cannot use it as a CAN interface");
  }
  return can;
}

}  // namespace steertwin::sim::live
