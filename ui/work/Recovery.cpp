#include "ui/work/Recovery.h"

#include "core/platform/File.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/OutputFile.h"
#include "ui/Strings.h"

#include <QDir>
#include <QUuid>

namespace tessera::ui {
namespace {

namespace fs = std::filesystem;

QDir recoveryFolder() {
    return toQt((windowDataFolder() / "recovery").string());
}

/// The file beside a copy that says where it came from: the project's path, a zero byte and that file's stamp.
fs::path originOf(const fs::path& copy) {
    return copy.string() + ".origin";
}

QString lockOf(const fs::path& copy) {
    return toQt(copy.string() + ".lock");
}

void removeCopy(const fs::path& copy) {
    std::error_code ignored;
    fs::remove(copy, ignored);
    fs::remove(originOf(copy), ignored);
}

/// The newest copy that a crash has left, or an empty path.
fs::path abandonedCopy() {
    for (const QFileInfo& file : recoveryFolder().entryInfoList({"*.tessera"}, QDir::Files, QDir::Time)) {
        QLockFile lock(lockOf(toPath(file.filePath())));
        lock.setStaleLockTime(0);
        if (lock.tryLock()) {
            return toPath(file.filePath());
        }
    }
    return {};
}

} // namespace

fs::path windowDataFolder() {
    const fs::path data = platform::userDataFolder();
    return (data.empty() ? toPath(QDir::homePath()) / ".local/share" : data) / "Tessera/Tessera";
}

Recovery::Recovery(Document& document)
    : document_(document),
      copy_(toPath(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".tessera"))),
      lock_(lockOf(copy_)) {
    delay_.setSingleShot(true);
    delay_.setInterval(500);
    connect(&delay_, &QTimer::timeout, this, &Recovery::keepCopy);
    connect(&document, &Document::changed, this, [this] {
        if (!delay_.isActive() && (document_.isModified() || lock_.isLocked())) {
            delay_.start();
        }
    });
}

Recovery::~Recovery() {
    writer_.reset();
    removeCopy(copy_);
}

bool Recovery::isPossible() {
    return !abandonedCopy().empty();
}

void Recovery::recover(const Catalogue& catalogue) {
    const fs::path found = abandonedCopy();
    if (found.empty()) {
        return;
    }
    Project project;
    std::error_code ignored;
    try {
        project = openProject(found, catalogue);
    } catch (const Error&) {
        // Set aside, so that it is neither lost nor tried at every start.
        fs::rename(found, found.string() + ".damaged", ignored);
        throw;
    }
    constexpr Index mostOriginBytes = 1U << 17U;
    const std::string origin =
        exists(originOf(found), ignored) ? InputFile(originOf(found)).read(0, mostOriginBytes) : "";
    lock_.tryLock();
    fs::rename(found, copy_, ignored);
    fs::rename(originOf(found), originOf(copy_), ignored);
    const Index pathEnd = std::min(origin.find('\0'), origin.size());
    document_.resume(project, origin.substr(0, pathEnd), QByteArray::fromStdString(origin.substr(pathEnd)).mid(1));
}

void Recovery::keepCopy() {
    if (!lock_.isLocked() && !(recoveryFolder().mkpath(".") && lock_.tryLock())) {
        emit tried(document_.isModified() ? "Cannot write to \"" + recoveryFolder().path() + "\"." : "");
        return;
    }
    const auto reply = [this](const std::string& failure) {
        replies_.post([this, failure] { emit tried(toQt(failure)); });
    };
    const auto write = [reply, copy = copy_, project = document_.project(),
                        origin = document_.path().string() + '\0' + document_.stamp().toStdString(),
                        modified = document_.isModified()](Context& /*context*/) {
        if (modified) {
            writeAtomically(originOf(copy), {origin});
            writeAtomically(copy, {projectToJson(project, copy.parent_path())});
        } else {
            removeCopy(copy);
        }
        reply({});
    };
    if (writer_) {
        writer_->cancel();
        writer_->enqueue(write, reply);
    }
}

} // namespace tessera::ui
