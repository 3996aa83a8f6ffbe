#pragma once

#include "reports/files/json_tree.hpp"
#include "reports/run_report.hpp"

// The parts of a run as results.json has them. The HTML report is made of the same.
namespace steertwin::reports {

/// All of a run but its lists and its files.
[[nodiscard]] Json summary_of(const RunReport& run);

[[nodiscard]] Json to_json(const spec::Check& check);
[[nodiscard]] Json to_json(const std::optional<TraceFiles>& files);

[[nodiscard]] Json to_json(const sim::EventLog::Entry& entry, const sim::EventLog& events);
[[nodiscard]] Json to_json(const bus::IdStatistics& traffic, bus::Time duration);

[[nodiscard]] Json to_json(const spec::log::Event& event);
[[nodiscard]] Json to_json(const spec::log::Stream& stream);
[[nodiscard]] Json to_json(const spec::log::Timeout& timeout);

}  // namespace steertwin::reports
