#include "ui/Stage.h"

#include "ui/controls/Commands.h"
#include "ui/work/Engine.h"
#include "ui/work/LiveSession.h"

#include <QMenu>

namespace tessera::ui {

Stage::Stage(Engine& engine, QMenu& menu) : engine_(engine) {
    Document* document = &engine.document();
    Playback* playback = &engine.playback();
    addCommand(menu, {"Zoom In", QKeySequence::ZoomIn}, [this] { zoom(0.5); });
    addCommand(menu, {"Zoom Out", QKeySequence::ZoomOut}, [this] { zoom(2); });
    addCommand(menu, {"Show All", Qt::CTRL | Qt::Key_0}, [this] { zoom(INFINITY); });
    QAction* logarithmic = addSwitch(menu, {"Logarithmic Frequency"}, true, [document](bool on) {
        document->changeView([on](ViewState& view) { view.logarithmicFrequency = on; });
    });

    connect(this, &PanelView::zoomWanted, document,
            [document](const Zoom& zoom) { document->changeView([&zoom](ViewState& view) { view.zoom = zoom; }); });
    connect(this, &PanelView::picked, &engine, &Engine::pick);
    connect(this, &PanelView::seekWanted, playback, &Playback::seek);
    connect(this, &PanelView::loopWanted, this, &Stage::selectLoop);

    connect(&engine, &Engine::responseChanged, this, &Stage::refresh);
    connect(&engine.live(), &LiveSession::changed, this, &Stage::refresh);
    connect(document, &Document::changed, this, [this, document, logarithmic] {
        logarithmic->setChecked(document->view().logarithmicFrequency);
        if (document->view() != shown_) {
            refresh();
        }
    });
    connect(playback, &Playback::changed, this, [this, playback] {
        if (playback->regions() != styledView().loops) {
            refresh();
        }
    });
    connect(playback, &Playback::moved, this, [this, playback] { setPlayheads(playback->playheads()); });
}

void Stage::zoom(double factor) {
    if (engine_.document().view().arranging) {
        emit zoomCommanded(factor);
    } else if (std::isinf(factor)) {
        emit zoomWanted({});
    } else {
        zoomBy(factor);
    }
}

void Stage::setPlotStyle(const PlotStyle& style) {
    style_ = style;
    refresh();
}

const View& Stage::wholeView() const {
    const View& live = engine_.live().view();
    return engine_.response() == nullptr || !live.empty() ? live : engine_.response()->view;
}

void Stage::refresh() {
    shown_ = engine_.document().view();
    setStyledView({presented(wholeView(), shown_), shown_.zoom, shown_.logarithmicFrequency, style_,
                   engine_.playback().playheads(), engine_.playback().regions()});
    emit refreshed();
}

void Stage::selectLoop(const std::string& link, Interval seconds, bool finished) {
    const Audible* audible = engine_.response() == nullptr ? nullptr : engine_.response()->run().facet<Audible>();
    if (!finished) {
        StyledView sketch = styledView();
        sketch.loops[link] = seconds;
        setStyledView(sketch);
    } else if (audible != nullptr && link == audible->resultTrack().link) {
        engine_.document().changeView([seconds](ViewState& view) { view.loop = seconds; });
    } else {
        engine_.playback().setRegion(link, seconds);
    }
}

} // namespace tessera::ui
