#include "core/compare/PartMatching.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace tessera::compare {
namespace {

/// One column of unit length and `length` cells for each part, which has `width` columns of `columns`.
arma::mat profilesOf(const Matrix& columns, Index width, Index length) {
    arma::mat profiles(length, columns.n_cols / width);
    for (Index column = 0; column < columns.n_cols; ++column) {
        for (Index row = 0; row < columns.n_rows; ++row) {
            profiles(row * length / columns.n_rows, column / width) += columns(row, column);
        }
    }
    profiles.each_col([](arma::vec& profile) { profile /= std::sqrt(arma::dot(profile, profile)) + 1e-300; });
    return profiles;
}

arma::mat cosinesBetween(const Matrix& left, Index leftWidth, const Matrix& right, Index rightWidth) {
    const Index length = std::min(left.n_rows, right.n_rows);
    return profilesOf(left, leftWidth, length).t() * profilesOf(right, rightWidth, length);
}

/// Kuhn and Munkres's method, by shortest augmenting paths. It adds one row at a time to an assignment that is the best
/// for the rows so far.
class Assignment {
public:
    explicit Assignment(const arma::mat& gains)
        : gains_(gains), rowPrices_(gains.n_rows), columnPrices_(gains.n_cols + 1), rowOf_(gains.n_cols + 1, nobody) {}

    void add(Index row) {
        // The path starts from a column that is not there, and ends at one that is free.
        const Index origin = gains_.n_cols;
        rowOf_[origin] = row;
        Search search{std::vector(origin + 1, std::numeric_limits<double>::infinity()), std::vector(origin + 1, origin),
                      std::vector(origin + 1, false)};
        Index column = origin;
        while (rowOf_[column] != nobody) {
            column = extend(search, column);
        }
        for (; column != origin; column = search.cameFrom[column]) {
            rowOf_[column] = rowOf_[search.cameFrom[column]];
        }
    }

    [[nodiscard]] std::vector<Index> columnsOfRows() const {
        std::vector<Index> columns(gains_.n_rows);
        for (Index column = 0; column < gains_.n_cols; ++column) {
            if (rowOf_[column] != nobody) {
                columns[rowOf_[column]] = column;
            }
        }
        return columns;
    }

private:
    static constexpr Index nobody = ~Index{0};

    struct Search {
        std::vector<double> distances;
        std::vector<Index> cameFrom;
        std::vector<bool> reached;
    };

    /// Reaches `from`, and returns the nearest column that has not been reached.
    Index extend(Search& search, Index from) {
        search.reached[from] = true;
        const Index row = rowOf_[from];
        Index nearest = nobody;
        for (Index column = 0; column < gains_.n_cols; ++column) {
            if (search.reached[column]) {
                continue;
            }
            if (const double loss = -gains_(row, column) - rowPrices_[row] - columnPrices_[column];
                loss < search.distances[column]) {
                search.distances[column] = loss;
                search.cameFrom[column] = from;
            }
            if (nearest == nobody || search.distances[column] < search.distances[nearest]) {
                nearest = column;
            }
        }
        const double distance = search.distances[nearest];
        for (Index column = 0; column < rowOf_.size(); ++column) {
            if (search.reached[column]) {
                rowPrices_[rowOf_[column]] += distance;
                columnPrices_[column] -= distance;
            } else {
                search.distances[column] -= distance;
            }
        }
        return nearest;
    }

    const arma::mat& gains_;
    std::vector<double> rowPrices_;
    std::vector<double> columnPrices_;
    std::vector<Index> rowOf_;
};

/// The columns of W, or the rows of H, in the parts' new order.
arma::uvec linesInOrder(const Order& order, Index width) {
    arma::uvec lines(order.size() * width);
    for (Index line = 0; line < lines.n_elem; ++line) {
        lines[line] = order[line / width] * width + line % width;
    }
    return lines;
}

} // namespace

Index Parts::count() const {
    return factors.templates ? shape.components(factors) : factors.activations->n_rows / shape.shifts;
}

std::vector<Index> bestAssignment(const arma::mat& gains) {
    Assignment assignment(gains);
    for (Index row = 0; row < gains.n_rows; ++row) {
        assignment.add(row);
    }
    return assignment.columnsOfRows();
}

Order matchParts(const Parts& reference, const Parts& parts) {
    arma::mat likeness(reference.count(), parts.count());
    if (reference.factors.templates && parts.factors.templates) {
        likeness += cosinesBetween(*reference.factors.templates, reference.shape.lags, *parts.factors.templates,
                                   parts.shape.lags);
    }
    if (reference.factors.activations && parts.factors.activations) {
        likeness += cosinesBetween(reference.factors.activations->t(), reference.shape.shifts,
                                   parts.factors.activations->t(), parts.shape.shifts);
    }
    // A part that has overflowed is like no other.
    likeness.replace(arma::datum::nan, 0);
    Order order = bestAssignment(likeness);
    for (Index part = 0; part < parts.count(); ++part) {
        if (std::ranges::count(order, part) == 0) {
            order.push_back(part);
        }
    }
    return order;
}

std::vector<Order> matchAll(const std::vector<Parts>& all) {
    std::vector<Index> byRank(all.size());
    std::iota(byRank.begin(), byRank.end(), 0);
    std::ranges::stable_sort(byRank, {}, [&all](Index run) { return all[run].count(); });
    std::vector<Order> orders(all.size());
    std::optional<Parts> reference;
    for (const Index run : byRank) {
        if (reference) {
            orders[run] = matchParts(*reference, all[run]);
        } else {
            orders[run].resize(all[run].count());
            std::iota(orders[run].begin(), orders[run].end(), 0);
        }
        if (!reference || all[run].count() > reference->count()) {
            reference = Parts{reordered(all[run], orders[run]), all[run].shape};
        }
    }
    return orders;
}

Factors reordered(const Parts& parts, const Order& order) {
    const auto& [templates, activations] = parts.factors;
    return {templates ? share<Matrix>(templates->cols(linesInOrder(order, parts.shape.lags))) : nullptr,
            activations ? share<Matrix>(activations->rows(linesInOrder(order, parts.shape.shifts))) : nullptr};
}

} // namespace tessera::compare
