#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

// A recording of a car, in the project's units and signs.
namespace steertwin::sim::drive {

enum class Column {
  time,
  speed,
  angle,
  command,
  torque,
  yaw_rate,
  lateral_accel,
  enabled,
  max_rate
};
inline constexpr std::size_t kColumnCount = 9;

/// A value for each column.
template <typename Value>
struct ByColumn {
  std::array<Value, kColumnCount> values{};

  Value& operator[](Column column) { return values[static_cast<std::size_t>(column)]; }
  const Value& operator[](Column column) const { return values[static_cast<std::size_t>(column)]; }
};

/// One signal, with a clock of its own.
struct Samples {
  std::vector<double> times_s;
  std::vector<double> values;

  void add(double time_s, double value) {
    times_s.push_back(time_s);
    values.push_back(value);
  }
  [[nodiscard]] bool empty() const { return values.empty(); }
  [[nodiscard]] std::size_t size() const { return values.size(); }

  /// Sorts by time, and makes one sample of those that share a stamp. What follows needs that.
  void put_in_order();

  /// How many are at or before this time.
  [[nodiscard]] std::size_t count_until(double time_s) const;
  // Both are level beyond the ends, and need a sample.
  [[nodiscard]] double interpolated(double time_s) const;
  [[nodiscard]] double held(double time_s) const;
};

struct Drive {
  std::string name;
  /// Of its rows, rising.
  std::vector<double> times_s;
  /// Those that it lacks are empty, and so is `Column::time`.
  ByColumn<Samples> columns;
  /// What was passed over, converted or doubted, each as a sentence for people.
  std::vector<std::string> notes;

  [[nodiscard]] bool has(Column column) const { return !columns[column].empty(); }
};

/// The value that this share of them do not exceed; 0 if there are none.
[[nodiscard]] double quantile(std::vector<double> values, double share);

/// The magnitude that 99% of them do not exceed.
[[nodiscard]] double nearly_largest(std::vector<double> values);

/// The median step of rising times.
[[nodiscard]] double usual_interval_s(const std::vector<double>& times_s);

}  // namespace steertwin::sim::drive
