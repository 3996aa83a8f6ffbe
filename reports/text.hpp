#pragma once

#include <string>
#include <string_view>

#include "sim/input/names.hpp"

// Users' text stays text, wherever it is put.
namespace steertwin::reports {

/// Replaces control characters and broken UTF-8, so that the text is one harmless line.
[[nodiscard]] std::string printable(std::string_view text);

/// For an attribute or for content.
[[nodiscard]] std::string xml_escaped(std::string_view text);

/// The same, but it keeps line feeds.
[[nodiscard]] std::string xml_escaped_lines(std::string_view text);

using sim::shell_quoted;

/// A path that no command takes for an option.
[[nodiscard]] std::string as_operand(const std::string& path);

/// Whole lines as a block of code in Markdown, which nothing in them can end.
[[nodiscard]] std::string fenced(std::string_view text);

}  // namespace steertwin::reports
