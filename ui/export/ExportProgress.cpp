#include "ui/export/ExportProgress.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/export/Exporter.h"

#include <QtWidgets>

namespace tessera::ui {

ExportProgress::ExportProgress(Exporter& exporter) {
    named(this, "Export");
    QLabel* text = faintLabel();
    auto* bar = named(new QProgressBar, "Export progress");
    bar->setTextVisible(false);
    bar->setFixedSize(140, 8);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(text);
    row->addWidget(bar);
    row->addWidget(iconButton("close", "Cancel the export", this, [&exporter] { exporter.cancel(); }));
    hide();

    const auto showProgress = [this, text, bar](const Progress& progress) {
        text->setText(toQt(progress.activity + timeLeft_.after(progress)));
        bar->setValue(qRound(100 * progress.fraction));
    };
    const auto follow = [this, &exporter, showProgress] {
        showProgress({"Exporting"});
        setVisible(exporter.isBusy());
    };
    connect(&exporter, &Exporter::progressed, this, showProgress);
    for (const auto signal : {&Exporter::started, &Exporter::written, &Exporter::failed}) {
        connect(&exporter, signal, this, follow);
    }
}

} // namespace tessera::ui
