#pragma once

#include "core/recipe/Recipe.h"

#include <QWidget>
#include <functional>

class QModelIndex;
class QTreeView;

namespace tessera::ui {

class LiveSession;

/// Lies over a list of sounds, and lights each row by how much it gives to the live sound. A folder is lit by all that
/// it holds. Only the rows in sight cost anything.
class SoundLights : public QWidget {
public:
    using PlaceOfRow = std::function<SoundPlace(const QModelIndex&)>;

    /// The list owns it.
    SoundLights(QTreeView& list, const LiveSession& live, PlaceOfRow placeOf);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] double shareOf(const SoundPlace& place) const;

    QTreeView& list_;
    const LiveSession& live_;
    PlaceOfRow placeOf_;
};

} // namespace tessera::ui
