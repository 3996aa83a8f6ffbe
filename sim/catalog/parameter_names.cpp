#include "sim/catalog/parameter_names.hpp"

#include <algorithm>

namespace steertwin::sim {
namespace {

/// The parameters of every platform, by name. Values that are set here are only checked.
class ParameterTable {
 public:
  ParameterTable() {
    for (RigConfig& config : scratch_) {
      for (const Parameter& parameter : parameters_of(config)) {
        if (std::ranges::find(names_, parameter.name) == names_.end()) {
          names_.push_back(parameter.name);
          parameters_.push_back(parameter);
        }
      }
    }
  }
  ParameterTable(const ParameterTable&) = delete;
  ParameterTable& operator=(const ParameterTable&) = delete;
  ~ParameterTable() = default;

  const Parameter& operator[](std::string_view name) const {
    return parameters_[index_of_name("parameter", name, names_)];
  }
  [[nodiscard]] const Names& names() const { return names_; }

 private:
  /// Platforms of one family have the same parameters.
  mutable std::array<RigConfig, 2> scratch_{default_config(bus::Platform::fca_wk2),
                                            default_config(bus::Platform::oscc_v1_1)};
  std::vector<Parameter> parameters_;
  Names names_;
};

/// It takes longer to make than a scenario takes to read.
const ParameterTable& parameter_table() {
  thread_local const ParameterTable table;
  return table;
}

}  // namespace

Names parameter_names() {
  return parameter_table().names();
}

const Parameter* parameter_named(std::string_view name, FirmwareSource firmware) {
  const ParameterTable& table = parameter_table();
  const bool is_librarys_own = firmware == FirmwareSource::library &&
                               is_in_group(name, "firmware.") && !find_name(name, table.names());
  return is_librarys_own ? nullptr : &table[name];
}

bool is_in_group(std::string_view name, std::string_view group) {
  return name.size() > group.size() && same_name(name.substr(0, group.size()), group);
}

}  // namespace steertwin::sim
