#include "reports/files/junit_xml.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/files/result_files.hpp"
#include "reports/text.hpp"
#include "reports/wording.hpp"

namespace steertwin::reports {
namespace {

using Outcome = TestCase::Outcome;

void describe_failure(const RunReport& run, TestCase& test) {
  test.outcome = Outcome::failure;
  for (const spec::Check& check : run.result->checks) {
    if (check.status == spec::Status::failed) {
      const std::string headline = printable(headline_of(check));
      test.message = test.message.empty() ? headline : test.message;
      test.details += fmt::format("{}\n  {}\n", headline, printable(evidence_of(check)));
    }
  }
  test.details += "Reproduce: steertwin " + printable(run.reproduce_arguments);
}

TestCase test_case_of(const RunReport& run) {
  TestCase test{.suite = run.scenario_path,
                .name = std::string{run.platform ? bus::name_of(*run.platform) : "cannot run"},
                .file = run.scenario_path};
  if (!run.result) {
    test.outcome = Outcome::error;
    test.message = run.error;
    test.details = printable(run.error);
    return test;
  }
  test.name += run.result->name.empty() ? "" : ": " + run.result->name;
  if (!run.passed()) {
    describe_failure(run, test);
  }
  return test;
}

std::string element_of(const TestCase& test) {
  std::string text = fmt::format(R"(    <testcase classname="{}" name="{}")",
                                 xml_escaped(test.suite), xml_escaped(test.name));
  if (!test.file.empty()) {
    text += fmt::format(R"( file="{}")", xml_escaped(test.file));
  }
  if (test.outcome == Outcome::passed) {
    return text + "/>\n";
  }
  return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", text,
                     test.outcome == Outcome::error ? "error" : "failure",
                     xml_escaped(test.message), xml_escaped_lines(test.details));
}

}  // namespace

void write_junit_xml(OutputFolder& folder, std::span<const TestCase> tests) {
  const std::string counts =
      fmt::format(R"(name="steertwin" tests="{}" failures="{}" errors="{}")", tests.size(),
                  std::ranges::count(tests, Outcome::failure, &TestCase::outcome),
                  std::ranges::count(tests, Outcome::error, &TestCase::outcome));
  OutputFolder::File file{folder, kJunitXml};
  file.text() += "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  file.text() += fmt::format("<testsuites {0}>\n  <testsuite {0}>\n", counts);
  for (const TestCase& test : tests) {
    file.text() += element_of(test);
    file.flush_if_full();
  }
  file.text() += "  </testsuite>\n</testsuites>\n";
  file.commit();
}

void write_junit_xml(OutputFolder& folder, std::span<const RunReport> runs) {
  std::vector<TestCase> tests;
  std::ranges::transform(runs, std::back_inserter(tests), test_case_of);
  write_junit_xml(folder, tests);
}

}  // namespace steertwin::reports
