#pragma once

#include <stdexcept>
#include <string>

namespace tessera {

/// A failure to tell the user about: one line with the file or setting, the cause and what to do.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A wrong flag or value.
class UsageError : public Error {
public:
    using Error::Error;
};

/// A job that is refused because it would not fit in memory.
class TooLarge : public Error {
public:
    using Error::Error;
};

/// Unwinds work that nobody wants any more.
class Cancelled : public Error {
public:
    Cancelled() : Error("Cancelled.") {}
};

/// The line to show for any exception.
std::string describe(const std::exception& failure);

} // namespace tessera
