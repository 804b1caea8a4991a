#pragma once

#include "core/storage/export/daw/SessionExport.h"
#include "ui/FileDialogs.h"
#include "ui/export/Exporter.h"

namespace tessera::ui {

/// What the user last chose, for as long as the window is open.
struct ExportChoices {
    Depth depth = Depth::Bits24;
    Grouping grouping = Grouping::BySound;
    bool skipsSilent = true;
    daw::Format format = daw::Format::Reaper;
    bool embedsProject = false;
};

/// The exports of one final result. Each works out its size, shows that while it asks for a place, and then hands the
/// writing to the exporter. A reason not to export is thrown as an Error.
class ResultExports {
public:
    /// `name` is the project's.
    ResultExports(SharedResponse response, QString name, FilesInUse inUse, Exporter& exporter, FileDialogs& dialogs,
                  QWidget* window);

    /// `shape` is the result's.
    void sound(const SoundShape& shape, std::optional<Interval> selection, const ExportChoices& choices);
    void stems(ExportChoices& choices, std::optional<Interval> selection);
    void session(ExportChoices& choices);
    void grains();
    void matrices();
    void table();
    /// Calls `then` once the file is there.
    void part(const PartId& id, const SoundShape& shape, std::function<void(const std::filesystem::path&)> then);

private:
    bool measure(const std::function<void(const Snapshot&)>& job);
    void writeSession(const std::filesystem::path& path, daw::Format format, const daw::SessionExport& made,
                      Depth depth);
    [[nodiscard]] std::vector<Part> requireParts() const;

    SharedResponse response_;
    Draft draft_;
    QString name_;
    FilesInUse inUse_;
    Exporter& exporter_;
    FileDialogs& dialogs_;
    QWidget* window_;
};

} // namespace tessera::ui
