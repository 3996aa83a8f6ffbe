#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/campaign/description.hpp"
#include "sim/run/run_result.hpp"

namespace steertwin::sim {

/// One run of a campaign, and what came of it.
struct Case {
  std::uint64_t index = 0;
  /// For each varied name, as `--set` takes it.
  std::vector<std::string> values{};
  /// For each expectation.
  std::vector<std::optional<double>> margins{};
  Time duration{};
  std::uint64_t digest = 0;
  /// For each goal of a search.
  std::vector<bool> reached{};
  /// The labels of its failed checks, each once.
  std::vector<std::string> failed{};
  /// Why it has no result.
  std::string error{};

  [[nodiscard]] bool passed() const { return failed.empty() && error.empty(); }
};

/// From 0. Its name would not do, as that may have a variable in it.
[[nodiscard]] std::string label_of_expectation(std::size_t place);
/// Of any other check: "REQUIREMENT: name", or just the name.
[[nodiscard]] std::string label_of(const spec::Check& check);

/// What a report lists the cases with an error under.
inline constexpr const char* kErrorLabel = "It ends in an error";

/// Installs the user's libraries. It may throw `InputError`.
using Equip = std::function<void(Scenario&)>;

/// Many runs, each of which depends only on its index. Any number of threads may share one.
class Campaign {
 public:
  Campaign(const Campaign&) = delete;
  Campaign& operator=(const Campaign&) = delete;
  virtual ~Campaign() = default;

  /// As a whole, and without what only the command line knows.
  [[nodiscard]] const Description& description() const { return description_; }
  /// What is valid, but may not be what the user meant.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  /// Values that cannot go together, or a library's error, end only this case.
  [[nodiscard]] Case run_case(std::uint64_t index) const;

  /// Takes a case's index, and fills in its values. Throws `InputError`.
  [[nodiscard]] virtual Scenario set_up(Case& each) const = 0;

 protected:
  Campaign(Description description, std::vector<std::string> notes)
      : description_{std::move(description)}, notes_{std::move(notes)} {}

 private:
  /// Adds to a case what this kind of campaign wants to know of its run.
  virtual void measure(const RunResult& result, Case& each) const = 0;

  Description description_;
  std::vector<std::string> notes_;
};

}  // namespace steertwin::sim
