#include "sim/explore/shrinker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/input/json_fields.hpp"
#include "sim/input/json_writer.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim::explore {
namespace {

/// The places of the children that lead from the document to a value.
using Path = std::vector<std::size_t>;

Json& at(Json& document, const Path& path) {
  Json* value = &document;
  for (const std::size_t place : path) {
    value = &value->children[place];
  }
  return *value;
}

Path extended(Path path, std::size_t place) {
  path.push_back(place);
  return path;
}

void erase(std::vector<Json>& values, std::size_t first, std::size_t end) {
  values.erase(values.begin() + static_cast<std::ptrdiff_t>(first),
               values.begin() + static_cast<std::ptrdiff_t>(end));
}

std::vector<Json>& actions_of(Json& document) {
  return member_of(document, "timeline", Json::Type::list).children;
}

Json& time_of(Json& action) {
  return member_of(action, "at", Json::Type::number);
}

Json& duration_of(Json& document) {
  return member_of(document, "duration", Json::Type::number);
}

void assign(Json& value, double number) {
  value.text = fmt::format("{}", std::round(number * 1e9) / 1e9 + 0.0);  // the sum is never -0
  value.number = *parse_number(value.text);
}

/// Plainest first.
std::vector<double> plainer_than(double number) {
  std::vector<double> plainer{0};
  for (int digits = 1; digits <= 6; ++digits) {
    plainer.push_back(*parse_number(fmt::format("{:.{}g}", number, digits)));
  }
  plainer.erase(std::ranges::find(plainer, number), plainer.end());
  plainer.erase(std::ranges::unique(plainer).begin(), plainer.end());
  return plainer;
}

class Shrinker {
 public:
  Shrinker(Json document, const FailureTime& failure_time)
      : best_{std::move(document)}, failure_time_{&failure_time} {}

  Json shrink() {
    // Each pass may open the way for the others. The bound is for a firmware that does not repeat.
    constexpr int kMostRounds = 8;
    std::string before;
    for (int round = 0; round < kMostRounds && before != text_of(best_); ++round) {
      before = text_of(best_);
      end_early();
      drop_actions();
      fold_updates();
      drop_members({});
      close_gaps();
      round_numbers({});
      std::ranges::stable_sort(actions_of(best_), {}, [](const Json& action) {
        return find_member(action, "at")->number;
      });
    }
    return std::move(best_);
  }

 private:
  /// Keeps the edit if the scenario still fails.
  template <typename Edit>
  bool attempt(Edit edit) {
    Json candidate = best_;
    edit(candidate);
    if (!(*failure_time_)(candidate)) {
      return false;
    }
    best_ = std::move(candidate);
    return true;
  }

  void end_early() {
    const std::optional<bus::Time> failure = (*failure_time_)(best_);
    // A monitor may stamp a failure with its cause, and know of it only later.
    for (const double more_s : {0.1, 0.3, 1.2, 3.0}) {
      const double end_s =
          std::ceil(10 * (bus::to_seconds(failure.value_or(bus::Time{})) + more_s)) / 10;
      const auto end_there = [end_s](Json& document) {
        assign(duration_of(document), end_s);
        std::erase_if(actions_of(document),
                      [=](Json& each) { return time_of(each).number > end_s; });
      };
      if (end_s >= duration_of(best_).number || attempt(end_there)) {
        return;
      }
    }
  }

  /// In ever smaller runs, from the last, as later actions lean on earlier ones.
  void drop_actions() {
    for (std::size_t length = actions_of(best_).size(); length > 0; length /= 2) {
      for (std::size_t end = actions_of(best_).size(); end > 0;) {
        const std::size_t first = end - std::min(length, end);
        attempt([&](Json& document) { erase(actions_of(document), first, end); });
        end = first;
      }
    }
  }

  /// Lets a stream start with the values that an update would give it.
  void fold_updates() {
    for (std::size_t later = actions_of(best_).size(); later-- > 0;) {
      const Json update = actions_of(best_)[later];
      const auto message = std::ranges::find(update.children, "update", &Json::key);
      if (message != update.children.end()) {
        attempt([&](Json& document) { fold(later, message->text, actions_of(document)); });
      }
    }
  }

  static void fold(std::size_t later, const std::string& message, std::vector<Json>& actions) {
    const auto names_message = [&](const Json& member) { return member.text == message; };
    std::size_t earlier = later - 1;
    while (std::ranges::none_of(actions[earlier].children, names_message)) {
      --earlier;  // the reader has seen to it that the stream has a start
    }
    Json& signals = member_of(actions[earlier], "signals", Json::Type::object);
    for (const Json& signal : member_of(actions[later], "signals", Json::Type::object).children) {
      member_of(signals, signal.key, signal.type) = signal;
    }
    erase(actions, later, later + 1);
  }

  /// What a scenario cannot do without, the reader refuses.
  void drop_members(const Path& path) {
    for (std::size_t place = at(best_, path).children.size(); place-- > 0;) {
      const std::string key = at(best_, path).children[place].key;
      const bool stays = key == "at" || key == "timeline" || key == "platforms";
      const auto drop = [&](Json& document) {
        erase(at(document, path).children, place, place + 1);
      };
      if (stays || !attempt(drop)) {
        drop_members(extended(path, place));
      }
    }
  }

  /// By whole periods of the reports, which keeps all in phase.
  void close_gaps() {
    for (std::size_t place = 0; place < actions_of(best_).size(); ++place) {
      for (const double shift_s : {16.0, 8.0, 4.0, 2.0, 1.0, 0.5, 0.2, 0.1}) {
        while (gap_before_s(place) >= shift_s &&
               attempt([&](Json& document) { bring_forward(place, shift_s, document); })) {
        }
      }
    }
  }

  double gap_before_s(std::size_t place) {
    std::vector<Json>& actions = actions_of(best_);
    return time_of(actions[place]).number - (place > 0 ? time_of(actions[place - 1]).number : 0);
  }

  static void bring_forward(std::size_t first, double shift_s, Json& document) {
    for (Json& action : std::span{actions_of(document)}.subspan(first)) {
      assign(time_of(action), time_of(action).number - shift_s);
    }
    assign(duration_of(document), duration_of(document).number - shift_s);
  }

  void round_numbers(const Path& path) {
    for (std::size_t place = 0; place < at(best_, path).children.size(); ++place) {
      round_numbers(extended(path, place));
    }
    const Json& value = at(best_, path);
    if (value.type != Json::Type::number || value.key == "seed" || value.key == "duration") {
      return;
    }
    assign(at(best_, path), value.number);  // so that 1.0 reads as 1
    for (const double plainer : plainer_than(at(best_, path).number)) {
      if (attempt([&](Json& document) { assign(at(document, path), plainer); })) {
        return;
      }
    }
  }

  Json best_;
  const FailureTime* failure_time_;
};

}  // namespace

Json shrink(Json document, const FailureTime& failure_time) {
  return Shrinker{std::move(document), failure_time}.shrink();
}

}  // namespace steertwin::sim::explore
