#pragma once

#include <span>
#include <string_view>

namespace steertwin::reports {

struct PageFile {
  std::string_view name;
  std::string_view text;
};

/// Those of reports/page/, and dygraphs' two, as cmake/embed_page.cmake built them in.
[[nodiscard]] std::span<const PageFile> page_files();

}  // namespace steertwin::reports
