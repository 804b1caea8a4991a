#include "core/base/Error.h"
#include "tests/fuzz/Tables.h"

/// Any text is refused with a UsageError, or is a value that survives being printed.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace tessera;
    for (const Parameter& parameter : test::tablesOnly().methods.front().parameters) {
        Value value;
        try {
            value = parameter.parse({bytes, size});
        } catch (const UsageError&) {
            continue;
        }
        if (parameter.parse(parameter.format(value)) != value) {
            std::abort();
        }
    }
    return 0;
}
