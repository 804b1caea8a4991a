#include "core/base/Matrix.h"
#include "core/base/Text.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/formats/matrices/MatrixLimits.h"

#include <charconv>

// NumPy's format, as its NEP 1 describes it: a magic word, a version, a Python dictionary as text, and the cells.
namespace tessera {
namespace {

constexpr std::string_view npyMagic = "\x93NUMPY";

struct NpyHeader {
    Index dataOffset = 0;
    /// NumPy's name for the type without its byte order, such as "f8".
    std::string type;
    bool bigEndian = false;
    bool firstIndexRunsFastest = false;
    std::vector<Index> shape;
};

BadMatrix damagedNpy() {
    return {"its NPY header is damaged", "Save it again with numpy.save."};
}

/// What stands between `opening` and `closing` after a key of the dictionary.
std::string_view entryOf(std::string_view dictionary, std::string_view key, char opening, char closing) {
    const std::size_t found = dictionary.find(join("'", key, "'"));
    const std::size_t begin =
        found == std::string_view::npos ? found : dictionary.find(opening, found + key.size() + 2);
    const std::size_t end = begin == std::string_view::npos ? begin : dictionary.find(closing, begin + 1);
    if (end == std::string_view::npos) {
        throw damagedNpy();
    }
    return dictionary.substr(begin + 1, end - begin - 1);
}

NpyHeader headerOfNpy(const InputFile& file) {
    constexpr Index mostHeaderBytes = 65536;
    const std::string bytes = file.read(0, mostHeaderBytes);
    const Index lengthBytes = bytes.size() > 6 && bytes[6] == 1 ? 2 : 4;
    NpyHeader header;
    for (Index byte = 0; byte < lengthBytes && 8 + byte < bytes.size(); ++byte) {
        header.dataOffset += Index{static_cast<unsigned char>(bytes[8 + byte])} << (8 * byte);
    }
    header.dataOffset += 8 + lengthBytes;
    if (header.dataOffset > bytes.size()) {
        throw damagedNpy();
    }
    const std::string_view dictionary = std::string_view(bytes).substr(0, header.dataOffset);
    const std::string_view type = entryOf(dictionary, "descr", '\'', '\'');
    header.bigEndian = type.starts_with('>');
    header.type = type.substr(type.empty() ? 0 : 1);
    header.firstIndexRunsFastest = dictionary.find("'fortran_order': True") != std::string_view::npos;
    std::string_view shape = entryOf(dictionary, "shape", '(', ')');
    for (std::size_t digit = 0; (digit = shape.find_first_not_of(", L")) != std::string_view::npos;) {
        const auto [end, failure] = std::from_chars(shape.begin() + digit, shape.end(), header.shape.emplace_back());
        if (failure != std::errc()) {
            throw damagedNpy();
        }
        shape.remove_prefix(static_cast<std::size_t>(end - shape.begin()));
    }
    return header;
}

struct CellType {
    Index bytes = 0;
    double (*read)(const char* cell) = nullptr;
};

template <typename Number>
CellType cellTypeOf() {
    return {sizeof(Number), [](const char* cell) {
                Number number{};
                std::memcpy(&number, cell, sizeof number);
                return static_cast<double>(number);
            }};
}

CellType cellTypeNamed(const std::string& name) {
    const std::map<std::string, CellType> types{
        {"f4", cellTypeOf<float>()},         {"f8", cellTypeOf<double>()},       {"b1", cellTypeOf<std::uint8_t>()},
        {"i1", cellTypeOf<std::int8_t>()},   {"i2", cellTypeOf<std::int16_t>()}, {"i4", cellTypeOf<std::int32_t>()},
        {"i8", cellTypeOf<std::int64_t>()},  {"u1", cellTypeOf<std::uint8_t>()}, {"u2", cellTypeOf<std::uint16_t>()},
        {"u4", cellTypeOf<std::uint32_t>()}, {"u8", cellTypeOf<std::uint64_t>()}};
    if (!types.contains(name)) {
        throw BadMatrix("its cells are not whole numbers or real numbers of 32 or 64 bits",
                        name.starts_with('c') ? "Save numpy.abs of it." : "Save it with astype(float).");
    }
    return types.at(name);
}

/// The cell of the matrix that the file's cell `index` belongs in.
Cell placeInMatrix(Index index, const NpyHeader& header, const LabelledMatrix& matrix, Index rows, Index columns) {
    if (matrix.kind != LabelledMatrix::Kind::Images) {
        return header.firstIndexRunsFastest ? Cell{index % rows, index / rows} : Cell{index / columns, index % columns};
    }
    if (!header.firstIndexRunsFastest) {
        return {index % rows, index / rows};
    }
    const Index pixel = index / columns;
    return {pixel % matrix.imageSize.height * matrix.imageSize.width + pixel / matrix.imageSize.height,
            index % columns};
}

} // namespace

bool isNpy(std::string_view firstBytes) {
    return firstBytes.starts_with(npyMagic);
}

MatrixReading readNpy(const InputFile& file, const Context& context) {
    const NpyHeader header = headerOfNpy(file);
    const CellType type = cellTypeNamed(header.type);
    const std::vector<Index>& shape = header.shape;
    if (shape.empty() || shape.size() > 3) {
        throw BadMatrix(join("its array has ", shape.size(), " dimensions"),
                        "Give two, or three for a stack of images.");
    }
    LabelledMatrix matrix;
    Index rows = shape[0];
    Index columns = shape.size() == 1 ? 1 : shape[1];
    if (shape.size() == 3) {
        requireMatrixSize(shape[1], shape[2]);
        matrix = {.kind = LabelledMatrix::Kind::Images, .imageSize = {shape[2], shape[1]}};
        rows = shape[1] * shape[2];
        columns = shape[0];
    }
    requireMatrixSize(rows, columns);
    std::string cells = file.read(header.dataOffset, rows * columns * type.bytes);
    if (cells.size() < rows * columns * type.bytes) {
        throw BadMatrix("it ends before its last cell", "Save it again.");
    }
    context.throwIfCancelled();

    static_assert(std::endian::native == std::endian::little);
    Matrix values(rows, columns);
    Matrix known;
    for (Index index = 0; index < values.n_elem; ++index) {
        char* bytes = &cells[index * type.bytes];
        if (header.bigEndian) {
            std::reverse(bytes, bytes + type.bytes);
        }
        const double value = type.read(bytes);
        const Cell cell = placeInMatrix(index, header, matrix, rows, columns);
        if (std::isnan(value)) {
            if (known.empty()) {
                known.ones(rows, columns);
            }
            known(cell.row, cell.column) = 0;
        } else if (isUsableCell(value)) {
            values(cell.row, cell.column) = static_cast<float>(value) + 0.0F;
        } else {
            refuseCell(join("row ", cell.row + 1, ", column ", cell.column + 1), value);
        }
    }
    matrix.values = share(std::move(values));
    matrix.known = known.empty() ? nullptr : share(std::move(known));
    return {std::move(matrix)};
}

} // namespace tessera
