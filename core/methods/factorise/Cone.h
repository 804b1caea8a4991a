#pragma once

#include "core/methods/factorise/Data.h"
#include "core/nmf/Factors.h"
#include "core/view/Panel.h"

namespace tessera::factorise {

/// Whatever NMF can make is a mix of the templates with no negative weight, so it lies in the cone that they span.
/// With two templates the panel looks at that cone from the side. With three it shows a cut through it, a triangle.
/// `directions` are the leading left singular vectors of V, which hold the data still while the cone moves.
Panel conePanel(const Data& data, const Factors& factors, const Matrix& model, const Matrix& directions);

bool hasCone(const Data& data, Index parts);

} // namespace tessera::factorise
