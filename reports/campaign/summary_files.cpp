#include <fmt/format.h>

#include "reports/campaign/summary.hpp"
#include "reports/files/junit_xml.hpp"
#include "reports/files/result_files.hpp"
#include "reports/text.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::reports {
namespace {

/// A line for each member, as all on one would be unreadable, and a line for each value too long.
std::string json_text(const Json& summary) {
  std::vector<std::string> members;
  for (const auto& member : summary.items()) {
    std::vector<std::string> items;
    if (member.value().is_array()) {
      std::ranges::transform(member.value(), std::back_inserter(items), dumped);
    }
    members.push_back(
        fmt::format("\"{}\": {}", member.key(),
                    items.empty() ? dumped(member.value())
                                  : fmt::format("[\n    {}\n  ]", fmt::join(items, ",\n    "))));
  }
  return fmt::format("{{\n  {}\n}}\n", fmt::join(members, ",\n  "));
}

/// The campaign as a whole, and then each of its checks or failures.
std::vector<TestCase> test_cases_of(const Json& summary) {
  const auto outcome = [](bool passed) {
    return passed ? TestCase::Outcome::passed : TestCase::Outcome::failure;
  };
  const std::string suite = summary["name"];
  std::vector<TestCase> tests{{.suite = suite,
                               .name = "every case passes",
                               .outcome = outcome(summary["passed"]),
                               .message = summary["verdict"]}};
  for (const Json& check : summary.value("checks", Json::array())) {
    const std::string name = check["name"];
    tests.push_back({.suite = suite,
                     .name = check["label"].get<std::string>() + (name.empty() ? "" : ": " + name),
                     .outcome = outcome(check["failed"] == 0),
                     .message = fmt::format("failed in {} of the cases", check["failed"].dump()),
                     .details = check_text(check)});
  }
  for (const Json& failure : summary.value("failures", Json::array())) {
    tests.push_back({.suite = suite,
                     .name = fmt::format("{}: {}", failure["platform"].get<std::string>(),
                                         failure["check"].get<std::string>()),
                     .outcome = TestCase::Outcome::failure,
                     .message = failure["message"],
                     .details = failure_text(failure)});
  }
  return tests;
}

}  // namespace

OutputFolder::Plan plan_of_campaign_files() {
  return {.needed = {sim::kCasesCsv, sim::kCasesJson, sim::kSummaryJson, kJunitXml},
          .optional = {kIndexHtml, kSummaryMarkdown}};
}

void write_summary_files(OutputFolder& folder, const Json& summary) {
  for (const Json& failure : summary.value("failures", Json::array())) {
    folder.write(failure["file"], failure["scenario"].get<std::string>());
  }
  write_junit_xml(folder, test_cases_of(summary));

  const char* const verdict = summary["passed"] ? "PASS" : "FAIL";
  const std::string sentence = summary["verdict"];
  const std::string text = summary_text(summary);
  if (folder.may_write(kSummaryMarkdown)) {
    folder.write(kSummaryMarkdown,
                 fmt::format("## steertwin: {}\n\n{}.\n\n{}", verdict, sentence, fenced(text)));
  }
  const std::string command = summary["command"];
  Json data = summary;
  data["seed"] = summary["seed"].dump();  // a script's numbers have too few digits
  write_index(folder, {.title = fmt::format("{}: {} - steertwin", verdict, command),
                       .plain_text = text + "\n" + sentence,
                       .script = command + ".js",
                       .data = dumped(data)});
  folder.write(sim::kSummaryJson, json_text(summary));
}

}  // namespace steertwin::reports
