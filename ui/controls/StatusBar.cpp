#include "ui/controls/StatusBar.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {

StatusBar::StatusBar(Engine& engine) {
    setSizeGripEnabled(false);
    auto* job = named(new QWidget, "Job");
    QLabel* text = faintLabel();
    auto* bar = named(new QProgressBar, "Progress");
    bar->setTextVisible(false);
    bar->setFixedSize(140, 8);
    auto* row = new QHBoxLayout(job);
    row->setContentsMargins({});
    row->addWidget(text);
    row->addWidget(bar);
    row->addWidget(iconButton("close", "Cancel (Esc)", this, [&engine] { engine.cancel(); }));
    QSizePolicy keepsRoom = job->sizePolicy();
    keepsRoom.setRetainSizeWhenHidden(true);
    job->setSizePolicy(keepsRoom);
    addPermanentWidget(job);
    job->hide();

    connect(&engine, &Engine::activityChanged, this, [this, job, &engine] {
        // Measuring is the end of a request, and not the start of another.
        if (engine.phase() != Engine::Phase::Measuring) {
            sinceBusy_.start();
        }
        activity_.clear();
        job->setVisible(job->isVisible() && engine.isBusy());
    });
    connect(&engine, &Engine::progressed, this, [this, job, text, bar, &engine](const Progress& progress) {
        if (std::exchange(activity_, progress.activity) != progress.activity || progress.fraction < firstFraction_) {
            sinceActivity_.start();
            firstFraction_ = progress.fraction;
        }
        if (!progress.forecast.empty()) {
            showMessage(toQt(progress.forecast), 15000);
        }
        const double done = progress.fraction - firstFraction_;
        const double secondsLeft =
            done > 0.03 ? static_cast<double>(sinceActivity_.elapsed()) / 1000 * (1 - progress.fraction) / done : 0;
        text->setText(
            toQt(progress.activity + (secondsLeft >= 1 ? join(", about ", std::ceil(secondsLeft), " s left") : "")));
        bar->setValue(qRound(100 * progress.fraction));
        // The progress bar comes late, since a quick job would only make it flicker.
        job->setVisible(engine.isBusy() && (job->isVisible() || sinceBusy_.hasExpired(400)));
    });
}

} // namespace tessera::ui
