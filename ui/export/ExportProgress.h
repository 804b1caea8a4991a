#pragma once

#include "core/base/TimeLeft.h"

#include <QWidget>

namespace tessera::ui {

class Exporter;

/// How far the export in hand has come, with the button that cancels it. It is hidden while there is none.
class ExportProgress : public QWidget {
public:
    explicit ExportProgress(Exporter& exporter);

private:
    TimeLeft timeLeft_;
};

} // namespace tessera::ui
