#include "ui/compare/ComparisonBar.h"

#include "core/compare/SweepRun.h"
#include "core/run/ComparisonChoices.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QToolButton* barButton(const QString& text, QObject* receiver, std::function<void()> clicked) {
    QToolButton* button = segmentButton(text, receiver, std::move(clicked));
    button->setCheckable(false);
    return button;
}

} // namespace

ComparisonBar::ComparisonBar(Engine& engine, PanelView& plots, Exporter& exporter, FileDialogs& dialogs)
    : engine_(engine), commands_(engine, plots, exporter, dialogs),
      summary_(named(wrappingLabel(plainLabel()), "Comparison")),
      measure_(choiceBox(measureParameter(),
                         [](Comparison& comparison, std::string key) { comparison.measure = std::move(key); })),
      panel_(
          choiceBox(sweepPanelParameter(),
                    [](Comparison& comparison, std::string key) { comparison.sweep.value().panel = std::move(key); })),
      runs_(named(new QComboBox, "Open a run")), tolerance_(named(new QDoubleSpinBox, "Check tolerance")),
      again_(barButton("Check again", this, [this] { commands_.checkAgain(); })),
      table_(barButton("Export table…", this, [this] { commands_.exportTable(); })),
      back_(barButton("Back to the sweep", this, [this] { commands_.goBackToSweep(); })) {
    measure_->setPlaceholderText("Measure by…");
    measure_->setToolTip("The cost that measures all the runs");
    panel_->setPlaceholderText("Show…");
    panel_->setToolTip("What each run shows");
    runs_->setPlaceholderText("Open…");
    runs_->setFocusPolicy(Qt::TabFocus);
    const Parameter tolerance = checkToleranceParameter();
    tolerance_->setDecimals(2);
    tolerance_->setRange(tolerance.range.low, tolerance.range.high);
    tolerance_->setPrefix("within ");
    tolerance_->setSuffix("%");
    tolerance_->setKeyboardTracking(false);
    tolerance_->setToolTip(asTooltip(toQt(tolerance.help)));
    again_->setToolTip("Reads your files again");

    auto* controls = new QHBoxLayout;
    controls->setSpacing(4);
    controls->addStretch();
    for (QWidget* widget : std::array<QWidget*, 8>{measure_, panel_, runs_, tolerance_, again_, table_, back_,
                                                   barButton("End comparison", this, [this] { commands_.end(); })}) {
        controls->addWidget(widget);
    }
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 2, 8, 2);
    row->addWidget(summary_, 1);
    row->addLayout(controls);
    QSizePolicy policy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
    hide();

    connect(runs_, &QComboBox::activated, this, [this](int run) { commands_.openRun(static_cast<Index>(run)); });
    connect(tolerance_, &QDoubleSpinBox::valueChanged, this, [this](double percent) {
        adjust([percent](Comparison& comparison) { comparison.check.value().tolerancePercent = percent; });
    });
    connect(&commands_, &ComparisonActions::changed, this, &ComparisonBar::refresh);
    connect(&engine, &Engine::responseChanged, this, &ComparisonBar::refresh);
    connect(&engine, &Engine::activityChanged, this, [this] { table_->setEnabled(commands_.hasTable()); });
}

QComboBox* ComparisonBar::choiceBox(const Parameter& parameter,
                                    const std::function<void(Comparison&, std::string)>& choose) {
    auto* box = named(new QComboBox, toQt(parameter.label));
    box->setFocusPolicy(Qt::TabFocus);
    for (const Choice& choice : parameter.choices) {
        box->addItem(toQt(choice.label), toQt(choice.key));
    }
    connect(box, &QComboBox::activated, this, [this, box, choose] {
        adjust([&](Comparison& comparison) { choose(comparison, box->currentData().toString().toStdString()); });
    });
    return box;
}

void ComparisonBar::adjust(const std::function<void(Comparison&)>& change) {
    engine_.document().changeView([&change](ViewState& view) { change(view.compared); });
}

QString ComparisonBar::sentence() const {
    const Comparison& compared = engine_.document().view().compared;
    if (compared.empty()) {
        return "This is one run of a sweep.";
    }
    const Response* response = engine_.response();
    const Comparing* comparing = response == nullptr ? nullptr : response->run().facet<Comparing>();
    if (comparing == nullptr) {
        return "Computing…";
    }
    if (compared.sweep) {
        // The titles of its panels say the rest.
        return "Click a run to open it.";
    }
    const bool isHeard = response->run().facet<Audible>() != nullptr;
    return toQt(join(comparing->summary(), isHeard ? " Press 2 and 3 to hear them in turn." : ""));
}

void ComparisonBar::listRuns() {
    QStringList names;
    if (const std::optional<Sweep>& sweep = engine_.document().view().compared.sweep) {
        const Parameter swept = sweptParameter(engine_.method(), sweep->setting);
        for (const Value& value : sweep->values) {
            names << toQt(compare::nameInSweep(swept, value));
        }
    }
    // The list may be open while pictures of the runs arrive.
    if (std::exchange(runNames_, names) != names) {
        runs_->clear();
        runs_->addItems(names);
    }
    runs_->setCurrentIndex(-1);
}

void ComparisonBar::refresh() {
    const Comparison& compared = engine_.document().view().compared;
    setVisible(!compared.empty() || !commands_.leftSweep().empty());
    const QString whole = sentence();
    // Takes of two presets differ in dozens of settings, which must not take the plots' room.
    constexpr qsizetype mostLetters = 260;
    summary_->setText(whole.size() > mostLetters ? whole.left(mostLetters) + "…" : whole);
    summary_->setToolTip(asTooltip(whole));

    const Response* response = engine_.response();
    const Comparing* comparing = response == nullptr ? nullptr : response->run().facet<Comparing>();
    measure_->setVisible(!compared.empty() && comparing != nullptr && comparing->offersCosts());
    measure_->setCurrentIndex(measure_->findData(toQt(compared.measure)));
    panel_->setVisible(compared.sweep.has_value());
    panel_->setCurrentIndex(panel_->findData(toQt(compared.sweep.value_or(Sweep()).panel)));
    runs_->setVisible(compared.sweep.has_value());
    listRuns();
    const QSignalBlocker quiet(tolerance_);
    tolerance_->setValue(compared.check.value_or(CodeCheck()).tolerancePercent);
    tolerance_->setVisible(compared.check.has_value());
    again_->setVisible(compared.check.has_value());
    table_->setVisible(!compared.empty());
    back_->setVisible(compared.empty());
}

} // namespace tessera::ui
