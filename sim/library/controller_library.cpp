#include "sim/library/controller_library.hpp"

#include "sim/library/library_calls.hpp"

namespace steertwin::sim {
namespace {

struct ControllerCalls : LibraryCalls {
  explicit ControllerCalls(const SharedLibrary& library)
      : LibraryCalls{library, "controller", STEERTWIN_CONTROLLER_ABI_VERSION} {
    require("create", create);
    require("step", step);
    require("destroy", destroy);
    find("clone", clone);
  }

  decltype(&steertwin_controller_create) create = nullptr;
  decltype(&steertwin_controller_step) step = nullptr;
  decltype(&steertwin_controller_destroy) destroy = nullptr;
  /// It may stay null.
  decltype(&steertwin_controller_clone) clone = nullptr;
};

class LibraryController final : public Controller {
 public:
  LibraryController(ControllerCalls calls, void* instance)
      : calls_{std::move(calls)}, instance_{instance, calls_.destroy} {}

  double step(const Inputs& inputs) override {
    inputs_.value = inputs;
    return calls_.guarded(calls_.step, instance_.get(), &inputs_.value);
  }

  [[nodiscard]] std::unique_ptr<Controller> clone() const override {
    void* const instance =
        calls_.clone != nullptr ? calls_.guarded(calls_.clone, instance_.get()) : nullptr;
    if (instance == nullptr) {
      calls_.refuse("cannot be copied: it needs steertwin_controller_clone");
    }
    return std::make_unique<LibraryController>(calls_, instance);
  }

 private:
  ControllerCalls calls_;
  /// After `calls_`, so that it is destroyed while its code is still loaded.
  std::unique_ptr<void, void (*)(void*)> instance_;
  Padded<Inputs> inputs_;
};

}  // namespace

ControllerLibrary::ControllerLibrary(const std::string& path)
    : library_{std::make_shared<const SharedLibrary>(path)} {
  std::ignore = ControllerCalls{*library_};
}

ControllerFactory ControllerLibrary::factory_for(bus::Platform platform) const {
  return [library = library_, name = std::string{bus::name_of(platform)}] {
    ControllerCalls calls{*library};
    void* const instance = calls.guarded(calls.create, name.c_str());
    if (instance == nullptr) {
      calls.refuse("refuses this platform");
    }
    return std::make_unique<LibraryController>(std::move(calls), instance);
  };
}

}  // namespace steertwin::sim
