#include <doctest/doctest.h>

#include <map>

#include "sim/expect/expectation_set.hpp"
#include "tests/sim/expect/random_conditions.hpp"

// The product follows a run as it happens, in constant memory, and looks only where a signal may
// have changed. The naive judge here has the whole run before it, and looks at every instant.
namespace steertwin::sim {
namespace {

using Kind = Expectation::Kind;
using spec::Status;

Time time_of(std::size_t instant) {
  return std::chrono::milliseconds{instant};
}

/// Plays the signals back. Each has its own bit of `Changes`.
class Playback final : public SignalSource {
 public:
  explicit Playback(std::span<const Series> signals) : signals_{signals} {}

  [[nodiscard]] std::optional<double> value(std::size_t signal) const override {
    const Series& series = signals_[signal];
    return now_ < series.first ? std::nullopt : std::optional{series.values[now_]};
  }
  [[nodiscard]] std::string_view name(std::size_t signal) const override {
    return signals_[signal].name;
  }
  [[nodiscard]] std::string_view unit(std::size_t /*signal*/) const override { return ""; }
  [[nodiscard]] Changes changes(std::size_t signal) const override { return Changes{1} << signal; }

  std::vector<spec::Check> judge(std::span<const Expectation> expectations) {
    ExpectationSet set{expectations, *this};
    for (now_ = 0; now_ < kInstants; ++now_) {
      Changes changed = 0;
      for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
        const auto& [name, first, values] = signals_[signal];
        const bool is_new = now_ == first || (now_ > first && values[now_] != values[now_ - 1]);
        changed |= is_new ? changes(signal) : 0;
      }
      set.observe(time_of(now_), changed);
    }
    return set.conclude(time_of(kInstants - 1));
  }

 private:
  std::span<const Series> signals_;
  std::size_t now_ = 0;
};

/// An expectation, in instants. Its window may reach past the run, or lie outside it.
struct Claim {
  Kind kind{};
  Term condition;
  Term trigger;
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t within = 0;
};

Claim draw_claim(RandomConditions& random) {
  const auto kind = static_cast<Kind>(random.below(4));
  const std::size_t from = random.below(2) == 0 ? 0 : random.below(kInstants + 1);
  return {.kind = kind,
          .condition = random.condition(static_cast<int>(random.below(4))),
          .trigger = random.condition(1),
          .from = from,
          .to = from + random.below(kInstants + 4),
          .within = random.below(6)};
}

Expectation parsed(const Claim& claim, const Names& names) {
  Expectation expectation{.kind = claim.kind,
                          .condition = parse_condition(claim.condition.text, names),
                          .from = time_of(claim.from),
                          .to = time_of(claim.to),
                          .within = time_of(claim.within)};
  if (claim.kind == Kind::whenever) {
    expectation.trigger = parse_condition(claim.trigger.text, names);
  }
  return expectation;
}

/// The instants of the window at which the term has a value.
std::vector<std::size_t> judged_instants(const Claim& claim, const Term& term) {
  std::vector<std::size_t> instants;
  for (std::size_t now = term.first; now < kInstants; ++now) {
    if (now >= claim.from && now <= claim.to) {
      instants.push_back(now);
    }
  }
  return instants;
}

spec::Check naive_window(const Claim& claim) {
  const Term term =
      claim.kind == Kind::never ? RandomConditions::negation(claim.condition) : claim.condition;
  const std::vector<std::size_t> instants = judged_instants(claim, term);
  if (instants.empty()) {
    return {.status = Status::failed};
  }
  const auto merit = [&term](std::size_t now) {
    return std::pair{term.holds[now], term.values[now]};
  };
  const bool seeks = claim.kind == Kind::eventually;
  const std::size_t extreme = seeks ? *std::ranges::max_element(instants, {}, merit)
                                    : *std::ranges::min_element(instants, {}, merit);

  spec::Check check{.status = term.holds[extreme] ? Status::passed : Status::failed,
                    .time = time_of(extreme)};
  if (seeks && term.holds[extreme]) {
    check.time =
        time_of(*std::ranges::find_if(instants, [&](auto now) { return term.holds[now]; }));
  }
  if (std::isfinite(term.values[extreme])) {
    check.margin = term.values[extreme];
  }
  return check;
}

/// It gives a time and a margin only if every trigger had its response.
spec::Check naive_response(const Claim& claim) {
  const auto holds = [](const Term& term, std::size_t now) {
    return now >= term.first && term.holds[now];
  };
  spec::Check check{.status = Status::failed};
  for (const std::size_t fired : judged_instants(claim, claim.trigger)) {
    if (!holds(claim.trigger, fired) || (fired > 0 && holds(claim.trigger, fired - 1))) {
      continue;
    }
    std::size_t answered = fired;
    while (answered < kInstants && !holds(claim.condition, answered)) {
      ++answered;
    }
    if (answered == kInstants) {
      return {.status = Status::failed};
    }
    const double left_ms =
        static_cast<double>(fired + claim.within) - static_cast<double>(answered);
    if (left_ms < check.margin.value_or(kInfinity)) {
      check = {.status = left_ms >= 0 ? Status::passed : Status::failed,
               .margin = left_ms,
               .time = time_of(std::min(answered, fired + claim.within))};
    }
  }
  return check;
}

void compare(const Claim& claim, const spec::Check& check) {
  const bool whenever = claim.kind == Kind::whenever;
  const spec::Check naive = whenever ? naive_response(claim) : naive_window(claim);
  INFO(claim.condition.text, ": ", check.message);
  REQUIRE(check.status == naive.status);
  if (naive.time || !whenever) {
    REQUIRE((check.time == naive.time));
    REQUIRE((check.margin == naive.margin));
  } else {
    REQUIRE(check.margin.value_or(-1) < 0);
  }
}

TEST_CASE(
    "random expectations on random signals get the verdict, time and margin of a naive judge") {
  std::map<std::pair<Kind, Status>, int> verdicts;
  for (std::uint64_t seed = 1; seed <= 500; ++seed) {
    CAPTURE(seed);
    RandomConditions random{seed};
    std::vector<Claim> claims;
    std::vector<Expectation> expectations;
    // Several at once, since their windows open and close in one set.
    while (claims.size() < 12) {
      claims.push_back(draw_claim(random));
      expectations.push_back(parsed(claims.back(), names_in(random.signals())));
    }
    const std::vector<spec::Check> checks = Playback{random.signals()}.judge(expectations);
    for (std::size_t index = 0; index < claims.size(); ++index) {
      compare(claims[index], checks.at(index));
      ++verdicts[{claims[index].kind, checks[index].status}];
    }
  }

  // Each form both passed and failed, and often.
  CHECK(verdicts.size() == 8);
  for (const auto& [verdict, count] : verdicts) {
    CHECK(count > 200);
  }
}

}  // namespace
}  // namespace steertwin::sim
