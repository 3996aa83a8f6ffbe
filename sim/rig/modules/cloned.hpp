#pragma once

#include <memory>

namespace steertwin::sim {

/// Makes an object with a `clone` method a value.
template <typename Object>
class Cloned {
 public:
  explicit Cloned(std::unique_ptr<Object> object) : object_{std::move(object)} {}
  Cloned(const Cloned& other) : object_{other->clone()} {}
  Cloned(Cloned&&) noexcept = default;
  Cloned& operator=(const Cloned& other) { return *this = Cloned{other}; }
  Cloned& operator=(Cloned&&) noexcept = default;
  ~Cloned() = default;

  Object& operator*() { return *object_; }
  Object* operator->() { return object_.get(); }
  const Object* operator->() const { return object_.get(); }

 private:
  std::unique_ptr<Object> object_;
};

}  // namespace steertwin::sim
