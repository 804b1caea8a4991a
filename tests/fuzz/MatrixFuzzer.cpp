#include "core/base/Matrix.h"
#include "core/storage/formats/matrices/MatrixFile.h"

#include <fstream>

/// Any file is refused with an Error, or is a matrix of usable numbers with a name for all or none of its rows and
/// columns.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace tessera;
    static Context context(1);
    const std::filesystem::path path = "matrix-input";
    std::ofstream(path, std::ios::binary).write(bytes, static_cast<std::streamsize>(size));
    LabelledMatrix matrix;
    try {
        matrix = readMatrix(path, context).matrix;
    } catch (const Error&) {
        return 0;
    }
    const Matrix& values = *matrix.values;
    if (values.empty() || !values.is_finite() || values.min() < 0 ||
        (!matrix.rowNames.empty() && matrix.rowNames.size() != values.n_rows) ||
        (!matrix.columnNames.empty() && matrix.columnNames.size() != values.n_cols)) {
        std::abort();
    }
    return 0;
}
