#include "ui/arrange/ArrangeWorkspace.h"

#include "ui/Strings.h"
#include "ui/arrange/ArrangeCommands.h"
#include "ui/arrange/GrainPanel.h"
#include "ui/arrange/LibraryPanel.h"
#include "ui/arrange/PieceView.h"
#include "ui/arrange/SectionPanel.h"
#include "ui/controls/MessageBar.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// It never scrolls sideways, so it is at least as wide as what it holds.
class SideScroller : public QScrollArea {
public:
    SideScroller(QWidget* content, int leastEms) : leastEms_(leastEms) {
        setFrameShape(NoFrame);
        setFocusPolicy(Qt::NoFocus);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setWidgetResizable(true);
        setWidget(content);
    }

    [[nodiscard]] QSize minimumSizeHint() const override {
        // Large type gets less than its due, so that a small screen has room left for the timeline.
        constexpr int mostEmPixels = 15;
        const int needed = widget()->minimumSizeHint().width() + verticalScrollBar()->sizeHint().width();
        return {std::max(needed, leastEms_ * std::min(fontInfo().pixelSize(), mostEmPixels)), 100};
    }
    [[nodiscard]] QSize sizeHint() const override { return minimumSizeHint(); }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (watched == widget() && event->type() == QEvent::LayoutRequest) {
            updateGeometry();
        }
        return QScrollArea::eventFilter(watched, event);
    }

private:
    int leastEms_;
};

} // namespace

ArrangeWorkspace::ArrangeWorkspace(Engine& engine, InputActions& inputs, MessageBar& messages, QMenu& menu)
    : engine_(engine), inputs_(inputs), arranger_(new Arranger(engine)), timeline_(new PieceView(*arranger_)),
      notice_(named(plainLabel(), "Why there are no grains")),
      offer_(named(pushButton({}, this, [this] { acceptOffer(); }), "Get grains")) {
    addWidget(makeWorkPage(menu));
    addWidget(makeNoticePage());
    // Children go in the order in which they came, and the widgets refer to it.
    arranger_->setParent(this);
    connect(&engine.document(), &Document::changed, this, &ArrangeWorkspace::refresh);
    connect(arranger_, &Arranger::refused, &messages, [&messages](const QString& why) { messages.say(why); });
}

QWidget* ArrangeWorkspace::makeWorkPage(QMenu& menu) {
    auto* library = new LibraryPanel(*arranger_, inputs_);
    auto* side = new QWidget;
    auto* column = new QVBoxLayout(side);
    column->setContentsMargins(10, 8, 10, 8);
    column->addWidget(new GrainPanel(*arranger_));
    column->addWidget(new SectionPanel(*arranger_));
    auto* commands = new ArrangeCommands(*arranger_, menu, *timeline_);
    connect(timeline_, &PieceView::menuWanted, commands, &ArrangeCommands::showContextMenu);
    connect(timeline_, &PieceView::soundDropped, &library->sound(), &SoundPanel::pinAt);

    auto* splitter = new QSplitter;
    splitter->setChildrenCollapsible(false);
    splitter->setHandleWidth(1);
    splitter->setStyleSheet("QSplitter::handle { background: palette(mid); }");
    splitter->addWidget(new SideScroller(library, 22));
    splitter->addWidget(timeline_);
    splitter->addWidget(new SideScroller(side, 19));
    splitter->setStretchFactor(1, 1);
    return splitter;
}

QWidget* ArrangeWorkspace::makeNoticePage() {
    notice_->setWordWrap(true);
    notice_->setAlignment(Qt::AlignCenter);
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setSpacing(14);
    column->addStretch();
    column->addWidget(notice_);
    column->addWidget(offer_, 0, Qt::AlignCenter);
    column->addStretch();
    return page;
}

const Method* ArrangeWorkspace::arrangingMethod() const {
    const std::vector<Method>& methods = engine_.catalogue().methods;
    const auto first = std::ranges::find_if(methods, [](const Method& method) { return method.arranging.has_value(); });
    if (engine_.method().arranging) {
        return &engine_.method();
    }
    return first == methods.end() ? nullptr : &*first;
}

void ArrangeWorkspace::refresh() {
    const Project& project = engine_.document().project();
    const Method& method = engine_.method();
    const Method* offered = arrangingMethod();
    const bool hasGrains = method.arranges(project.recipe.settings);
    setCurrentIndex(hasGrains && project.position == Bookmark() && project.view.compared.empty() ? 0 : 1);
    offer_->setVisible(offered != nullptr);
    if (hasGrains) {
        notice_->setText(project.view.compared.empty()
                             ? "The solver is at one of its earlier steps, which Explore shows.\nArrange works on the "
                               "finished mosaic."
                             : "A comparison is open, which Explore shows.\nArrange works on one mosaic.");
        offer_->setText("Show the finished mosaic");
    } else if (offered != nullptr) {
        const std::string& preset =
            std::ranges::find(offered->presets, offered->arranging.value().preset, &Preset::key)->label;
        notice_->setText(
            "Arrange works on grains: stretches of your sounds that can be heard, swapped and moved one by one.\n" +
            toQt(offered == &method ? "These settings blend short frames instead, so there are none."
                                    : join(method.label, " makes none.")));
        offer_->setText(asButtonText(
            toQt(join("Use ", offered == &method ? "" : offered->label + " with ", "the ", preset, " preset"))));
    }
}

void ArrangeWorkspace::acceptOffer() {
    const Method& method = *arrangingMethod();
    if (&method != &engine_.method()) {
        inputs_.switchTo(method);
    }
    if (Recipe recipe = engine_.document().recipe(); !method.arranges(recipe.settings)) {
        recipe.preset = method.arranging.value().preset;
        recipe.settings = method.recipe(recipe.preset).settings;
        engine_.document().editOnce(recipe, "the preset");
    }
    engine_.setRunning(false);
    engine_.document().compare({});
    engine_.document().setPosition({});
}

} // namespace tessera::ui
