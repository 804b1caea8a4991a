#pragma once

#include "ui/work/Engine.h"

namespace tessera::ui {

/// What the Arrange workspace has selected, and all that it can do to the piece. Its widgets call this and follow its
/// signals. An edit that cannot be made changes nothing, and says why.
class Arranger : public QObject {
    Q_OBJECT

public:
    explicit Arranger(Engine& engine);

    [[nodiscard]] Engine& engine() const { return engine_; }
    [[nodiscard]] const Recipe& recipe() const { return engine_.document().recipe(); }
    /// The grains on show: the document's, or while it has kept none those of the last result. May be null.
    [[nodiscard]] const SharedKeptGrains& kept() const { return kept_; }
    [[nodiscard]] double pieceSeconds() const { return kept_ ? kept_->seconds() : 0; }
    [[nodiscard]] double playheadSeconds() const;
    void seek(double seconds);

    // The selection.
    [[nodiscard]] const SharedGrain& grain() const { return grain_; }
    /// Null when the whole piece is selected.
    [[nodiscard]] const Section* section() const { return sectionWithId(recipe().piece, section_); }
    void selectGrain(SharedGrain grain);
    /// 0 is the whole piece.
    void selectSection(Index id);
    /// Selects and plays the grain after or before the selected one, or else the playhead.
    void selectNeighbour(int direction);

    // The selected grain.
    [[nodiscard]] bool isLocked(const KeptGrain& grain) const;
    void hearGrain();
    void deleteGrain();
    /// Bans the stretch that it plays from the whole piece.
    void banGrain();
    void setPinned(bool pinned);
    void setAlone(bool alone);
    void setLevel(double levelDb);
    void moveGrain(double bySeconds);

    /// They are found one after the other, best first.
    [[nodiscard]] const std::vector<Alternative>& alternatives() const { return alternatives_; }
    [[nodiscard]] bool isSeekingAlternatives() const { return grain_ && !isLocked(*grain_) && !alternativesComplete_; }
    void hearAlternative(Index number);
    void swapFor(Index number);

    /// Without `sourceSeconds` it pins the start of the file.
    void pinSound(const LoadedFile& file, std::optional<Interval> sourceSeconds, double atSeconds);
    void takeBackRejection(Index number);

    // Sections and the curve.
    void splitAt(double seconds);
    void makeSectionOf(Interval seconds);
    void removeSection(Index id);
    void moveSectionStart(Index id, double seconds);
    void changeSection(Index id, const std::function<void(Section&)>& change, const QString& what);
    void setCurve(std::vector<CurvePoint> curve);
    /// The selected section, or all that is not locked.
    void solveAgain();

    /// Any other edit of the recipe. It keeps the grains first, so that only what the edit calls for changes.
    void edit(const std::function<void(Recipe&)>& change, const QString& what);

signals:
    /// The grains, the recipe or the selection.
    void changed();
    void alternativesChanged();
    void refused(const QString& why);

private:
    enum class Gesture { Single, Continued };

    void follow();
    void seekAlternatives();
    void forgetAlternatives();
    void hear(std::vector<SharedGrain> grains, SharedKeptGrains among);
    /// `change` returns the grain to select. It is not called when `seconds` reach into a locked section.
    void editGrains(const std::vector<Interval>& seconds,
                    const std::function<SharedGrain(Recipe&, KeptGrains&)>& change, const QString& what,
                    Gesture gesture = Gesture::Single);
    void editSelected(const std::function<SharedGrain(KeptGrains&)>& change, const QString& what,
                      Gesture gesture = Gesture::Single);
    void commit(Recipe recipe, const QString& what, Gesture gesture);

    Engine& engine_;
    SharedKeptGrains kept_;
    SharedGrain grain_;
    Index section_ = 0;

    std::vector<Alternative> alternatives_;
    bool alternativesComplete_ = false;
    /// The recipe that the alternatives were sought for.
    Recipe alternativesOf_;
    /// Exists while an alternative is being sought.
    std::shared_ptr<const bool> search_;
};

} // namespace tessera::ui
