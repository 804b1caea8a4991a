#include "core/compare/TakesRun.h"

#include "core/base/Sound.h"
#include "core/compare/Differences.h"
#include "core/compare/Lockstep.h"
#include "core/view/Layouts.h"

namespace tessera::compare {
namespace {

std::string inTurn(const std::vector<std::string>& words, const std::string& between) {
    std::string text;
    for (const std::string& word : words) {
        text += join(&word == &words.front() ? "" : between, word);
    }
    return text;
}

class TakesRun : public Lockstep {
public:
    TakesRun(Settings settings, ComparedRuns takes, const std::string& measure)
        : Lockstep(std::move(settings), std::move(takes), measure), differences_(differencesOf(comparedRuns())) {}

    [[nodiscard]] std::string summary() const override { return comparedInWords() + "."; }

    [[nodiscard]] std::string description() const override {
        const ComparedRun& first = comparedRuns().front();
        return join(comparedInWords(), ". ", first.name, ": ",
                    first.method->describeSettings(first.recipe, first.run->settings()));
    }

    [[nodiscard]] std::string table(const Snapshot& snapshot) const override {
        std::vector<std::string> headings{"take"};
        std::vector<std::vector<std::string>> rows;
        for (const std::string& name : names()) {
            rows.push_back({name});
        }
        for (const Difference& difference : differences_) {
            headings.push_back(difference.label);
            for (Index take = 0; take < rows.size(); ++take) {
                rows[take].push_back(difference.values[take]);
            }
        }
        return tableOf(snapshot, headings, rows);
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        std::vector<NamedView> views;
        for (View& own : viewsAt(snapshot, options)) {
            views.push_back({comparedRuns()[views.size()].name, std::move(own)});
        }
        View foot{tablePanel(snapshot)};
        if (!costMeasures().empty()) {
            foot.push_back(curvesPanel(snapshot, {}));
        }
        return inRows(views, std::move(foot));
    }

private:
    [[nodiscard]] std::vector<std::string> names() const {
        std::vector<std::string> all;
        std::ranges::transform(comparedRuns(), std::back_inserter(all), &ComparedRun::name);
        return all;
    }

    [[nodiscard]] std::string comparedInWords() const {
        std::vector<std::string> each;
        for (const Difference& difference : differences_) {
            each.push_back(join(difference.label, " (", inTurn(difference.values, " / "), ")"));
        }
        return join(inTurn(names(), " against "),
                    each.empty() ? ". Their settings are the same" : ". They differ in " + inTurn(each, ", "));
    }

    /// The takes' names in the colours of their curves, above what differs and their costs.
    [[nodiscard]] Panel tablePanel(const Snapshot& snapshot) const {
        constexpr Index mostRows = 6;
        const Index room = mostRows - costMeasures().size();
        std::vector<TableLine> lines;
        for (const Difference& difference : differences_) {
            lines.push_back({difference.label, difference.values});
        }
        if (lines.size() > room) {
            lines.resize(room - 1);
            lines.push_back({join("and ", differences_.size() - lines.size(), " more")});
        }
        for (Index costMeasure = 0; costMeasure < costMeasures().size(); ++costMeasure) {
            TableLine line{costMeasures()[costMeasure].formula()};
            for (Index take = 0; take < comparedRuns().size(); ++take) {
                line.cells.push_back(formatSignificant(costOf(take, snapshot, costMeasure)));
            }
            lines.push_back(std::move(line));
        }
        return tessera::tablePanel("table", names(), lines);
    }

    std::vector<Difference> differences_;
};

class AudibleTakesRun : public TakesRun, public Audible {
public:
    using TakesRun::TakesRun;

    /// What the first take starts from, and then each take's mix.
    [[nodiscard]] std::vector<Track> tracks() const override {
        const std::vector<Index> heard = audibleTakes();
        const Track input = soundsOf(heard.front()).tracks().front();
        std::vector<Track> all{{inputId, input.label, input.link}};
        for (const Index take : heard) {
            all.push_back({.id = idOf(take),
                           .label = comparedRuns()[take].name,
                           .link = soundsOf(take).resultTrack().link,
                           .isResult = take == heard.back(),
                           .followsPosition = true,
                           .rivalsResult = true});
        }
        return all;
    }

    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override {
        const std::vector<Index> heard = audibleTakes();
        if (const auto take = std::ranges::find(heard, track, idOf); take != heard.end()) {
            return *snapshotOf(*take, snapshot).mix(comparedRuns()[*take].recipe);
        }
        return *snapshotOf(heard.front(), snapshot).sound(soundsOf(heard.front()).tracks().front());
    }

private:
    static constexpr const char* inputId = "input";

    static std::string idOf(Index take) { return join("take ", take + 1); }

    [[nodiscard]] const Audible& soundsOf(Index take) const { return comparedRuns()[take].run->as<Audible>(); }

    [[nodiscard]] std::vector<Index> audibleTakes() const {
        std::vector<Index> takes;
        for (Index take = 0; take < comparedRuns().size(); ++take) {
            if (comparedRuns()[take].run->facet<Audible>() != nullptr) {
                takes.push_back(take);
            }
        }
        return takes;
    }
};

} // namespace

SharedRun takesRun(Settings settings, ComparedRuns takes, const std::string& measure) {
    if (std::ranges::any_of(takes, [](const ComparedRun& take) { return take.run->facet<Audible>() != nullptr; })) {
        return std::make_shared<const AudibleTakesRun>(std::move(settings), std::move(takes), measure);
    }
    return std::make_shared<const TakesRun>(std::move(settings), std::move(takes), measure);
}

} // namespace tessera::compare
