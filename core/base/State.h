#pragma once

#include <any>
#include <vector>

namespace tessera {

/// A block of memory that a state keeps alive. States that share a block give the same address.
struct Allocation {
    const void* address = nullptr;
    double bytes = 0;
};

/// What a run has computed up to one position, in a type of its method's choosing. That type is a small handle to
/// immutable data, and has a member `allocations()` so that a History can keep to its budget.
class State {
public:
    State() = default;

    template <typename Value>
    requires requires(const Value& value) { value.allocations(); }
    State(const Value& value) : value_(value), allocations_(value.allocations()) {}

    /// An empty state gives an empty value. Throws std::bad_any_cast for a type that the method does not use.
    template <typename Value>
    [[nodiscard]] Value as() const {
        return value_.has_value() ? std::any_cast<Value>(value_) : Value();
    }

    [[nodiscard]] const std::vector<Allocation>& allocations() const { return allocations_; }

private:
    std::any value_;
    std::vector<Allocation> allocations_;
};

} // namespace tessera
