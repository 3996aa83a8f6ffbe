#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "sim/drive/drive_reader.hpp"
#include "sim/input/input_error.hpp"
#include "tests/fuzz/require.hpp"

// Any bytes are either refused with an InputError, or give a drive that a replay can step through.
namespace steertwin::sim::drive {
namespace {

using tests::require;

bool is_finite(double value) {
  return std::isfinite(value);
}

void check_times(const std::vector<double>& times_s) {
  require(std::ranges::all_of(times_s, is_finite), "times are finite");
  require(std::ranges::adjacent_find(times_s, std::greater_equal{}) == times_s.end(), "times rise");
}

void check(const Drive& drive) {
  check_times(drive.times_s);
  require(drive.has(Column::speed), "it has a speed");
  for (const Samples& samples : drive.columns.values) {
    check_times(samples.times_s);
    require(samples.times_s.size() == samples.size(), "each value has a time");
    require(std::ranges::all_of(samples.values, is_finite), "values are finite");
  }
}

std::string path_of_file_with(std::string_view bytes) {
  static const int file = memfd_create("drive", 0);
  require(ftruncate(file, 0) == 0, "the file is emptied");
  require(pwrite(file, bytes.data(), bytes.size(), 0) == std::ssize(bytes), "the file is written");
  return fmt::format("/proc/self/fd/{}", file);
}

}  // namespace
}  // namespace steertwin::sim::drive

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace steertwin;
  static const sim::RigConfig config = sim::default_config(bus::Platform::fca_wk2);
  try {
    const std::string path = sim::drive::path_of_file_with({data, size});
    sim::drive::check(sim::drive::read_drive(path, {}, config));
  } catch (const sim::InputError&) {
    return 0;
  }
  return 0;
}
