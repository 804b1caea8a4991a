#pragma once

#include "core/nmf/Deconvolution.h"
#include "core/run/Method.h"
#include "core/run/Step.h"

// The updates of W and of H as steps that explain themselves, and their factors as pictures.

namespace tessera {

Caption templateUpdateCaption(const Deconvolution& problem);
Caption activationUpdateCaption(const Deconvolution& problem);

/// The arithmetic of an update for the inspected cell, whose terms are at `cell`.
std::vector<std::string> describeUpdate(const std::string& letter, const Deconvolution::Terms& terms, Cell cell,
                                        double exponent, float before);

/// The share of both factors that some neighbouring components have.
Factors factorsOfComponents(const Factors& factors, Shape shape, Range components);

/// The model, with each cell in the colour of the component that gives it most. It has `frames` columns. Where `groups`
/// are given, they hold all components in order, and take their place.
Matrix colourCodedModel(const Factors& factors, Shape shape, Index frames, Context& context,
                        const std::vector<Range>& groups = {});

/// W with each component scaled to a peak of one, in its own colour or in that of its group.
Matrix colourCodedTemplates(const Matrix& templates, Index lags, const std::vector<Range>& groups = {});

/// A gallery's axis, with component k centred on k + 1, and the grid of W's columns on it.
Axis galleryAxis(const std::string& label, const std::vector<std::string>& names);
Grid galleryGrid(Index lags);
std::vector<Mark> galleryBorders(Index components);

/// One part for each file.
std::vector<Part> partsOfFiles(const std::vector<LoadedFile>& files);

/// A colour for each component that is neither the ink nor the highlight.
Index colourOfComponent(Index component);

} // namespace tessera
