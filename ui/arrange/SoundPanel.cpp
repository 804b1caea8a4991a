#include "ui/arrange/SoundPanel.h"

#include "core/library/Peaks.h"
#include "core/piece/Audition.h"
#include "ui/arrange/SoundStrip.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

SoundPanel::SoundPanel(Arranger& arranger, const LibraryTree& tree)
    : arranger_(arranger), tree_(tree), name_(wrappingLabel(headingLabel())), strip_(new SoundStrip),
      weight_(named(new QDoubleSpinBox, "Weight")),
      limited_(checkBox("Transpose", this, [this](bool /*on*/) { setSemitones(true); })),
      lowest_(named(new QSpinBox, "Lowest transposition")), highest_(named(new QSpinBox, "Highest transposition")),
      filePart_(makeFilePart()) {
    weight_->setRange(0.1, 10);
    weight_->setDecimals(1);
    weight_->setSingleStep(0.5);
    weight_->setPrefix("× ");
    weight_->setKeyboardTracking(false);
    weight_->setToolTip("A sound with more weight is chosen more often. It still has to fit the target.");
    limited_->setToolTip(
        "Lets this sound play only between two transpositions, in semitones, whatever the pitch range.");
    connect(weight_, &QDoubleSpinBox::valueChanged, this,
            [this](double weight) { changeEdit([weight](Edit& edit) { edit.weight = weight; }, "the weight"); });
    for (QSpinBox* field : {lowest_, highest_}) {
        field->setRange(-36, 36);
        field->setKeyboardTracking(false);
        connect(field, &QSpinBox::valueChanged, this, [this, field] { setSemitones(field == lowest_); });
    }
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 4, 0, 4);
    grid->setVerticalSpacing(4);
    grid->addWidget(name_, 0, 0, 1, 4);
    grid->addWidget(filePart_, 1, 0, 1, 4);
    grid->addWidget(plainLabel("Weight"), 2, 0);
    grid->addWidget(weight_, 2, 1, 1, 3);
    grid->addWidget(limited_, 3, 0);
    grid->addWidget(lowest_, 3, 1);
    grid->addWidget(faintLabel("to"), 3, 2, Qt::AlignCenter);
    grid->addWidget(highest_, 3, 3);
    connect(&tree, &LibraryTree::currentSoundChanged, this, &SoundPanel::refresh);
    connect(&arranger, &Arranger::changed, this, &SoundPanel::refresh);
    connect(strip_, &SoundStrip::selected, this, &SoundPanel::hear);
    refresh();
}

QWidget* SoundPanel::makeFilePart() {
    auto* part = new QWidget;
    auto* grid = new QGridLayout(part);
    grid->setContentsMargins({});
    grid->setSpacing(4);
    grid->addWidget(strip_, 0, 0, 1, 3);
    const auto add = [&](const QString& text, const QString& name, std::function<void()> clicked) {
        QPushButton* button = named(pushButton(text, this, std::move(clicked)), name);
        button->setToolTip(name + ", or its selected stretch");
        button->setMinimumWidth(1);
        grid->addWidget(button, 1, grid->count() - 1);
    };
    add("Pin", "Pin this sound at the playhead", [this] { pinAt(arranger_.playheadSeconds()); });
    add("Favour", "Favour this sound", [this] { favour(); });
    add("Ban", "Ban this sound", [this] { ban(); });
    return part;
}

void SoundPanel::refresh() {
    const std::optional<SoundPlace> place = tree_.currentPlace();
    setVisible(place.has_value());
    if (!place) {
        return;
    }
    name_->setText(breakable(tree_.currentItem()->text(0)));
    const Edit edit = arranger_.recipe().editOf(*place);
    const std::array quiet{QSignalBlocker(weight_), QSignalBlocker(lowest_), QSignalBlocker(highest_)};
    // Setting the same value would wipe out what is being typed.
    if (weight_->value() != edit.weight) {
        weight_->setValue(edit.weight);
    }
    limited_->setChecked(edit.semitones.has_value());
    const Interval semitones = edit.semitones.value_or(Interval());
    for (const auto& [field, value] :
         {std::pair(lowest_, qRound(semitones.low)), std::pair(highest_, qRound(semitones.high))}) {
        field->setEnabled(edit.semitones.has_value());
        if (field->value() != value) {
            field->setValue(value);
        }
    }
    filePart_->setVisible(tree_.currentFile() != nullptr);
    strip_->showEdit(edit);
    fetchWaveform();
}

void SoundPanel::fetchWaveform() {
    const LoadedFile* file = tree_.currentFile();
    if (file != nullptr && std::exchange(shown_, file->recording) != file->recording) {
        hasWaveform_ = false;
        strip_->showSound(shown_->seconds(), {});
    }
    // A request drops the job, and this is called again when the request is over.
    if (file == nullptr || hasWaveform_ || arranger_.engine().isBusy()) {
        return;
    }
    arranger_.engine().enqueue([this, recording = shown_](Context& context) {
        constexpr Index peaks = 1024;
        return [this, recording, found = peaksOf(*recording, divideRoundingUp(recording->length(), peaks), context)] {
            if (recording == shown_ && !std::exchange(hasWaveform_, true)) {
                strip_->showSound(recording->seconds(), found);
            }
        };
    });
}

void SoundPanel::changeEdit(const std::function<void(Edit&)>& change, const QString& what) {
    if (const std::optional<SoundPlace> place = tree_.currentPlace()) {
        arranger_.edit(
            [&](Recipe& recipe) {
                Edit edit = recipe.editOf(*place);
                change(edit);
                recipe.setEdit(*place, edit);
            },
            what);
    }
}

void SoundPanel::setSemitones(bool lowestLeads) {
    const double low = lowest_->value();
    const double high = highest_->value();
    const Interval range = lowestLeads ? Interval{low, std::max(low, high)} : Interval{std::min(low, high), high};
    changeEdit([&](Edit& edit) { edit.semitones = limited_->isChecked() ? std::optional(range) : std::nullopt; },
               "the transposition");
}

void SoundPanel::mark(std::vector<Interval> Edit::*marks, const QString& what) {
    if (const LoadedFile* file = tree_.currentFile()) {
        const Interval stretch = strip_->selection().value_or(Interval{0, file->recording->seconds()});
        changeEdit(
            [&](Edit& edit) {
                std::erase(edit.*marks, stretch);
                (edit.*marks).push_back(stretch);
            },
            what);
    }
}

void SoundPanel::ban() {
    mark(&Edit::banned, "the ban");
}

void SoundPanel::favour() {
    mark(&Edit::favoured, "the favour");
}

void SoundPanel::pinAt(double seconds) {
    if (const LoadedFile* file = tree_.currentFile()) {
        arranger_.pinSound(LoadedFile(*file), strip_->selection(), seconds);
    }
}

void SoundPanel::hear() {
    if (const LoadedFile* file = tree_.currentFile()) {
        constexpr double mostHeardSeconds = 20;
        Interval stretch = strip_->selection().value_or(Interval{0, mostHeardSeconds});
        stretch.high = std::min(stretch.high, stretch.low + mostHeardSeconds);
        Playback* playback = &arranger_.engine().playback();
        arranger_.engine().enqueue([playback, recording = file->recording, stretch](Context& context) {
            return [playback, sound = soundOfStretch(*recording, stretch, context)] { playback->audition(sound); };
        });
    }
}

} // namespace tessera::ui
