#pragma once

#include <array>
#include <string_view>

// The files of results that a search for scenarios must know, or that outlive the next command.
namespace steertwin::sim {

/// A file of this name marks a folder as one of results, which holds no scenarios.
inline constexpr std::string_view kResultsMarker = ".steertwin-files";

inline constexpr const char* kResultsJson = "results.json";
inline constexpr const char* kScoresJson = "scores.json";
inline constexpr const char* kServoJson = "servo.json";

// A campaign's own files. They may have taken hours, and its report sends the user to `run`, so
// only another campaign removes them.
inline constexpr const char* kCasesCsv = "cases.csv";
inline constexpr const char* kCasesJson = "cases.json";
inline constexpr const char* kSummaryJson = "summary.json";
inline constexpr const char* kFailurePrefix = "failure-";

// A fit's own files. Other commands read the first, so only another fit replaces them.
inline constexpr const char* kParametersJson = "parameters.json";
inline constexpr const char* kFitJson = "fit.json";

/// The other JSON files among results are scenarios.
inline constexpr std::array kJsonResults{kCasesJson,  kFitJson,   kParametersJson, kResultsJson,
                                         kScoresJson, kServoJson, kSummaryJson};

}  // namespace steertwin::sim
