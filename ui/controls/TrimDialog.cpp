#include "ui/controls/TrimDialog.h"

#include "ui/Theme.h"
#include "ui/controls/Widgets.h"
#include "ui/plot/PanelView.h"
#include "ui/work/Playback.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

const std::string fileTime = "file time";

Index stretchOf(const Recording& recording) {
    return divideRoundingUp(recording.length(), 2000);
}

/// With no peaks yet the panel is empty, and already has its axes.
Panel waveformPanel(const LoadedFile& file, const std::vector<float>& found) {
    const Recording& sound = *file.recording;
    Curve peaks{.style = Curve::Style::Filled, .colour = 0};
    for (Index number = 0; number < found.size(); ++number) {
        peaks.x.push_back(static_cast<double>(number * stretchOf(sound)) / sound.rateHz());
        peaks.y.push_back(found[number]);
    }
    return {.id = "waveform",
            .title = found.empty() ? "Reading…" : "Shift+drag to select",
            .subject = file.name,
            .x = {"Time", "s", {0, sound.seconds()}, Scale::Linear, fileTime},
            .y = {"Peak", "", {0, found.empty() ? 1 : 1.05 * std::ranges::max(found) + 1e-6}},
            .curves = found.empty() ? std::vector<Curve>() : std::vector{peaks}};
}

QDoubleSpinBox* secondsBox(const QString& name, double most) {
    auto* box = named(new QDoubleSpinBox, name);
    box->setDecimals(3);
    box->setRange(0, most);
    box->setPrefix(name + " ");
    box->setSuffix(" s");
    box->setKeyboardTracking(false);
    return box;
}

} // namespace

TrimDialog::TrimDialog(const LoadedFile& file, std::optional<Interval> trim, Playback& playback, QWidget* parent)
    : QDialog(parent), waveform_(new PanelView), from_(secondsBox("From", file.recording->seconds())),
      to_(secondsBox("To", file.recording->seconds())), forWaveform_(playback), forHearing_(playback) {
    setWindowTitle("Trim");
    resize(760, 360);
    const Interval whole{0, file.recording->seconds()};
    waveform_->setStyledView({.view = {waveformPanel(file, {})}, .style = plotStyleOf(*parent)});
    forWaveform_.findPeaks(file.recording, stretchOf(*file.recording), [this, file](const std::vector<float>& peaks) {
        StyledView styled = waveform_->styledView();
        styled.view = {waveformPanel(file, peaks)};
        waveform_->setStyledView(styled);
    });
    select(trim.value_or(whole));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* row = new QHBoxLayout;
    row->addWidget(from_);
    row->addWidget(to_);
    row->addWidget(pushButton("All of it", this, [this, whole] { select(whole); }));
    row->addWidget(
        pushButton("Hear", this, [this, recording = file.recording] { forHearing_.hear(recording, this->trim()); }));
    row->addWidget(buttons);
    auto* column = new QVBoxLayout(this);
    column->addWidget(waveform_);
    column->addLayout(row);

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(this, &QDialog::finished, &playback, [&playback] { playback.setPlaying(false); });
    connect(waveform_, &PanelView::loopWanted, this,
            [this](const std::string& /*link*/, Interval seconds) { select(seconds); });
    connect(waveform_, &PanelView::zoomWanted, this, [this](const Zoom& zoom) {
        StyledView styled = waveform_->styledView();
        styled.zoom = zoom;
        waveform_->setStyledView(styled);
    });
    for (QDoubleSpinBox* box : {from_, to_}) {
        connect(box, &QDoubleSpinBox::valueChanged, this, [this] {
            select({std::min(from_->value(), to_->value()), std::max(from_->value(), to_->value())});
        });
    }
}

void TrimDialog::select(Interval seconds) {
    const QSignalBlocker quietFrom(from_);
    const QSignalBlocker quietTo(to_);
    from_->setValue(seconds.low);
    to_->setValue(seconds.high);
    StyledView styled = waveform_->styledView();
    styled.loops = {{fileTime, seconds}};
    waveform_->setStyledView(styled);
}

std::optional<Interval> TrimDialog::trim() const {
    const Interval seconds{from_->value(), to_->value()};
    return seconds.length() <= 0 || seconds == Interval{0, to_->maximum()} ? std::nullopt : std::optional(seconds);
}

} // namespace tessera::ui
