#include "core/compare/Differences.h"

#include "core/base/Text.h"

namespace tessera::compare {
namespace {

const std::string doesNotApply = "–";

class DifferenceList {
public:
    explicit DifferenceList(const ComparedRuns& comparedRuns) : comparedRuns_(comparedRuns) {}

    /// Adds a difference unless `describe` says the same of all the runs. Returns whether it did.
    template <typename Describe>
    bool note(const std::string& label, const Describe& describe) {
        Difference difference{label};
        std::ranges::transform(comparedRuns_, std::back_inserter(difference.values), describe);
        const bool differs =
            std::ranges::count(difference.values, difference.values.front()) < std::ssize(comparedRuns_);
        if (differs) {
            found.push_back(std::move(difference));
        }
        return differs;
    }

    /// For what has no short description: equal things get the same letter.
    template <typename Extract>
    void noteByLetter(const std::string& label, const Extract& extract) {
        note(label, [&](const ComparedRun& comparedRun) {
            const auto first = std::ranges::find(comparedRuns_, extract(comparedRun), extract) - comparedRuns_.begin();
            return std::string(1, static_cast<char>('A' + first));
        });
    }

    std::vector<Difference> found;

private:
    const ComparedRuns& comparedRuns_;
};

std::string namesOfInputs(const Recipe& recipe, const std::string& role) {
    std::string names;
    for (const Input& input : recipe.inputsOf(role)) {
        names += join(names.empty() ? "" : " + ", input.name());
    }
    return names.empty() ? doesNotApply : names;
}

/// All of a recipe that the inputs and the settings leave.
Recipe handiworkOf(const ComparedRun& comparedRun) {
    Recipe rest = comparedRun.recipe;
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

std::vector<Difference> differencesOf(const ComparedRuns& comparedRuns) {
    DifferenceList list(comparedRuns);
    if (list.note("Method", [](const ComparedRun& comparedRun) { return comparedRun.method->label; })) {
        return list.found;
    }
    const Method& method = *comparedRuns.front().method;
    for (const InputRole& role : method.inputs) {
        if (!list.note(role.label, [&role](const ComparedRun& comparedRun) {
                return namesOfInputs(comparedRun.recipe, role.key);
            })) {
            list.noteByLetter(role.label + " as edited", [&role](const ComparedRun& comparedRun) {
                return comparedRun.recipe.inputsOf(role.key);
            });
        }
    }
    for (const Parameter& parameter : method.parameters) {
        const auto matters = [&parameter](const ComparedRun& comparedRun) {
            return !parameter.matters || parameter.matters(comparedRun.recipe.settings);
        };
        const auto given = [&parameter](const ComparedRun& comparedRun) {
            return comparedRun.recipe.settings.values.at(parameter.key);
        };
        // What is automatic in all the runs only follows from something else.
        if (std::ranges::count(comparedRuns, given(comparedRuns.front()), given) < std::ssize(comparedRuns)) {
            list.note(parameter.label, [&](const ComparedRun& comparedRun) {
                return matters(comparedRun) ? inWords(parameter, comparedRun.run->settings().values.at(parameter.key))
                                            : doesNotApply;
            });
        }
    }
    list.noteByLetter("Work by hand", handiworkOf);
    list.note("Kept at", [](const ComparedRun& comparedRun) {
        const Step& step = comparedRun.run->steps()[comparedRun.last];
        return comparedRun.last == comparedRun.run->lastPosition() ? "the end" : join("iteration ", step.iteration);
    });
    return list.found;
}

} // namespace tessera::compare
