#include <fmt/format.h>

#include <algorithm>

#include "reports/files/result_files.hpp"
#include "reports/text.hpp"
#include "reports/wording.hpp"

namespace steertwin::reports {
namespace {

std::string failure_of(const RunReport& run) {
  std::string first;
  std::string details;
  for (const spec::Check& check : run.result->checks) {
    if (check.status == spec::Status::failed) {
      const std::string headline = xml_escaped(headline_of(check));
      first = first.empty() ? headline : first;
      details += fmt::format("{}\n  {}\n", headline, xml_escaped(evidence_of(check)));
    }
  }
  return fmt::format("      <failure message=\"{}\">{}Reproduce: steertwin {}</failure>\n", first,
                     details, xml_escaped(run.reproduce_arguments));
}

std::string test_case_of(const RunReport& run) {
  const std::string path = xml_escaped(run.scenario_path);
  std::string name{run.platform ? bus::name_of(*run.platform) : "cannot run"};
  std::string body;
  if (run.result) {
    name += run.result->name.empty() ? "" : ": " + run.result->name;
    body = run.passed() ? "" : failure_of(run);
  } else {
    body = fmt::format("      <error message=\"{0}\">{0}</error>\n", xml_escaped(run.error));
  }
  const std::string opening = fmt::format(R"(    <testcase classname="{0}" name="{1}" file="{0}")",
                                          path, xml_escaped(name));
  return body.empty() ? opening + "/>\n" : fmt::format("{}>\n{}    </testcase>\n", opening, body);
}

}  // namespace

void write_junit_xml(OutputFolder& folder, std::span<const RunReport> runs) {
  const Tally tally = tally_of(runs);
  const std::string counts = fmt::format(R"(name="steertwin" tests="{}" failures="{}" errors="{}")",
                                         runs.size(), tally.failed, tally.errors);
  OutputFolder::File file{folder, kJunitXml};
  file.text() += "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  file.text() += fmt::format("<testsuites {0}>\n  <testsuite {0}>\n", counts);
  for (const RunReport& run : runs) {
    file.text() += test_case_of(run);
    file.flush_if_full();
  }
  file.text() += "  </testsuite>\n</testsuites>\n";
  file.commit();
}

}  // namespace steertwin::reports
