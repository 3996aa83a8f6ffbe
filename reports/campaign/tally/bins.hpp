#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/campaign/description.hpp"

namespace steertwin::reports {

/// Sorts the values of one varied name: each level by itself, or else in equal parts of their span.
class Bins {
 public:
  /// The more `cases`, the finer the parts.
  Bins(const sim::Description::Varied& varied, std::uint64_t cases);

  [[nodiscard]] const std::vector<std::string>& labels() const { return labels_; }
  /// Of the parts, one more than there are. Empty for levels.
  [[nodiscard]] const std::vector<double>& edges() const { return edges_; }
  [[nodiscard]] std::size_t size() const { return labels_.size(); }
  /// Throws `sim::InputError` if it is no value of this name.
  [[nodiscard]] std::size_t place_of(const std::string& value) const;

 private:
  std::vector<std::string> labels_;
  std::map<std::string, std::size_t> levels_;
  std::vector<double> edges_;
};

}  // namespace steertwin::reports
