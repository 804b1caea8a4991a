#pragma once

#include "core/base/Matrix.h"
#include "core/recipe/Settings.h"
#include "core/run/LoadedFile.h"

namespace tessera::factorise {

/// V and what it stands for, once the settings for tables and texts are applied.
class Data {
public:
    /// Throws an Error for a matrix that has nothing to factorise.
    Data(const LoadedFile& file, const Settings& settings);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const LabelledMatrix& matrix() const { return *matrix_; }
    [[nodiscard]] const Matrix& values() const { return *matrix_->values; }
    [[nodiscard]] bool is(LabelledMatrix::Kind kind) const { return matrix_->kind == kind; }
    /// The largest cell.
    [[nodiscard]] float peak() const { return peak_; }

    /// Sentences about rows and columns of which nothing is known.
    [[nodiscard]] std::vector<std::string> remarks() const;

    /// With NaN in the missing cells, as NumPy has them.
    [[nodiscard]] SharedMatrix withNaNs() const;
    /// With the mean of its row in each missing cell, since an SVD needs them all.
    [[nodiscard]] SharedMatrix filled() const;
    /// ‖V − model‖ / ‖V‖ over the known cells.
    [[nodiscard]] double relativeErrorOf(const Matrix& model) const;

private:
    std::string name_;
    /// Holding it keeps the file from being read again for the next run.
    std::shared_ptr<const LabelledMatrix> asRead_;
    std::shared_ptr<const LabelledMatrix> matrix_;
    float peak_;
};

} // namespace tessera::factorise
