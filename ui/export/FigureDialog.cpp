#include "ui/export/FigureDialog.h"

#include "core/base/Error.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/export/FigureForm.h"
#include "ui/plot/Proof.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// The first iteration, the last, and two between.
QString someIterations(const Steps& steps) {
    QStringList numbers;
    const auto last = static_cast<double>(steps.back().iteration);
    for (const double share : {0.0, 0.25, 0.5, 1.0}) {
        numbers << QString::number(std::max(std::round(share * last), std::min(last, 1.0)));
    }
    numbers.removeDuplicates();
    return numbers.join(", ");
}

} // namespace

FigureDialog::FigureDialog(FigureExports& exports, QWidget* parent)
    : QDialog(parent), exports_(exports),
      form_(new FigureForm(panelsOffered(exports.onShow().view, exports.run()), exports.onShow().view.size(),
                           someIterations(exports.run().steps()))),
      preview_(named(plainLabel(), "Preview")), measures_(named(faintLabel(), "Measures")),
      misfits_(named(wrappingLabel(plainLabel()), "Misfits")), buttons_(new QWidget) {
    setWindowTitle("Export Figure");
    layOutControls();
    connect(form_, &FigureForm::changed, this, &FigureDialog::refresh);
    form_->setOptions(exports.rememberedOptions());
}

void FigureDialog::layOutControls() {
    preview_->setFixedSize(760, 480);
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setWordWrap(true);
    misfits_->setAlignment(Qt::AlignTop);
    const auto exportButton = [this](const QString& text, const std::function<bool()>& exporting) {
        return pushButton(text, this, [this, exporting] { finishWith(exporting); });
    };
    auto* actions = new QHBoxLayout(buttons_);
    actions->setContentsMargins({});
    actions->addWidget(exportButton("Copy to the clipboard", [this] {
        exports_.copy(form_->options(), shots_);
        return true;
    }));
    actions->addWidget(
        exportButton("Save as animated GIF…", [this] { return exports_.saveAnimation(form_->options()); }));
    actions->addWidget(
        exportButton("Save as PNG, SVG or PDF…", [this] { return exports_.save(form_->options(), shots_); }));
    auto* foot = new QHBoxLayout;
    foot->addWidget(pushButton("Reset", this, [this] { form_->setOptions(exports_.optionsOnScreen({})); }));
    foot->addStretch();
    foot->addWidget(buttons_);
    foot->addWidget(pushButton("Close", this, [this] { reject(); }));

    auto* whole = new QGridLayout(this);
    whole->setHorizontalSpacing(14);
    whole->addWidget(form_, 0, 0, 3, 1);
    whole->addWidget(preview_, 0, 1);
    whole->addWidget(measures_, 1, 1);
    whole->addWidget(misfits_, 2, 1);
    whole->setRowMinimumHeight(2, 3 * fontMetrics().height());
    whole->setRowStretch(2, 1);
    whole->addLayout(foot, 3, 0, 1, 2);
}

void FigureDialog::done(int result) {
    exports_.remember(form_->options());
    QDialog::done(result);
}

void FigureDialog::refresh() {
    const ShotList list = exports_.shotListFor(form_->options());
    if (std::exchange(list_, list) == list) {
        preview();
    } else if (list == ShotList()) {
        present({exports_.onShow()}, {});
    } else {
        present({}, "Computing…");
        exports_.fetchShots(list, [self = QPointer(this), list](std::vector<Shot> shots, const QString& failure) {
            if (!self.isNull() && self->list_ == list) {
                self->present(std::move(shots), failure);
            }
        });
    }
}

void FigureDialog::present(std::vector<Shot> shots, const QString& failure) {
    shots_ = std::move(shots);
    buttons_->setEnabled(!shots_.empty());
    preview_->setText(QString(failure).replace("--strip", "The strip"));
    measures_->clear();
    misfits_->clear();
    preview();
}

void FigureDialog::preview() {
    if (shots_.empty()) {
        return;
    }
    const Proof proof = proofOf(exports_.composerFor(form_->options()).figureOf(shots_));
    const QSizeF sizeCm = proof.figure.sizeCm;
    const QSizeF room = preview_->size() * devicePixelRatioF();
    const double pixelsPerCm = std::min(room.width() / sizeCm.width(), room.height() / sizeCm.height());
    QPixmap pixmap = QPixmap::fromImage(proof.figure.image(cmPerInch * pixelsPerCm));
    pixmap.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(pixmap);
    measures_->setText(toQt(
        join(sizeCm.width(), " × ", sizeCm.height(), " cm, with type of ", proof.figure.typePoints.value(), " pt")));
    QStringList sentences;
    std::ranges::transform(proof.misfits, std::back_inserter(sentences), toQt);
    misfits_->setText(sentences.empty() ? ""
                                        : sentences.join(' ') + " Choose a larger size, smaller type or fewer panels.");
    form_->setResult(proof.figure.styled.view);
}

void FigureDialog::finishWith(const std::function<bool()>& exporting) {
    try {
        if (exporting()) {
            accept();
        }
    } catch (const std::exception& failure) {
        misfits_->setText(toQt(describe(failure)));
    }
}

} // namespace tessera::ui
