#pragma once

#include "core/methods/factorise/Data.h"
#include "core/methods/factorise/Gallery.h"
#include "core/run/Session.h"

namespace tessera::factorise {

/// Draws a matrix by what its rows and columns stand for: as a table, as images, or as words. The panels have no
/// title, role or area yet. Each `make` is called unless the raster with the panel's id is still about.
class MatrixPanels {
public:
    using Make = std::function<Matrix()>;
    enum class Signs { NonNegative, Mixed };

    /// The arguments outlive it.
    MatrixPanels(const Data& data, const std::vector<std::string>& partNames, const Snapshot& snapshot);

    /// Whether the matrices are few enough numbers to write out.
    [[nodiscard]] bool areSmall() const;

    /// A matrix of the size of V, on the colour scale of V.
    [[nodiscard]] Panel likeData(const std::string& id, const Make& make, Signs signs = Signs::NonNegative) const;
    /// A column for each part.
    [[nodiscard]] Panel likeTemplates(const std::string& id, const Make& make, Signs signs = Signs::NonNegative) const;
    /// A row for each part.
    [[nodiscard]] Panel likeActivations(const std::string& id, const Make& make,
                                        Signs signs = Signs::NonNegative) const;

    /// How many words a topic is shown by.
    static constexpr Index wordsOfTopic = 7;
    [[nodiscard]] static Gallery galleryOfData(const Data& data);

private:
    enum class Along { Rows, Columns, Parts };

    [[nodiscard]] Axis axisAlong(Along along, Index cells) const;
    [[nodiscard]] Panel panelOf(const std::string& id, const Make& make, Signs signs) const;
    [[nodiscard]] Panel tableOf(const std::string& id, const Make& make, Signs signs, Along down, Along across) const;
    [[nodiscard]] Panel imagesOf(const std::string& id, const Make& make, Signs signs, const Gallery& gallery) const;
    [[nodiscard]] Panel topicsOf(const std::string& id, const Matrix& templates, Signs signs) const;

    const Data& data_;
    const std::vector<std::string>& partNames_;
    const Snapshot& snapshot_;
};

} // namespace tessera::factorise
