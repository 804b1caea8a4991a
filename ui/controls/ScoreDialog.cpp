#include "ui/controls/ScoreDialog.h"

#include "core/base/Text.h"
#include "core/base/Units.h"
#include "core/storage/formats/scores/ScoreFile.h"
#include "core/storage/formats/scores/TableScore.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

constexpr Index shownRows = 6;
constexpr Index shownNotes = 3;

/// The likeliest reading, or a start for the user where there is none.
std::vector<ColumnRole> rolesToStartFrom(const scores::ScoreTable& table, ScoreOptions options) {
    // Times that lie far apart should not hide what the titles say.
    options.unitsPerSecond = options.unitsPerSecond > 0 ? options.unitsPerSecond : 1;
    try {
        return scores::layoutOf(scores::columnsOf(table), options).roles;
    } catch (const UnclearTable&) {
        std::vector roles(table.columns(), ColumnRole::Skip);
        roles.front() = ColumnRole::Onset;
        return roles;
    }
}

std::string describeScore(const Score& score) {
    const auto timeOf = [&score](double time) {
        return score.countsSamples ? formatCount(time, "sample") : formatFixed(time, 2) + " s";
    };
    std::string text = score.hits.empty() ? formatCount(static_cast<double>(score.notes.size()), "note")
                                          : formatCount(static_cast<double>(score.hits.size()), "hit");
    text += ", beginning with:";
    for (const Score::Note& note : std::span(score.notes).first(std::min<Index>(shownNotes, score.notes.size()))) {
        text += join("\n", noteName(note.pitch), " from ", timeOf(note.onsetSeconds), " to ",
                     timeOf(note.onsetSeconds + note.seconds), note.group.empty() ? "" : ", ", note.group);
    }
    for (const Score::Hit& hit : std::span(score.hits).first(std::min<Index>(shownNotes, score.hits.size()))) {
        const std::string name = score.nameOfDrum(hit.drum);
        text += join("\n", name.empty() ? join("drum ", hit.drum + 1) : name, " at ", timeOf(hit.onsetSeconds));
    }
    return text;
}

} // namespace

ScoreDialog::ScoreDialog(const QString& fileName, scores::ScoreTable table, const ScoreOptions& options,
                         QWidget* parent)
    : QDialog(parent), table_(std::move(table)), options_(options), rate_(named(new QDoubleSpinBox, "Score rate")),
      preview_(named(plainLabel(), "Preview")),
      buttons_(new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel)) {
    setWindowTitle("Score Columns");
    QLabel* question = plainLabel("Say what each column of " + fileName + " holds.");
    rate_->setRange(0, 1e9);
    rate_->setDecimals(3);
    rate_->setSpecialValueText("As the table says");
    rate_->setValue(options.unitsPerSecond);
    auto* form = new QFormLayout;
    form->addRow("Score rate", rate_);
    form->addRow(faintLabel("Time units in a second: 1000 for milliseconds, or the sample rate for samples."));
    for (QLabel* label : {question, preview_}) {
        label->setWordWrap(true);
    }
    preview_->setAlignment(Qt::AlignTop);
    preview_->setMinimumHeight(static_cast<int>(shownNotes + 1) * fontMetrics().lineSpacing());
    auto* column = new QVBoxLayout(this);
    column->addWidget(question);
    column->addWidget(makeGrid(rolesToStartFrom(table_, options)), 1);
    column->addLayout(form);
    column->addWidget(headingLabel("Preview"));
    column->addWidget(preview_);
    column->addWidget(buttons_);
    connect(rate_, &QDoubleSpinBox::valueChanged, this, &ScoreDialog::preview);
    connect(buttons_, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
    preview();
}

QWidget* ScoreDialog::makeGrid(const std::vector<ColumnRole>& roles) {
    const int rows = static_cast<int>(std::min<Index>(shownRows, table_.rows.size()));
    auto* grid = named(new QTableWidget(1 + rows, static_cast<int>(roles.size())), "First rows");
    grid->setEditTriggers(QAbstractItemView::NoEditTriggers);
    grid->setSelectionMode(QAbstractItemView::NoSelection);
    grid->setTabKeyNavigation(false);
    grid->setSizeAdjustPolicy(QAbstractScrollArea::AdjustToContents);
    grid->verticalHeader()->hide();
    for (Index place = 0; place < roles.size(); ++place) {
        const auto column = static_cast<int>(place);
        const QString name = toQt(join("Column ", place + 1));
        const std::string& title = table_.titles[place];
        grid->setHorizontalHeaderItem(column, new QTableWidgetItem(title.empty() ? name : toQt(title)));
        QComboBox* box = roles_.emplace_back(named(new QComboBox, name));
        for (const Choice& role : columnRoleChoices()) {
            box->addItem(toQt(role.label));
        }
        box->setCurrentIndex(static_cast<int>(roles[place]));
        connect(box, &QComboBox::currentIndexChanged, this, &ScoreDialog::preview);
        grid->setCellWidget(0, column, box);
        grid->setColumnWidth(column, box->sizeHint().width() + fontMetrics().height());
        for (int row = 0; row < rows; ++row) {
            grid->setItem(1 + row, column,
                          new QTableWidgetItem(toQt(std::string(table_.rows[static_cast<Index>(row)].field(place)))));
        }
    }
    return grid;
}

ScoreOptions ScoreDialog::chosen() const {
    ScoreOptions options = options_;
    options.unitsPerSecond = rate_->value();
    options.columns.resize(roles_.size());
    std::ranges::transform(roles_, options.columns.begin(),
                           [](const QComboBox* box) { return static_cast<ColumnRole>(box->currentIndex()); });
    return options;
}

void ScoreDialog::preview() {
    bool readable = true;
    try {
        preview_->setText(toQt(describeScore(scores::readTable(table_, chosen()).score)));
    } catch (const Error& failure) {
        preview_->setText("It cannot be read like this: " + toQt(describe(failure)) + ".");
        readable = false;
    }
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(readable);
}

Settings ScoreDialog::settings() const {
    return {{{scoreColumnsKey, formatColumns(chosen().columns)}, {scoreRateKey, rate_->value()}}};
}

bool ScoreDialog::isNeededFor(const std::filesystem::path& file, const Settings& settings) {
    try {
        parseScore(bytesOfScore(InputFile(file)), scoreOptionsOf(settings));
        return false;
    } catch (const UnclearTable&) {
        return true;
    } catch (const Error&) {
        return false;
    }
}

bool ScoreDialog::ask(const std::filesystem::path& file, Settings& settings, QWidget* parent) {
    const QString name = toQt(inQuotes(file.filename().string()));
    scores::ScoreTable table;
    try {
        const std::string bytes = bytesOfScore(InputFile(file));
        if (isMidi(bytes)) {
            throw Error("it is a MIDI file, and not a table");
        }
        table = scores::findScoreTable(bytes);
    } catch (const Error& failure) {
        const auto* ofFile = dynamic_cast<const FileError*>(&failure);
        QMessageBox box(
            QMessageBox::Information, "Score Columns",
            name + " has no columns to show: " + toQt(ofFile != nullptr ? ofFile->cause : describe(failure)) + ".",
            QMessageBox::Ok, parent);
        box.setTextFormat(Qt::PlainText);
        box.exec();
        return false;
    }
    ScoreDialog dialog(name, std::move(table), scoreOptionsOf(settings), parent);
    const bool accepted = dialog.exec() == QDialog::Accepted;
    if (accepted) {
        settings = settings.overriddenBy(dialog.settings());
    }
    return accepted;
}

} // namespace tessera::ui
