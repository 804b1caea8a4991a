#pragma once

#include "core/methods/mosaic/Material.h"
#include "core/run/Session.h"

namespace tessera::mosaic {

/// A run whose states stand for arrangements. Its tracks, stems and grain list all come from those.
class ArrangedRun : public Run, public Audible, public MadeOfParts, public MadeOfGrains {
public:
    ArrangedRun(Settings resolved, std::vector<std::string> remarks, std::shared_ptr<const Material> material)
        : Run(std::move(resolved), std::move(remarks)), material_(std::move(material)) {}

    [[nodiscard]] std::vector<Track> tracks() const override;
    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override;
    [[nodiscard]] std::vector<TrackStretch> sourceStretchesIn(const std::string& track) const override;

    [[nodiscard]] std::vector<Part> parts() const override;
    [[nodiscard]] Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const override;

    [[nodiscard]] std::vector<ListedGrain> grains(const Snapshot& snapshot) const override;
    [[nodiscard]] SharedArrangement arrangement(const Snapshot& snapshot) const override;

protected:
    [[nodiscard]] const Material& material() const { return *material_; }
    /// Starts from Material::emptyArrangement.
    [[nodiscard]] virtual Arrangement arrange(const Snapshot& snapshot) const = 0;

    /// For MadeOfParts::shares, from the energy that each source gives. Empty when there is only one.
    [[nodiscard]] std::map<SoundPlace, double> sharesOf(const std::vector<double>& energies) const;

private:
    std::shared_ptr<const Material> material_;
};

} // namespace tessera::mosaic
