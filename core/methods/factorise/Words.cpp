#include "core/methods/factorise/Words.h"

#include <numeric>

namespace tessera::factorise {
namespace {

/// With a space on both sides of each. The last few are what apostrophes leave over.
constexpr std::string_view commonWords =
    " the an this that these those each every either neither some any no all both few many much more most other another"
    " such own same one me my mine we us our ours you your yours he him his she her hers it its they them their theirs"
    " myself yourself himself herself itself ourselves themselves who whom whose which what when where why how"
    " about above across after against along among around at before behind below beside between by down during for from"
    " in into of off on onto out over since through to towards under until up upon with within without"
    " and or nor but yet so if as than then because although though unless whether while"
    " am is are was were be been being have has had having do does did doing done"
    " can cannot could may might must shall should will would"
    " not only also too very just even still again once ever never here there now"
    " ll re ve don doesn didn isn aren wasn weren hasn haven hadn couldn shouldn wouldn ";

} // namespace

LabelledMatrix withoutCommonWords(const LabelledMatrix& counts) {
    LabelledMatrix kept{.columnNames = counts.columnNames, .kind = counts.kind};
    std::vector<Index> rows;
    for (Index row = 0; row < counts.rowNames.size(); ++row) {
        if (commonWords.find(" " + counts.rowNames[row] + " ") == std::string_view::npos) {
            rows.push_back(row);
            kept.rowNames.push_back(counts.rowNames[row]);
        }
    }
    kept.values = share<Matrix>(counts.values->rows(arma::uvec(rows)));
    return kept;
}

LabelledMatrix weightedByRarity(LabelledMatrix counts) {
    Matrix weighted = *counts.values;
    const Vector textsWithWord = arma::sum(arma::sign(weighted), 1);
    weighted.each_col() %= arma::log(static_cast<float>(1 + weighted.n_cols) / textsWithWord);
    counts.values = share(std::move(weighted));
    return counts;
}

std::vector<Index> strongestRows(const Matrix& templates, Index part, Index count) {
    std::vector<Index> rows(templates.n_rows);
    std::iota(rows.begin(), rows.end(), 0);
    std::ranges::stable_sort(rows, std::greater(), [&](Index row) { return std::abs(templates(row, part)); });
    rows.resize(std::min(count, templates.n_rows));
    return rows;
}

} // namespace tessera::factorise
