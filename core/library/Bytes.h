#pragma once

#include "core/base/Index.h"

#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

// Values as bytes, for the cache on disk. The layout is this machine's own.
namespace tessera {

/// Tells damaged bytes from whole ones.
std::uint64_t checksumOf(std::string_view bytes);

template <typename Value>
std::string_view asBytes(std::span<const Value> values) {
    return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

class ByteWriter {
public:
    /// Takes numbers, enumerations and strings.
    template <typename... Values>
    void put(const Values&... values) {
        (putOne(values), ...);
    }

    [[nodiscard]] const std::string& bytes() const { return bytes_; }

private:
    template <typename Value>
    void putOne(const Value& value) {
        if constexpr (std::is_scalar_v<Value>) {
            bytes_ += asBytes<Value>({&value, 1});
        } else {
            putOne<Index>(value.size());
            bytes_ += value;
        }
    }

    std::string bytes_;
};

/// Reads what a ByteWriter wrote, in the same order. Past the end it gives zeros and empty strings.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

    template <typename... Values>
    void get(Values&... values) {
        (getOne(values), ...);
    }

    [[nodiscard]] std::string_view rest() const { return rest_; }

private:
    std::string_view take(Index count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    template <typename Value>
    void getOne(Value& value) {
        value = {};
        if constexpr (std::is_scalar_v<Value>) {
            if (const std::string_view taken = take(sizeof value); taken.size() == sizeof value) {
                std::memcpy(&value, taken.data(), sizeof value);
            }
        } else {
            Index size = 0;
            getOne(size);
            value = take(size);
        }
    }

    std::string_view rest_;
};

} // namespace tessera
