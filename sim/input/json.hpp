#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/input/input_error.hpp"

namespace steertwin::sim {

/// A JSON value that remembers where it stood, so that a mistake can be pointed at.
struct Json {
  enum class Type : std::uint8_t { null, boolean, number, text, list, object };

  Type type = Type::null;
  int line = 0;
  double number = 0;
  /// A text's content, or a number or boolean spelt out.
  std::string text{};
  /// The name under which an object holds this value.
  std::string key{};
  /// In file order.
  std::vector<Json> children{};
};

/// An input error about one value. `JsonDocument::read` adds the file and the place.
class JsonError : public InputError {
 public:
  JsonError(const Json& where, const std::string& cause) : InputError{cause}, where_{&where} {}

  [[nodiscard]] const Json* where() const { return where_; }

 private:
  const Json* where_;
};

class JsonDocument {
 public:
  /// Allows comments. Throws `InputError` for bad syntax, a duplicate key or a broken limit.
  JsonDocument(std::string file_name, std::string_view text);
  /// Of values that come from no file. Its errors give only the path.
  explicit JsonDocument(Json root) : root_{std::move(root)} {}

  [[nodiscard]] const Json& root() const { return root_; }

  /// Calls `reader(root)`, and turns a `JsonError` into "file:line: path: cause".
  template <typename Reader>
  auto read(Reader reader) {
    try {
      return reader(root_);
    } catch (const JsonError& error) {
      throw InputError{locate(error)};
    }
  }

 private:
  [[nodiscard]] std::string locate(const JsonError& error) const;

  std::string file_name_;
  Json root_;
};

}  // namespace steertwin::sim
