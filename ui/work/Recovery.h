#pragma once

#include "core/run/Worker.h"
#include "ui/work/Document.h"

#include <QLockFile>
#include <QTimer>

namespace tessera::ui {

/// Keeps a copy of unsaved work on disk, and removes it at an orderly end. A copy whose lock nobody holds is a crash's.
class Recovery : public QObject {
public:
    explicit Recovery(Document& document);
    ~Recovery() override;

    /// Whether a crash has left work behind.
    [[nodiscard]] static bool isPossible();
    /// Opens that work in the document, as unsaved. Throws an Error when the copy cannot be read.
    void recover(const Catalogue& catalogue);

private:
    void keepCopy();

    Document& document_;
    std::filesystem::path copy_;
    QLockFile lock_;
    QTimer delay_;
    std::optional<Worker> writer_{std::in_place, 1};
};

} // namespace tessera::ui
