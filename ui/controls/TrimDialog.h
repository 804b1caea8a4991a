#pragma once

#include "core/run/Method.h"
#include "ui/work/FileReader.h"

#include <QDialog>

class QDoubleSpinBox;

namespace tessera::ui {

class PanelView;

/// Chooses the part of a sound to use, on its waveform or by number.
class TrimDialog : public QDialog {
public:
    TrimDialog(const LoadedFile& file, std::optional<Interval> trim, Playback& playback, QWidget* parent);

    /// Empty for all of it.
    [[nodiscard]] std::optional<Interval> trim() const;

private:
    void select(Interval seconds);

    PanelView* waveform_;
    QDoubleSpinBox* from_;
    QDoubleSpinBox* to_;
    /// Two, so that hearing does not wait for the waveform of a long file.
    FileReader forWaveform_;
    FileReader forHearing_;
};

} // namespace tessera::ui
