#include "sim/sweep/sweep_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "sim/catalog/signals.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/json_writer.hpp"
#include "sim/input/limits.hpp"
#include "sim/input/text_file.hpp"
#include "sim/scenario/variables.hpp"
#include "sim/sweep/axis_reader.hpp"

namespace steertwin::sim {
namespace {

/// As its author wrote it, so that a variable shows as one.
std::string claim_text(const Json& entry) {
  if (const Json* const name = find_member(entry, "name")) {
    return name->text;
  }
  std::vector<std::string> parts;
  for (const Json& member : entry.children) {
    if (!same_name(member.key, "requirement")) {
      parts.push_back(lower_case(member.key) + " " + member.text);
    }
  }
  return fmt::format("{}", fmt::join(parts, " "));
}

std::string margin_unit(const Expectation& expectation, bus::Platform platform) {
  if (expectation.trigger) {
    return "ms";
  }
  Names units;
  for (const std::size_t signal : expectation.condition.signals_of_margin()) {
    const std::string_view unit = signals_of(platform)[signal].unit;
    if (!unit.empty() && !find_name(unit, units)) {
      units.push_back(unit);
    }
  }
  return fmt::format("{}", fmt::join(units, " or "));
}

std::uint64_t read_samples(const Json& value) {
  const double samples = as_number(value);
  if (samples < 1 || samples != std::round(samples)) {
    throw JsonError{value, "the number of samples is a whole number from 1"};
  }
  if (samples > limits::kCases) {
    throw JsonError{value, fmt::format("that is past the limit of {} cases", limits::kCases)};
  }
  return static_cast<std::uint64_t>(samples);
}

Json without_prose(Json value) {
  if (!same_name(value.key, "variables")) {
    std::erase_if(value.children, [](const Json& member) {
      return same_name(member.key, "name") || same_name(member.key, "description");
    });
    std::ranges::transform(value.children, value.children.begin(), without_prose);
  }
  return value;
}

class SweepReader {
 public:
  explicit SweepReader(const SweepRequest& request)
      : request_{&request}, plan_{.overrides = request.overrides, .equip = request.equip} {}

  std::unique_ptr<Sweep> read(const Json& root) {
    check_version(root);
    if (find_member(root, "timeline") != nullptr || find_member(root, "platforms") != nullptr) {
      throw JsonError{root, "this is a scenario. A campaign names one, and what to vary in it"};
    }
    const Fields fields{
        root, {"$schema", "version", "name", "description", "scenario", "seed", "samples", "vary"}};
    std::ignore = fields.require("version");
    read_scenario_file(fields.require("scenario"));
    if (const Json* const name = fields.find("name")) {
      description_.title = as_text(*name);
    }
    if (const Json* const seed = fields.find("seed")) {
      description_.seed = as_seed(*seed);
    }
    description_.seed = plan_.overrides.seed.value_or(description_.seed);
    if (const Json* const samples = fields.find("samples")) {
      plan_.samples = read_samples(*samples);
    }
    const Json nothing{.type = Json::Type::object};
    const Json* const vary = fields.find("vary");
    read_axes(vary != nullptr ? *vary : nothing);
    count_cases(root);
    try_values();
    return std::make_unique<Sweep>(std::move(plan_), std::move(description_), std::move(notes_));
  }

 private:
  void read_scenario_file(const Json& name) {
    const std::filesystem::path folder =
        std::filesystem::path{request_->campaign_path}.parent_path();
    const std::string path = request_->scenario_path.value_or(folder / as_text(name));
    const std::string text = blaming(name, [&] { return read_text_file(path); });
    const JsonDocument document{path, text};
    description_.title = std::filesystem::path{request_->campaign_path}.filename();
    description_.scenario_path = path;
    description_.fingerprints["scenario"] = fingerprint_of(text_of(document.root()));

    std::vector<PlannedRun> runs = plan_runs(document, request_->platform, plan_.overrides);
    for (PlannedRun& planned : runs) {
      plan_.equip(*planned.scenario);
      const bus::Platform platform = planned.scenario->config.platform;
      Json& narrowed = plan_.documents.emplace_back(document.root());
      member_of(narrowed, "platforms", Json::Type::list).children = {
          {.type = Json::Type::text, .text = std::string{bus::name_of(platform)}}};
      description_.platforms.push_back(platform);
    }
    describe_expectations(document.root(), *runs.front().scenario);
  }

  void describe_expectations(const Json& document, const Scenario& scenario) {
    for (std::size_t place = 0; place < scenario.expectations.size(); ++place) {
      description_.expectations.push_back(
          {.name = claim_text(find_member(document, "expect")->children[place]),
           .margin_unit = margin_unit(scenario.expectations[place], scenario.config.platform)});
    }
  }

