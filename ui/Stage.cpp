#include "ui/Stage.h"

#include "ui/controls/Commands.h"
#include "ui/work/Workbench.h"

#include <QMenu>

namespace tessera::ui {

Stage::Stage(Workbench& workbench, QMenu& menu) : workbench_(workbench) {
    Document* document = &workbench.document();
    Playback* playback = &workbench.playback();
    addCommand(menu, {"Zoom In", QKeySequence::ZoomIn}, [this] { zoomBy(0.5); });
    addCommand(menu, {"Zoom Out", QKeySequence::ZoomOut}, [this] { zoomBy(2); });
    addCommand(menu, {"Show All", Qt::CTRL | Qt::Key_0}, [this] { emit zoomWanted({}); });
    QAction* logarithmic = addSwitch(menu, {"Logarithmic Frequency"}, true, [document](bool on) {
        document->changeView([on](ViewState& view) { view.logarithmicFrequency = on; });
    });

    connect(this, &PanelView::zoomWanted, document,
            [document](const Zoom& zoom) { document->changeView([&zoom](ViewState& view) { view.zoom = zoom; }); });
    connect(this, &PanelView::picked, &workbench, &Workbench::pick);
    connect(this, &PanelView::seekWanted, playback, &Playback::seek);
    connect(this, &PanelView::loopWanted, this, &Stage::selectLoop);

    connect(&workbench, &Workbench::sceneChanged, this, &Stage::refresh);
    connect(&workbench.live(), &LiveSession::changed, this, &Stage::refresh);
    connect(document, &Document::changed, this, [this, document, logarithmic] {
        logarithmic->setChecked(document->view().logarithmicFrequency);
        if (document->view().zoom != picture().zoom ||
            document->view().logarithmicFrequency != picture().logarithmicFrequency) {
            refresh();
        }
    });
    connect(playback, &Playback::changed, this, [this, playback] {
        if (playback->regions() != picture().loops) {
            refresh();
        }
    });
    connect(playback, &Playback::moved, this, [this, playback] { setPlayheads(playback->playheads()); });
}

void Stage::setPlotStyle(const PlotStyle& style) {
    style_ = style;
    refresh();
}

void Stage::refresh() {
    const ViewState& state = workbench_.document().view();
    const Scene* scene = workbench_.scene();
    const View& live = workbench_.live().view();
    setPicture({scene == nullptr || !live.empty() ? live : scene->view, state.zoom, state.logarithmicFrequency, style_,
                workbench_.playback().playheads(), workbench_.playback().regions()});
}

void Stage::selectLoop(const std::string& link, Interval seconds, bool finished) {
    const Scene* scene = workbench_.scene();
    if (!finished) {
        Picture sketch = picture();
        sketch.loops[link] = seconds;
        setPicture(sketch);
    } else if (scene != nullptr && link == scene->run().resultTrack().link) {
        workbench_.document().changeView([seconds](ViewState& view) { view.loop = seconds; });
    } else {
        workbench_.playback().setRegion(link, seconds);
    }
}

} // namespace tessera::ui
