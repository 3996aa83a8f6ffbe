#pragma once

#include <string>
#include <vector>

#include "reports/files/output_folder.hpp"

namespace steertwin::reports {

/// One HTML file that needs no other. Every command's report is one of these.
struct Page {
  std::string title;
  /// Lines that are shown in place of all else where scripts may not run.
  std::string plain_text;
  /// The module of reports/page/ that builds it.
  std::string script;
  /// JSON for the script.
  std::string data;
  /// In zlib's format, and unpacked only when needed. The script asks for one by its place.
  std::vector<std::string_view> packs{};
};

void write_page(OutputFolder::File& file, const Page& page);

}  // namespace steertwin::reports
