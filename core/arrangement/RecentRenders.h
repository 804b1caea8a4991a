#pragma once

#include "core/arrangement/Arrangement.h"

#include <list>

namespace tessera {

/// The sounds of the last few arrangements. Another that differs from one of them in a few places is rendered only
/// there, and has the same bits as if it were rendered whole. For one thread.
class RecentRenders {
public:
    /// The latest sound is kept whatever its size.
    explicit RecentRenders(double budgetBytes) : budgetBytes_(budgetBytes) {}

    /// The sound is forgotten once `owner` has gone.
    [[nodiscard]] SharedSound render(const SharedArrangement& arrangement, std::weak_ptr<const void> owner,
                                     Context& context);

private:
    struct Entry {
        SharedArrangement arrangement;
        SharedSound sound;
        std::weak_ptr<const void> owner;
    };

    void remember(Entry latest);

    double budgetBytes_;
    /// The latest first.
    std::list<Entry> entries_;
};

} // namespace tessera
