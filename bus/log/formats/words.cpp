#include "bus/log/formats/words.hpp"

#include <stdexcept>
#include <string>

namespace steertwin::bus {

bool Words::take(std::string_view lower_case) {
  const bool found = is_word(peek(), lower_case);
  if (found) {
    next();
  }
  return found;
}

bool begins(std::string_view text, std::string_view lower_case) {
  const auto lower = [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  };
  return std::ranges::equal(text.substr(0, lower_case.size()), lower_case, {}, lower);
}

bool is_word(std::string_view text, std::string_view lower_case) {
  return text.size() == lower_case.size() && begins(text, lower_case);
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> lower_case) {
  return std::ranges::any_of(lower_case, [text](auto word) { return is_word(text, word); });
}

void reject(std::string_view what, std::string_view word) {
  constexpr std::size_t kLongestQuote = 40;
  std::string found = "nothing";
  if (!word.empty()) {
    found = '"';
    found += word.substr(0, kLongestQuote);
    found += word.size() > kLongestQuote ? "...\"" : "\"";
  }
  throw std::invalid_argument{"expected " + std::string{what} + ", found " + found};
}

std::uint32_t read_number(std::string_view what, std::string_view word, int base) {
  const std::optional<std::uint32_t> number = number_in(word, base);
  if (!number) {
    reject(what, word);
  }
  return *number;
}

Direction direction_in(std::string_view word) {
  if (is_word(word, "rx")) {
    return Direction::received;
  }
  return is_word(word, "tx") ? Direction::sent : Direction::unknown;
}

void read_id(std::string_view word, int base, bool marked_extended, Frame& frame) {
  frame.id = read_number("an id", word, base);
  if (frame.id > kMaxExtendedId) {
    reject("an id of at most 29 bits", word);
  }
  frame.extended = marked_extended || frame.id > kMaxStandardId;
}

void read_byte(std::string_view word, int base, int index, Frame& frame) {
  const std::optional<std::uint32_t> value = number_in(word, base);
  // In a decimal log, "07" is a sign that it is hex after all.
  const bool looks_like_hex = word.size() == 2 && word.front() == '0';
  const bool misspelt = base == 16 ? word.size() > 2 : looks_like_hex;
  if (!value || *value > 0xFF || misspelt) {
    reject("data byte " + std::to_string(index + 1) + " of " + std::to_string(frame.size()), word);
  }
  frame.payload |= std::uint64_t{*value} << (8 * index);
}

void read_bytes(Words& words, int base, Frame& frame) {
  for (int index = 0; index < frame.size(); ++index) {
    read_byte(words.next(), base, index, frame);
  }
}

}  // namespace steertwin::bus
