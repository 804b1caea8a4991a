#pragma once

#include "ui/arrange/LibraryTree.h"

class QCheckBox;
class QDoubleSpinBox;
class QLabel;
class QSpinBox;

namespace tessera::ui {

class SoundStrip;

/// The library's current file or folder: its weight and its transpositions, and of a file its stretches.
class SoundPanel : public QWidget {
public:
    SoundPanel(Arranger& arranger, const LibraryTree& tree);

    /// These take the selected stretch of the current file, or else all of it. They do nothing for a folder.
    void hear();
    void ban();
    void favour();
    void pinAt(double seconds);

private:
    QWidget* makeFilePart();
    void refresh();
    void fetchWaveform();
    void changeEdit(const std::function<void(Edit&)>& change, const QString& what);
    void mark(std::vector<Interval> Edit::*marks, const QString& what);
    void setSemitones(bool lowestLeads);

    Arranger& arranger_;
    const LibraryTree& tree_;
    QLabel* name_;
    SoundStrip* strip_;
    QDoubleSpinBox* weight_;
    QCheckBox* limited_;
    QSpinBox* lowest_;
    QSpinBox* highest_;
    QWidget* filePart_;
    SharedRecording shown_;
    bool hasWaveform_ = false;
};

} // namespace tessera::ui
