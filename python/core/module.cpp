#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "cli/program.hpp"
#include "python/core/bindings.hpp"
#include "python/core/law.hpp"

namespace steertwin::python {
namespace {

std::vector<std::string> texts_of(const std::vector<nb::bytes>& list) {
  std::vector<std::string> texts;
  std::ranges::transform(list, std::back_inserter(texts), text_of);
  return texts;
}

void make_options(Options* place, const MaybeBytes& platform, const MaybeBytes& seed,
                  const std::vector<nb::bytes>& settings,
                  const std::vector<nb::bytes>& parameter_files, const MaybeBytes& firmware,
                  const MaybeBytes& controller, bool has_law) {
  if (firmware && has_law) {
    throw sim::InputError{
        "a controller replaces the servo of the built-in firmware, so it cannot go with a "
        "firmware"};
  }
  new (place) Options{{.program = "steertwin",
                       .platform = maybe_text_of(platform),
                       .seed = maybe_text_of(seed),
                       .settings = texts_of(settings),
                       .parameter_files = texts_of(parameter_files),
                       .firmware = maybe_text_of(firmware),
                       .controller = maybe_text_of(controller)},
                      has_law};
}

int run_program(const std::vector<nb::bytes>& command_line) {
  std::vector<std::string> texts = texts_of(command_line);
  std::vector<char*> words;
  std::ranges::transform(texts, std::back_inserter(words), [](auto& text) { return text.data(); });
  return cli::run_program(words);
}

/// nanobind's own translation would choke on a message that is not UTF-8.
void translate(const std::exception_ptr& thrown, void* input_error_type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const sim::InputError& error) {
    const std::string_view cause = error.what();
    const nb::object message =
        nb::steal(PyUnicode_DecodeUTF8(cause.data(), std::ssize(cause), "backslashreplace"));
    PyErr_SetObject(static_cast<PyObject*>(input_error_type), message.ptr());
  }
}

}  // namespace

void equip(sim::Scenario& scenario, const Options& options, const cli::Libraries& libraries) {
  libraries.install_in(scenario);
  if (options.has_law) {
    sim::install_controller(make_python_controller, scenario);
  }
}

void check_signals() {
  const nb::gil_scoped_acquire gil;
  if (PyErr_CheckSignals() != 0) {
    throw nb::python_error{};
  }
}

std::string text_of(const nb::bytes& bytes) {
  std::string text{bytes.c_str(), bytes.size()};
  if (text.find('\0') != std::string::npos) {
    throw sim::InputError{"a name or a path cannot hold a NUL character"};
  }
  return text;
}

std::optional<std::string> maybe_text_of(const MaybeBytes& bytes) {
  return bytes ? std::optional{text_of(*bytes)} : std::nullopt;
}

}  // namespace steertwin::python

NB_MODULE(_core, module) {
  using namespace steertwin::python;
  using namespace nb::literals;
  // Daemon threads and notebooks keep objects to the end, which is no leak of ours.
  nb::set_leak_warnings(false);
  nb::object input_error = nb::module_::import_("steertwin._errors").attr("InputError");
  nb::register_exception_translator(translate, input_error.release().ptr());

  module.attr("VERSION") = STEERTWIN_VERSION;
  module.def("run_program", run_program);
  nb::class_<Options>{module, "Options"}.def(
      "__init__", make_options, nb::kw_only(), "platform"_a.none(), "seed"_a.none(), "settings"_a,
      "parameter_files"_a, "firmware"_a.none(), "controller"_a.none(), "has_law"_a);
  bind_campaigns(module);
  bind_law(module);
  bind_runs(module);
  bind_twin(module);
}
