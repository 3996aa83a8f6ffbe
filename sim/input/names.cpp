#include "sim/input/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "sim/input/input_error.hpp"

namespace steertwin::sim {
namespace {

constexpr std::size_t kMaxShownBytes = 80;
constexpr std::size_t kMaxListedNames = 32;

char to_lower(char character) {
  return character >= 'A' && character <= 'Z' ? static_cast<char>(character - 'A' + 'a')
                                              : character;
}

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view first, std::string_view second) {
  std::vector<std::size_t> before_previous(second.size() + 1);
  std::vector<std::size_t> previous(second.size() + 1);
  std::vector<std::size_t> current(second.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  for (std::size_t i = 1; i <= first.size(); ++i) {
    before_previous.swap(previous);
    previous.swap(current);
    current[0] = i;
    for (std::size_t j = 1; j <= second.size(); ++j) {
      const std::size_t replacement = first[i - 1] == second[j - 1] ? 0 : 1;
      current[j] = std::min({previous[j] + 1, current[j - 1] + 1, previous[j - 1] + replacement});
      if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
        current[j] = std::min(current[j], before_previous[j - 2] + 1);
      }
    }
  }
  return current.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower{text};
  std::ranges::transform(lower, lower.begin(), to_lower);
  return lower;
}

bool same_name(std::string_view first, std::string_view second) {
  return std::ranges::equal(first, second, {}, to_lower, to_lower);
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::string shell_quoted(std::string_view word) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,@%";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string_view::npos) {
    return std::string{word};
  }
  std::string result = "'";
  for (const char character : word) {
    result += character == '\'' ? std::string{R"('\'')"} : std::string{character};
  }
  return result + "'";
}

std::string in_quotes(std::string_view text) {
  std::size_t shown = std::min(text.size(), kMaxShownBytes);
  const auto continues_character = [](char byte) { return (byte & 0xC0) == 0x80; };
  while (shown > 0 && shown < text.size() && continues_character(text[shown])) {
    --shown;
  }
  std::string result{text.substr(0, shown)};
  std::ranges::replace_if(
      result, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, '?');
  return fmt::format("\"{}{}\"", result, shown < text.size() ? "..." : "");
}

std::optional<std::size_t> find_name(std::string_view name, const Names& names) {
  name = trimmed(name);
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (same_name(name, names[index])) {
      return index;
    }
  }
  return std::nullopt;
}

std::optional<std::string_view> nearest_name(std::string_view name, const Names& names) {
  const std::string wanted = lower_case(name.substr(0, kMaxShownBytes));
  // A forgotten prefix or unit is many edits, but a better guess than most that are fewer.
  constexpr std::size_t kPartDistance = 2;
  constexpr std::size_t kMinPartLength = 3;
  std::optional<std::string_view> nearest;
  std::size_t nearest_distance = std::max<std::size_t>(wanted.size() / 3, kPartDistance) + 1;
  for (const std::string_view candidate : names) {
    const std::string offered = lower_case(candidate);
    std::size_t distance = edit_distance(wanted, offered);
    if (wanted.size() >= kMinPartLength && offered.find(wanted) != std::string::npos) {
      distance = std::min(distance, kPartDistance);
    }
    if (distance < nearest_distance) {
      nearest = candidate;
      nearest_distance = distance;
    }
  }
  return nearest;
}

std::string unknown_name(std::string_view kind, std::string_view name, const Names& names) {
  std::string message = fmt::format("unknown {} {}", kind, in_quotes(name));
  if (const auto nearest = nearest_name(name, names)) {
    message += fmt::format("; did you mean {}?", in_quotes(*nearest));
  } else {
    message += '.';
  }
  if (names.empty()) {
    return message + " There are none.";
  }
  if (names.size() > kMaxListedNames) {
    const bool is_listed =
        find_name(kind, {"signal", "parameter", "input", "fault", "requirement"}).has_value();
    return is_listed ? message + fmt::format(" `steertwin list {}s` shows them all.", kind)
                     : message;
  }
  return message + fmt::format(" Valid: {}", fmt::join(names, ", "));
}

std::size_t index_of_name(std::string_view kind, std::string_view name, const Names& names) {
  if (const auto index = find_name(name, names)) {
    return *index;
  }
  throw InputError{unknown_name(kind, name, names)};
}

}  // namespace steertwin::sim
