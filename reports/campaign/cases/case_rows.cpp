#include "reports/campaign/cases/case_rows.hpp"

#include <fmt/format.h>

#include <fstream>
#include <ranges>

#include "reports/campaign/cases/csv.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/numbers.hpp"
#include "sim/input/system_error.hpp"
#include "sim/kernel/digest.hpp"

namespace steertwin::reports {
namespace {

using sim::Description;

constexpr std::string_view kLabelSeparator = " | ";
constexpr std::string_view kHexDigits = "0123456789abcdef";
constexpr std::size_t kGoalsPerDigit = 4;

bool is_search(const Description& description) {
  return description.command == Description::Command::explore;
}

std::vector<std::string> columns_of(const Description& description) {
  std::vector<std::string> columns{"index", "platform", "seed"};
  const std::size_t first_varied = columns.size();
  columns.emplace_back("passed");
  for (std::size_t place = 1; place <= description.expectations.size(); ++place) {
    columns.push_back(fmt::format("margin_{}", place));
  }
  columns.insert(columns.end(), {"duration_s", "digest", "failed", "error"});
  if (is_search(description)) {
    columns.emplace_back("reached");
  }

  std::vector<std::string> names;
  for (const Description::Varied& varied : description.varied) {
    const bool is_taken = std::ranges::count(columns, varied.name) > 0;
    names.push_back(is_taken ? "$" + varied.name : varied.name);
  }
  columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(first_varied), names.begin(),
                 names.end());
  return columns;
}

/// The first goal is the highest bit of the first digit. The prefix keeps it text in a spreadsheet.
std::string hex_of(const std::vector<bool>& reached) {
  std::string text = "x";
  for (std::size_t first = 0; first < reached.size(); first += kGoalsPerDigit) {
    std::size_t digit = 0;
    for (std::size_t goal = first; goal < first + kGoalsPerDigit; ++goal) {
      digit = 2 * digit + (goal < reached.size() && reached[goal] ? 1 : 0);
    }
    text += kHexDigits[digit];
  }
  return text;
}

/// Reads a row's cells in turn. It throws `sim::InputError` with the cause alone.
class RowParser {
 public:
  explicit RowParser(const Description& description)
      : description_{&description}, columns_{columns_of(description)} {}

  const sim::Case& parse(std::string_view line, std::uint64_t index) {
    split_csv_line(line, cells_);
    if (cells_.size() != columns_.size()) {
      throw sim::InputError{fmt::format("expected {} cells", columns_.size())};
    }
    column_ = 0;
    case_.index = index;
    const std::size_t platform = description_->platform_of(index);
    require(fmt::to_string(index));
    require(bus::name_of(description_->platforms[platform]));
    require(fmt::to_string(description_->seed_of(index)));
    case_.values.resize(description_->varied.size());
    std::ranges::generate(case_.values, [this] { return next(); });
    const bool passed = next() == "true";
    case_.margins.resize(description_->expectations.size());
    std::ranges::generate(case_.margins, [this] { return sim::parse_number(next()); });
    case_.duration = sim::as_time({.text = next()});
    next();  // the digest
    read_labels(next());
    case_.error = next();
    if (is_search(*description_)) {
      read_goals(next(), description_->goals[platform].names.size());
    }
    if (passed != case_.passed()) {
      throw sim::InputError{R"("passed" contradicts "failed" and "error")"};
    }
    return case_;
  }

 private:
  const std::string& next() { return cells_[column_++]; }

  void require(std::string_view expected) {
    if (next() != expected) {
      throw sim::InputError{fmt::format("expected the {} {}", columns_[column_ - 1], expected)};
    }
  }

  void read_labels(std::string_view text) {
    case_.failed.clear();
    for (const auto label : std::views::split(text, kLabelSeparator)) {
      case_.failed.emplace_back(label.begin(), label.end());
    }
  }

  void read_goals(std::string_view text, std::size_t goals) {
    case_.reached.assign(goals, false);
    for (std::size_t goal = 0; goal < goals && 1 + goal / kGoalsPerDigit < text.size(); ++goal) {
      const std::size_t digit = kHexDigits.find(text[1 + goal / kGoalsPerDigit]);
      case_.reached[goal] = (digit << goal % kGoalsPerDigit & 8U) != 0;
    }
  }

  const Description* description_;
  std::vector<std::string> columns_;
  std::vector<std::string> cells_;
  std::size_t column_ = 0;
  sim::Case case_;
};

/// Without what a transfer between systems may add.
std::string_view bare(std::string_view line) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  line.remove_prefix(line.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
  line.remove_suffix(line.ends_with('\r') ? 1 : 0);
  return line;
}

}  // namespace

std::string header_of(const Description& description) {
  return fmt::format("{}\n",
                     fmt::join(columns_of(description) | std::views::transform(csv_cell), ","));
}

std::string row_of(const sim::Case& each, const Description& description) {
  std::string row =
      fmt::format("{},{},{}", each.index,
                  bus::name_of(description.platforms[description.platform_of(each.index)]),
                  description.seed_of(each.index));
  for (const std::string& value : each.values) {
    row += "," + csv_cell(value);
  }
  row += each.passed() ? ",true" : ",false";
  for (const std::optional<double>& margin : each.margins) {
    row += margin ? fmt::format(",{:.6g}", *margin) : ",";
  }
  row += fmt::format(",{},{:016x},{},{}", bus::to_seconds(each.duration), each.digest,
                     csv_cell(fmt::to_string(fmt::join(each.failed, kLabelSeparator))),
                     csv_cell(each.error));
  if (is_search(description)) {
    row += "," + hex_of(each.reached);
  }
  return row += '\n';
}

RowsRead read_rows(const std::filesystem::path& path, const Description& description,
                   const std::function<void(const sim::Case&, std::string_view)>& on_row) {
  std::ifstream file{path, std::ios::binary};
  if (!file) {
    sim::refuse_with_errno(path.string() + ": cannot read it");
  }
  const sim::CaseRange range = description.range();
  RowParser parser{description};
  RowsRead read;
  sim::Digest digest;
  std::uint64_t line_number = 1;
  for (std::string line; std::getline(file, line) && !file.eof(); ++line_number) {
    read.bytes += line.size() + 1;
    const std::string_view text = bare(line);
    const sim::Case* each = nullptr;
    try {
      if (line_number == 1 && fmt::format("{}\n", text) != header_of(description)) {
        throw sim::InputError{"these are not the campaign's columns"};
      }
      if (line_number == 1 || (text.empty() && read.count == range.size())) {
        continue;
      }
      if (read.count == range.size()) {
        throw sim::InputError{"a row follows the last case"};
      }
      each = &parser.parse(text, range.first + read.count);
    } catch (const sim::InputError& error) {
      throw sim::InputError{fmt::format("{}:{}: {}. The file has been changed since it was written",
                                        path.string(), line_number, error.what())};
    }
    on_row(*each, text);
    digest.add_text(text);
    ++read.count;
  }
  read.digest = digest.value();
  return read;
}

}  // namespace steertwin::reports
