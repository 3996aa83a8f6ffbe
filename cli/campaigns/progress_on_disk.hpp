#pragma once

#include <filesystem>
#include <optional>

#include "sim/campaign/description.hpp"

// What an output folder already holds of a campaign. All of it throws `sim::InputError`.
namespace steertwin::cli {

struct CampaignOnDisk {
  sim::Description description;
  bool finished = false;
};

[[nodiscard]] std::optional<CampaignOnDisk> campaign_in(const std::filesystem::path& folder);

/// Word for word. The folder must hold a campaign.
[[nodiscard]] bool is_described_in(const std::filesystem::path& folder,
                                   const sim::Description& description);

/// Checks the rows that an earlier process wrote, cuts off a last one that it left half written,
/// and returns their number.
[[nodiscard]] std::uint64_t take_up_rows(const std::filesystem::path& folder,
                                         const sim::Description& description);

}  // namespace steertwin::cli
