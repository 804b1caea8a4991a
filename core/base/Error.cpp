#include "core/base/Error.h"

#include "core/base/Text.h"
#include <new>
#include <system_error>

namespace tessera {

std::string describe(const std::exception& failure) {
    if (dynamic_cast<const std::bad_alloc*>(&failure) != nullptr) {
        return "There is not enough memory for this job. Use shorter sounds, or close other programs.";
    }
    return onOneLine(failure.what());
}

std::string describeErrno(int code) {
    return std::generic_category().message(code);
}

} // namespace tessera
