#include "bus/log/passed_over.hpp"

#include <algorithm>

namespace steertwin::bus {

void PassedOver::add_unreadable(std::uint64_t line, const char* cause) {
  if (unreadable.count == 0) {
    first_unreadable_cause = cause;
  }
  unreadable.add(line);
}

void PassedOver::assume(const char* sentence) {
  if (std::ranges::find(assumptions, sentence) == assumptions.end()) {
    assumptions.emplace_back(sentence);
  }
}

std::vector<std::string> describe(const PassedOver& passed_over, LogFormat format) {
  const std::string line = line_noun(format);
  const auto place = [&line](const Tally& tally) {
    return "at " + line + " " + std::to_string(tally.first_line);
  };
  std::vector<std::string> sentences;
  const auto tell = [&](const Tally& tally, const std::string& noun, const std::string& more) {
    if (tally.count > 0) {
      sentences.push_back("passed over " + counted(tally.count, noun) +
                          (tally.count > 1 ? ", the first " : " ") + place(tally) + more);
    }
  };
  tell(passed_over.fd_frames, "CAN FD frame", "");
  tell(passed_over.error_frames, "error frame", "");
  tell(passed_over.other_events, "other event", "");
  tell(passed_over.unreadable, "unreadable " + line, ": " + passed_over.first_unreadable_cause);
  if (passed_over.cut_off.count > 0) {
    sentences.push_back("the log is cut off " + place(passed_over.cut_off) +
                        ", and was read up to there");
  }
  sentences.insert(sentences.end(), passed_over.assumptions.begin(), passed_over.assumptions.end());
  return sentences;
}

const char* line_noun(LogFormat format) {
  return format == LogFormat::blf ? "object" : "line";
}

std::string counted(std::uint64_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace steertwin::bus
