#include "core/compare/Differences.h"

#include "core/base/Text.h"

namespace tessera::compare {
namespace {

const std::string doesNotApply = "–";

class DifferenceList {
public:
    explicit DifferenceList(const Entrants& entrants) : entrants_(entrants) {}

    /// Adds a difference unless `describe` says the same of all the runs. Returns whether it did.
    template <typename Describe>
    bool note(const std::string& label, const Describe& describe) {
        Difference difference{label};
        std::ranges::transform(entrants_, std::back_inserter(difference.values), describe);
        const bool differs = std::ranges::count(difference.values, difference.values.front()) < std::ssize(entrants_);
        if (differs) {
            found.push_back(std::move(difference));
        }
        return differs;
    }

    /// For what has no short description: equal things get the same letter.
    template <typename Extract>
    void noteByLetter(const std::string& label, const Extract& extract) {
        note(label, [&](const Entrant& entrant) {
            const auto first = std::ranges::find(entrants_, extract(entrant), extract) - entrants_.begin();
            return std::string(1, static_cast<char>('A' + first));
        });
    }

    std::vector<Difference> found;

private:
    const Entrants& entrants_;
};

std::string namesOfInputs(const Recipe& recipe, const std::string& role) {
    std::string names;
    for (const Input& input : recipe.inputsOf(role)) {
        names += join(names.empty() ? "" : " + ", input.name());
    }
    return names.empty() ? doesNotApply : names;
}

/// All of a recipe that the inputs and the settings leave.
Recipe handiworkOf(const Entrant& entrant) {
    Recipe rest = entrant.recipe;
    rest.preset.clear();
    rest.settings = {};
    rest.inputs.clear();
    if (!rest.piece.arranged) {
        rest.piece = {};
    }
    return rest;
}

} // namespace

std::string inWords(const Parameter& parameter, const Value& value) {
    const std::string text = parameter.format(value);
    const auto choice = std::ranges::find(parameter.choices, text, &Choice::key);
    return choice == parameter.choices.end() ? text : choice->label;
}

std::vector<Difference> differencesOf(const Entrants& entrants) {
    DifferenceList list(entrants);
    if (list.note("Method", [](const Entrant& entrant) { return entrant.method->label; })) {
        return list.found;
    }
    const Method& method = *entrants.front().method;
    for (const InputRole& role : method.inputs) {
        if (!list.note(role.label,
                       [&role](const Entrant& entrant) { return namesOfInputs(entrant.recipe, role.key); })) {
            list.noteByLetter(role.label + " as edited",
                              [&role](const Entrant& entrant) { return entrant.recipe.inputsOf(role.key); });
        }
    }
    for (const Parameter& parameter : method.parameters) {
        const auto matters = [&parameter](const Entrant& entrant) {
            return !parameter.matters || parameter.matters(entrant.recipe.settings);
        };
        const auto given = [&parameter](const Entrant& entrant) {
            return entrant.recipe.settings.values.at(parameter.key);
        };
        // What is automatic in all the runs only follows from something else.
        if (std::ranges::count(entrants, given(entrants.front()), given) < std::ssize(entrants)) {
            list.note(parameter.label, [&](const Entrant& entrant) {
                return matters(entrant) ? inWords(parameter, entrant.run->settings().values.at(parameter.key))
                                        : doesNotApply;
            });
        }
    }
    list.noteByLetter("Work by hand", handiworkOf);
    list.note("Kept at", [](const Entrant& entrant) {
        const Step& step = entrant.run->steps()[entrant.last];
        return entrant.last == entrant.run->lastPosition() ? "the end" : join("iteration ", step.iteration);
    });
    return list.found;
}

} // namespace tessera::compare
