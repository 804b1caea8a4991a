#include "ui/live/SoundLights.h"

#include "ui/controls/Widgets.h"
#include "ui/work/LiveSession.h"

#include <QtWidgets>

namespace tessera::ui {

SoundLights::SoundLights(QTreeView& list, const LiveSession& live, PlaceOfRow placeOf)
    : QWidget(&list), list_(list), live_(live), placeOf_(std::move(placeOf)) {
    named(this, "Sounds in use");
    setAttribute(Qt::WA_TransparentForMouseEvents);
    hide();
    connect(&live, &LiveSession::changed, this, [this] {
        setGeometry(list_.viewport()->geometry());
        setVisible(!live_.shares().empty());
        update();
    });
}

double SoundLights::shareOf(const SoundPlace& place) const {
    const bool isFolder = place.member.empty() || place.member.ends_with('/');
    double sum = 0;
    for (const auto& [used, share] : live_.shares()) {
        const bool within = isFolder ? used.member.starts_with(place.member) : used.member == place.member;
        sum += used.role == place.role && used.input == place.input && within ? share : 0;
    }
    return sum;
}

void SoundLights::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    QColor light = palette().color(QPalette::Highlight);
    for (QModelIndex row = list_.indexAt({0, 0}).siblingAtColumn(0);
         row.isValid() && list_.visualRect(row).top() < height(); row = list_.indexBelow(row)) {
        // The root keeps a small share visible, and the name stays readable under the brightest light.
        light.setAlphaF(static_cast<float>(0.55 * std::sqrt(std::min(shareOf(placeOf_(row)), 1.0))));
        painter.fillRect(0, list_.visualRect(row).top(), width(), list_.visualRect(row).height(), light);
    }
}

} // namespace tessera::ui
