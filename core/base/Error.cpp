#include "core/base/Error.h"

#include "core/base/Text.h"
#include <new>

namespace tessera {

std::string describe(const std::exception& failure) {
    if (dynamic_cast<const std::bad_alloc*>(&failure) != nullptr) {
        return "There is not enough memory for this job. Use shorter sounds, or close other programs.";
    }
    return onOneLine(failure.what());
}

} // namespace tessera
