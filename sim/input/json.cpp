#include "sim/input/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/input/limits.hpp"
#include "sim/input/names.hpp"

namespace steertwin::sim {
namespace {

/// Lets the builder see how far the parser has read, which the library does not tell.
struct WatchedIterator {
  // NOLINTBEGIN(readability-identifier-naming): the standard fixes these names
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;
  // NOLINTEND(readability-identifier-naming)

  const char* position = nullptr;
  int* line = nullptr;
  bool after_line_feed = false;

  reference operator*() const { return *position; }
  /// A line feed counts toward the line that it ends, as a number is only over once it is read.
  WatchedIterator& operator++() {
    *line += after_line_feed ? 1 : 0;
    after_line_feed = *position++ == '\n';
    return *this;
  }
  bool operator==(const WatchedIterator& other) const { return position == other.position; }
};

/// Keeps what the library says of the fault, without its codes or its copy of the input.
std::string syntax_cause(std::string_view message, std::string_view token) {
  if (const std::size_t dash = message.find(" - "); dash != std::string_view::npos) {
    message.remove_prefix(dash + 3);
  } else {
    message.remove_prefix(message.find("] ") + 2);
  }
  constexpr std::size_t kMaxLength = 120;
  std::string cause{message.substr(0, std::min(message.find("; last read"), kMaxLength))};
  if (cause.starts_with("unexpected '}'") || cause.starts_with("unexpected ']'")) {
    cause += " (is there a comma after the last item?)";
  } else if (token.ends_with('\'') || token.ends_with('\xE2')) {
    cause += " (text needs straight double quotes)";
  }
  return cause;
}

/// Empty for values that come from no file.
std::string place_of(std::string_view file_name, int line) {
  return file_name.empty() ? "" : fmt::format("{}:{}: ", file_name, line);
}

class Builder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  Builder(std::string_view file_name, std::string_view text) : file_name_{file_name}, text_{text} {}

  Json build() {
    const WatchedIterator begin{.position = text_.data(), .line = &line_};
    const WatchedIterator end{.position = text_.data() + text_.size()};
    nlohmann::json::sax_parse(begin, end, this, nlohmann::json::input_format_t::json,
                              /*strict=*/true, /*ignore_comments=*/true);
    return std::move(root_);
  }

  bool null() override { return add({.type = Json::Type::null, .text = "null"}); }
  bool boolean(bool value) override {
    return add({.type = Json::Type::boolean, .text = value ? "true" : "false"});
  }
  bool number_integer(number_integer_t value) override {
    return number_float(static_cast<double>(value), std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return number_float(static_cast<double>(value), std::to_string(value));
  }
  bool number_float(number_float_t value, const string_t& spelling) override {
    return add({.type = Json::Type::number, .number = value, .text = spelling});
  }
  bool string(string_t& value) override { return add({.type = Json::Type::text, .text = value}); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::Type::object); }
  bool start_array(std::size_t /*size*/) override { return open(Json::Type::list); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    const auto [first, is_new] = open_.back().key_lines.emplace(lower_case(trimmed(name)), line_);
    if (!is_new) {
      const std::string where = fmt::format("; the first is on line {}", first->second);
      refuse("duplicate key " + in_quotes(name) + (file_name_.empty() ? "" : where));
    }
    key_ = name;
    return true;
  }

  bool parse_error(std::size_t bytes_read, const std::string& token,
                   const nlohmann::json::exception& error) override {
    const std::string_view before = text_.substr(0, bytes_read - 1);
    const std::size_t column = before.size() - (before.rfind('\n') + 1) + 1;
    throw InputError{fmt::format("{}:{}:{}: not valid JSON: {}", file_name_,
                                 std::ranges::count(before, '\n') + 1, column,
                                 syntax_cause(error.what(), token))};
  }

 private:
  struct Open {
    Json* container = nullptr;
    std::map<std::string, int> key_lines{};
  };

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError{place_of(file_name_, line_) + std::string{cause}};
  }

  Json& place(Json value) {
    if (++values_ > limits::kJsonValues) {
      refuse(fmt::format("the file has more than the limit of {} values", limits::kJsonValues));
    }
    value.line = line_;
    value.key = std::exchange(key_, {});
    if (open_.empty()) {
      root_ = std::move(value);
      return root_;
    }
    return open_.back().container->children.emplace_back(std::move(value));
  }

  bool add(Json value) {
    place(std::move(value));
    return true;
  }

  bool open(Json::Type type) {
    if (open_.size() == limits::kNesting) {
      refuse(fmt::format("nested deeper than the limit of {} levels", limits::kNesting));
    }
    open_.push_back({.container = &place({.type = type})});
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  std::string_view file_name_;
  std::string_view text_;
  Json root_;
  std::vector<Open> open_;
  std::string key_;
  std::size_t values_ = 0;
  int line_ = 1;
};

/// Extends `path` to lead from `from` to `target`, if that lies within it.
bool find_path(const Json& from, const Json* target, std::string& path) {
  if (&from == target) {
    return true;
  }
  for (std::size_t index = 0; index < from.children.size(); ++index) {
    const Json& child = from.children[index];
    if (find_path(child, target, path)) {
      constexpr std::size_t kMaxKeyBytes = 60;
      path.insert(0, from.type == Json::Type::list ? fmt::format("[{}]", index)
                                                   : "." + child.key.substr(0, kMaxKeyBytes));
      return true;
    }
  }
  return false;
}

}  // namespace

JsonDocument::JsonDocument(std::string file_name, std::string_view text)
    : file_name_{std::move(file_name)} {
  if (trimmed(text).empty()) {
    throw InputError{file_name_ + ": the file is empty"};
  }
  root_ = Builder{file_name_, text}.build();
}

std::string JsonDocument::locate(const JsonError& error) const {
  std::string path;
  find_path(root_, error.where(), path);
  if (path.starts_with('.')) {
    path.erase(0, 1);
  }
  const std::string place = place_of(file_name_, error.where()->line);
  return fmt::format("{}{}{}{}", place, path, path.empty() ? "" : ": ", error.what());
}

}  // namespace steertwin::sim