  void read_axes(const Json& vary) {
    if (as_object(vary).size() > limits::kVaried) {
      throw JsonError{vary, fmt::format("more than the limit of {} names", limits::kVaried)};
    }
    description_.fingerprints["varied values"] = fingerprint_of(text_of(vary));
    const std::vector<std::string> variables = declared_variables(plan_.documents.front());
    for (const Json& member : vary.children) {
      Axis axis = read_axis(member, {variables.begin(), variables.end()}, plan_.overrides.firmware);
      if (std::ranges::count(plan_.axes, axis.name, &Axis::name) > 0) {
        throw JsonError{member, "this name is varied twice"};
      }
      if (axis.is_set_by(plan_.overrides)) {
        notes_.push_back(
            fmt::format("--set outranks the campaign, so {} is not varied", axis.name));
        continue;
      }
      check_effect(member, axis);
      description_.varied.push_back(axis.description());
      plan_.axes.push_back(std::move(axis));
      members_.push_back(&member);
    }
  }

  /// A flat report would pass for proof that the name does not matter.
  void check_effect(const Json& member, const Axis& axis) {
    const Json& document = plan_.documents.front();
    if (axis.target == Axis::Target::variable && !uses_variable(document, axis.name)) {
      throw JsonError{member, "the scenario declares this variable, but never uses it"};
    }
    if (axis.target == Axis::Target::variable &&
        !uses_variable(without_prose(document), axis.name)) {
      notes_.push_back(
          fmt::format("the scenario has ${} only in names, so it changes no result", axis.name));
    }
    if (axis.target != Axis::Target::parameter ||
        plan_.overrides.firmware == FirmwareSource::library) {
      return;
    }
    const auto has_it = [&axis](bus::Platform platform) {
      RigConfig config = default_config(platform);
      return find_name(axis.name, names_in(parameters_of(config))).has_value();
    };
    if (std::ranges::none_of(description_.platforms, has_it)) {
      throw JsonError{member, "none of the platforms to be run has this parameter"};
    }
  }

  void count_cases(const Json& root) {
    auto cases = static_cast<double>(plan_.samples * plan_.documents.size());
    for (const Axis& axis : plan_.axes) {
      cases *= axis.kind == Axis::Kind::grid ? static_cast<double>(axis.values.size()) : 1;
    }
    if (cases > limits::kCases) {
      throw JsonError{root, fmt::format("the grid, the samples and the platforms make {:.12g} "
                                        "cases, which is past the limit of {}",
                                        cases, limits::kCases)};
    }
    description_.cases = static_cast<std::uint64_t>(cases);
  }

  /// Values may depend on each other, as a jitter does on its period. So one is refused only if it
  /// fails with the others as the scenario has them, all at their first, and all at their last.
  void try_values() {
    std::array settings{plan_.overrides, plan_.overrides, plan_.overrides};
    for (const Axis& axis : plan_.axes) {
      const std::vector<std::string> values = axis.trial_values();
      axis.set(values.front(), settings[1]);
      axis.set(values.back(), settings[2]);
    }
    for (std::size_t platform = 0; platform < plan_.documents.size(); ++platform) {
      add_notes(plan_.scenario_for(platform, plan_.overrides));
      for (std::size_t place = 0; place < plan_.axes.size(); ++place) {
        for (const std::string& value : plan_.axes[place].trial_values()) {
          try_value(platform, place, value, settings);
        }
      }
    }
  }

  void try_value(std::size_t platform, std::size_t place, const std::string& value,
                 std::span<const Overrides> others) {
    std::string first_cause;
    for (Overrides settings : others) {
      plan_.axes[place].set(value, settings);
      try {
        add_notes(plan_.scenario_for(platform, settings));
        return;
      } catch (const InputError& error) {
        first_cause = first_cause.empty() ? error.what() : first_cause;
      }
    }
    const bool is_normal = plan_.axes[place].kind == Axis::Kind::normal;
    first_cause += is_normal ? R"(. "min" and "max" cut a normal distribution off)" : "";
    throw JsonError{*members_[place], fmt::format("the scenario cannot run with {}: {}",
                                                  in_quotes(value), first_cause)};
  }

  void add_notes(const Scenario& scenario) {
    constexpr std::size_t kMostNotes = 10;
    for (const std::string& note : scenario.notes) {
      if (notes_.size() < kMostNotes && std::ranges::count(notes_, note) == 0) {
        notes_.push_back(note);
      }
    }
  }

  const SweepRequest* request_;
  Sweep::Plan plan_;
  Description description_;
  std::vector<std::string> notes_;
  /// Where each axis stands in the file.
  std::vector<const Json*> members_;
};

}  // namespace

std::unique_ptr<Sweep> read_sweep(const SweepRequest& request) {
  JsonDocument document{request.campaign_path, read_text_file(request.campaign_path)};
  return document.read([&request](const Json& root) { return SweepReader{request}.read(root); });
}

}  // namespace steertwin::sim
