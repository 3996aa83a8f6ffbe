#include "cli/campaigns/progress_on_disk.hpp"

#include "reports/campaign/cases/case_rows.hpp"
#include "reports/campaign/cases/description_json.hpp"
#include "reports/files/output_folder.hpp"
#include "sim/input/text_file.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::cli {

namespace fs = std::filesystem;

std::optional<CampaignOnDisk> campaign_in(const fs::path& folder) {
  if (!fs::exists(folder / sim::kCasesJson) || !fs::exists(folder / sim::kCasesCsv)) {
    return std::nullopt;
  }
  return CampaignOnDisk{.description = reports::read_description(folder / sim::kCasesJson),
                        .finished = fs::exists(folder / sim::kSummaryJson)};
}

bool is_described_in(const fs::path& folder, const sim::Description& description) {
  return sim::read_text_file(folder / sim::kCasesJson) == reports::description_text(description);
}

std::uint64_t take_up_rows(const fs::path& folder, const sim::Description& description) {
  const fs::path path = folder / sim::kCasesCsv;
  const reports::RowsRead read = reports::read_rows(path, description, [](auto&&...) {});
  fs::resize_file(path, read.count > 0 ? read.bytes : 0);
  return read.count;
}

}  // namespace steertwin::cli
