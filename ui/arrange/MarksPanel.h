#pragma once

#include "ui/arrange/Arranger.h"

#include <QWidget>

class QListWidget;
class QPushButton;

namespace tessera::ui {

/// Lists the bans, the favours and the deleted grains, and takes them back. It hides while there are none.
class MarksPanel : public QWidget {
public:
    explicit MarksPanel(Arranger& arranger);

private:
    struct Entry {
        QString text;
        std::function<void()> takeBack;
    };

    void refresh();
    void addMarksOf(const SoundPlace& place, const QString& name, std::vector<Interval> Edit::*marks,
                    const QString& kind);
    void takeBack();

    Arranger& arranger_;
    QListWidget* list_;
    QPushButton* takeBack_;
    std::vector<Entry> entries_;
    QStringList listed_;
};

} // namespace tessera::ui
