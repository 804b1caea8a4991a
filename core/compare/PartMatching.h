#pragma once

#include "core/nmf/Deconvolution.h"

// NMF finds its parts in any order and at any scale. This tells which part of one result is which of another.
namespace tessera::compare {

/// Factors with their layout. Either factor may be null, and then counts for nothing.
struct Parts {
    Factors factors;
    Shape shape;

    [[nodiscard]] Index count() const;
};

/// For each place, the number of the part that goes there.
using Order = std::vector<Index>;

/// The order of `parts` in which each is most like the one of `reference` at its place, by the cosines of their
/// templates and of their activations. `parts` must be at least as many, and those left over come last. Templates and
/// activations of different lengths are taken to span the same frequencies and times.
Order matchParts(const Parts& reference, const Parts& parts);

/// An order for each, so that like parts have the same place in all. Where the rank grows, each run is matched to the
/// next smaller one, and so a part keeps its place from the rank at which it appears.
std::vector<Order> matchAll(const std::vector<Parts>& all);

Factors reordered(const Parts& parts, const Order& order);

/// The column for each row that gives the largest sum of `gains`, with no column taken twice. Rows are no more than
/// columns.
std::vector<Index> bestAssignment(const arma::mat& gains);

} // namespace tessera::compare
