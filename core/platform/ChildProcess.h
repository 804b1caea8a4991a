#pragma once

#include "core/platform/File.h"

#include <string>

namespace tessera::platform {

/// Another program at work. It is killed if nobody has waited for it.
class ChildProcess {
public:
    /// The first argument is the program, which is looked for on the PATH, and on Windows beside this one.
    /// Its standard input is `input`. Throws a std::system_error when it does not start.
    ChildProcess(std::vector<std::string> arguments, const File& input);
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// The pipe from its standard output.
    [[nodiscard]] const File& output() const { return output_; }
    /// The start of what it has written to its standard error, which never reaches the terminal.
    [[nodiscard]] std::string errors() const {
        std::string text(1U << 16U, '\0');
        text.resize(errors_.readAt(0, text));
        return text;
    }

    /// Waits for its end, and returns whether it reported success.
    bool wait();

private:
    File output_;
    File errors_;
    Handle id_ = 0;
    int status_ = 0;
};

} // namespace tessera::platform
