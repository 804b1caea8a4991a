#include "ui/controls/TrimDialog.h"

#include "core/base/Sound.h"
#include "ui/Theme.h"
#include "ui/controls/Widgets.h"
#include "ui/plot/PanelView.h"
#include "ui/work/Playback.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

const std::string fileTime = "file time";

Panel waveformPanel(const LoadedFile& file) {
    const Sound& sound = *file.sound;
    const Index stretch = divideRoundingUp(sound.length(), 2000);
    // Of a long sound, enough samples are looked at to find the outline.
    const Index stride = stretch / 400 + 1;
    Curve peaks{.style = Curve::Style::Filled, .colour = 0};
    for (Index first = 0; first < sound.length(); first += stretch) {
        float peak = 0;
        for (Index n = first; n < std::min(first + stretch, sound.length()); n += stride) {
            peak = std::max({peak, std::abs(sound.samples(n, 0)), std::abs(sound.samples(n, sound.channels() - 1))});
        }
        peaks.x.push_back(static_cast<double>(first) / sound.rateHz);
        peaks.y.push_back(peak);
    }
    return {.id = "waveform",
            .title = "Shift+drag to select",
            .subject = file.name,
            .x = {"Time", "s", {0, sound.seconds()}, Scale::Linear, fileTime},
            .y = {"Peak", "", {0, 1.05 * std::ranges::max(peaks.y) + 1e-6}},
            .curves = {peaks}};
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
    : QDialog(parent), waveform_(new PanelView), from_(secondsBox("From", file.sound->seconds())),
      to_(secondsBox("To", file.sound->seconds())) {
    setWindowTitle("Trim");
    resize(760, 360);
    const Interval whole{0, file.sound->seconds()};
    waveform_->setStyledView({.view = {waveformPanel(file)}, .style = plotStyleOf(*parent)});
    select(trim.value_or(whole));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* row = new QHBoxLayout;
    row->addWidget(from_);
    row->addWidget(to_);
    row->addWidget(pushButton("All of it", this, [this, whole] { select(whole); }));
    row->addWidget(
        pushButton("Hear", this, [this, &playback, sound = file.sound] { playback.audition(sound, this->trim()); }));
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
