#pragma once

#include "ui/export/Exporter.h"

namespace tessera::ui {

class FileDialogs;

/// What the window shows, on its way into a figure, an animation or the clipboard. Each file says its size first.
class FigureExports {
public:
    /// The panels before `state` has chosen among them, in the look that they have on screen.
    struct Scene {
        const Method& method;
        Response response;
        StyledView styled;
        ViewState state;
    };

    FigureExports(Scene scene, Exporter& exporter, FileDialogs& dialogs);

    [[nodiscard]] const Run& run() const { return scene_.response.run(); }
    [[nodiscard]] Shot onShow() const { return {scene_.response.position, {}, scene_.styled.view}; }

    /// The page and the look of `options`, with the panels that are on screen.
    [[nodiscard]] FigureOptions optionsOnScreen(FigureOptions options) const;
    /// For an export with no dialog: the panels on screen, with the page and the look that the dialog was left with.
    [[nodiscard]] FigureOptions quickOptions() const;
    /// As the dialog was left. Panels that the window has chosen since take the place of those.
    [[nodiscard]] FigureOptions rememberedOptions() const;
    void remember(const FigureOptions& options) const;

    [[nodiscard]] Composer composerFor(const FigureOptions& options) const;
    [[nodiscard]] ShotList shotListFor(const FigureOptions& options) const;
    /// Hands over the shots later, or the reason why not.
    void fetchShots(const ShotList& list, std::function<void(std::vector<Shot>, QString failure)> receive);

    /// These two return false when the user gives up, and throw an Error when the export cannot be measured.
    bool save(const FigureOptions& options, const std::vector<Shot>& shots);
    bool saveAnimation(const FigureOptions& options);
    void copy(const FigureOptions& options, const std::vector<Shot>& shots) const;

private:
    [[nodiscard]] Settings viewOptions() const { return scene_.method.viewSettings(scene_.state.options); }
    bool measure(const std::function<void(const Snapshot&)>& job);

    Scene scene_;
    Exporter& exporter_;
    FileDialogs& dialogs_;
};

} // namespace tessera::ui
