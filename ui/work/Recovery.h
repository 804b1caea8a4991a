#pragma once

#include "core/run/Worker.h"
#include "ui/work/CallQueue.h"
#include "ui/work/Document.h"

#include <QLockFile>
#include <QTimer>

namespace tessera::ui {

/// Keeps a copy of unsaved work on disk, and removes it at an orderly end. A copy whose lock nobody holds is a crash's.
class Recovery : public QObject {
    Q_OBJECT

public:
    explicit Recovery(Document& document);
    ~Recovery() override;

    /// Whether a crash has left work behind.
    [[nodiscard]] static bool isPossible();
    /// Opens that work in the document, as unsaved. Throws an Error when the copy cannot be read.
    void recover(const Catalogue& catalogue);

signals:
    /// After each try to keep a copy. `failure` says why there is none, and is empty after a success.
    void tried(const QString& failure);

private:
    void keepCopy();

    Document& document_;
    std::filesystem::path copy_;
    QLockFile lock_;
    QTimer delay_;
    CallQueue replies_;
    std::optional<Worker> writer_{std::in_place, 1};
};

/// Where the window keeps files on the user's behalf.
std::filesystem::path windowDataFolder();

} // namespace tessera::ui
