#include "sim/drive/drive.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace steertwin::sim::drive {

void Samples::put_in_order() {
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, [this](std::size_t index) { return times_s[index]; });

  Samples ordered;
  double sharing = 0;
  for (const std::size_t index : order) {
    if (ordered.empty() || ordered.times_s.back() != times_s[index]) {
      ordered.add(times_s[index], values[index]);
      sharing = 1;
    } else {
      double& mean = ordered.values.back();
      mean += (values[index] - mean) / ++sharing;
    }
  }
  *this = std::move(ordered);
}

std::size_t Samples::count_until(double time_s) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(times_s, time_s) - times_s.begin());
}

double Samples::interpolated(double time_s) const {
  const std::size_t next = count_until(time_s);
  if (next == 0 || next == size()) {
    return next == 0 ? values.front() : values.back();
  }
  const double share = (time_s - times_s[next - 1]) / (times_s[next] - times_s[next - 1]);
  return std::lerp(values[next - 1], values[next], share);
}

double Samples::held(double time_s) const {
  return values[std::max<std::size_t>(count_until(time_s), 1) - 1];
}

double quantile(std::vector<double> values, double share) {
  if (values.empty()) {
    return 0;
  }
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

double nearly_largest(std::vector<double> values) {
  for (double& value : values) {
    value = std::abs(value);
  }
  return quantile(std::move(values), 0.99);
}

double usual_interval_s(const std::vector<double>& times_s) {
  std::vector<double> intervals_s;
  for (std::size_t index = 1; index < times_s.size(); ++index) {
    intervals_s.push_back(times_s[index] - times_s[index - 1]);
  }
  return quantile(std::move(intervals_s), 0.5);
}

}  // namespace steertwin::sim::drive
