#pragma once

namespace tessera::platform {

/// The cores that this process may run on.
unsigned usableCores();

/// While it lives, this thread takes denormal numbers for zero. Repeated suppression runs into them, and they are slow.
class FlushDenormals {
public:
    FlushDenormals();
    ~FlushDenormals();
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
    unsigned saved_;
};

} // namespace tessera::platform
