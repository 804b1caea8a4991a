#include "core/base/Error.h"
#include "core/storage/project/Project.h"
#include "tests/support/Signals.h"

#ifndef TESSERA_CORE_ONLY
#include "app/cli/Arguments.h"
#include "ui/controls/Equation.h"
#endif

// What every preset of every method with a sound must do.

namespace tessera::test {
namespace {

struct Variant {
    std::string method;
    std::string preset;
};

std::vector<Variant> allVariants() {
    std::vector<Variant> variants;
    for (const Method& method : catalogue().methods) {
        for (const Preset& preset : method.presets) {
            if (method.runs.offers<Audible>()) {
                variants.push_back({method.key, preset.key});
            }
        }
    }
    return variants;
}

class Contract : public testing::TestWithParam<Variant> {
protected:
    static const Method& method() { return catalogue().method(GetParam().method); }

    static Sound melody() {
        return inTurn({tone(330, 0.7, usualRateHz, 4), noise(0.3), tone(440, 0.9, usualRateHz, 4)});
    }

    static Trial trialOn(const Sound& target, Index threads = 0) {
        Trial::Sounds sounds{{method().inputs.front().key, {target}}};
        for (const InputRole& role : method().inputs) {
            if (role.required) {
                sounds.try_emplace(role.key, std::vector{inTurn({tone(440, 0.5, usualRateHz, 6), noise(0.2, 2)}),
                                                         tone(330, 0.6, usualRateHz, 3)});
            }
        }
        Settings settings = method().recipe(GetParam().preset).settings;
        for (auto& [key, value] : settings.values) {
            value = key.ends_with("iterations") ? Value(6.0) : value;
        }
        return {GetParam().method, GetParam().preset, sounds, settings, threads};
    }

    static bool same(const Factors& a, const Factors& b) {
        return identical(*a.templates, *b.templates) && identical(*a.activations, *b.activations);
    }
};

} // namespace

TEST_P(Contract, RunHasANumberForEveryAutomaticSetting) {
    const Trial trial = trialOn(melody());
    for (const auto& [key, value] : trial.run().settings().values) {
        EXPECT_NE(value, automaticValue) << key;
    }
}

TEST_P(Contract, StatesAreFiniteAndNonNegativeAndTheResultHasTheTargetsLength) {
    for (const Sound& target : {melody(), silence(0.5), noise(100.0 / usualRateHz), noise(1.0 / usualRateHz)}) {
        Trial trial = trialOn(target);
        for (Index position = 0; position <= trial.run().lastPosition(); ++position) {
            const Factors state = factorsOf(trial.at(position));
            for (const SharedMatrix& matrix : {state.templates, state.activations}) {
                ASSERT_TRUE(matrix->is_finite() && matrix->min() >= 0)
                    << "at " << position << " of " << target.length() << " samples";
            }
            ASSERT_TRUE(std::isfinite(trial.at(position).measures().at(matchedCost)));
        }
        const SharedSound result = trial.end().result();
        EXPECT_TRUE(result->samples.is_finite());
        EXPECT_NEAR(result->seconds(), target.seconds(), 0.51 / result->rateHz);
        EXPECT_TRUE(peakOf(target.samples) > 0 || peakOf(result->samples) == 0);
    }
}

TEST_P(Contract, SeekingInAnyOrderWithNoHistoryEqualsAStraightRun) {
    Trial straight = trialOn(melody());
    const Index count = straight.run().steps().size();
    for (Index position = 0; position < count; ++position) {
        std::ignore = straight.at(position).state();
    }
    Session forgetful(straight.sharedRun(), 0);
    Context context;
    for (const Index position : {count - 1, count / 2, Index{0}, count / 2 + 1, count / 3, count - 1}) {
        EXPECT_TRUE(same(factorsOf(forgetful.at(position % count, context)), factorsOf(straight.at(position % count))))
            << position;
    }
}

TEST_P(Contract, CancellingAndResumingEqualsNotCancelling) {
    Trial straight = trialOn(melody());
    std::atomic<bool> cancelled = false;
    int reports = 0;
    Context context(2, &cancelled, [&](const Progress& /*progress*/) { cancelled = ++reports == 1 || reports == 4; });
    Session session(straight.sharedRun(), 0);
    const Snapshot end = session.at(straight.run().lastPosition(), context);
    int interruptions = 0;
    SharedSound result;
    while (!result) {
        try {
            std::ignore = end.state();
            result = end.result();
        } catch (const Cancelled&) {
            cancelled = false;
            ++interruptions;
        }
    }
    EXPECT_GT(interruptions, 0);
    EXPECT_TRUE(same(factorsOf(end), factorsOf(straight.end())));
    EXPECT_TRUE(identical(result->samples, straight.end().result()->samples));
}

TEST_P(Contract, ResultIgnoresTheThreadCount) {
    Trial one = trialOn(melody(), 1);
    Trial five = trialOn(melody(), 5);
    EXPECT_TRUE(same(factorsOf(one.end()), factorsOf(five.end())));
    EXPECT_TRUE(identical(one.end().result()->samples, five.end().result()->samples));
}

TEST_P(Contract, EveryTrackRendersAndEveryViewIsWhole) {
    Trial trial = trialOn(melody());
    for (const Track& track : trial.run().as<Audible>().tracks()) {
        const SharedSound sound = trial.end().sound(track);
        EXPECT_TRUE(sound->samples.is_finite() && sound->length() > 0) << track.id;
    }
    EXPECT_GT(rootMeanSquare(trial.end().result()->samples), 0.01);
    std::vector<Settings> variants{{}};
    for (const Parameter& option : method().viewOptions) {
        for (const Choice& choice : option.choices) {
            variants.push_back({{{option.key, choice.key}}});
        }
    }
    for (const Settings& options : variants) {
        for (const Snapshot& snapshot : {trial.at(0), trial.end()}) {
            double covered = 0;
            for (const Panel& panel : snapshot.view(method().viewSettings(options))) {
                EXPECT_GT(std::min(panel.x.range.length(), panel.y.range.length()), 0) << panel.id;
                EXPECT_TRUE(!panel.inspectable || trial.run().as<Factorisation>().inspect(snapshot, {panel.id, {0, 0}}))
                    << panel.id;
                EXPECT_FALSE(trial.run().as<Factorisation>().inspect(snapshot, {panel.id, {1U << 30U, 1U << 30U}}));
                covered += panel.area.width * panel.area.height;
            }
            EXPECT_NEAR(covered, 1, 1e-6);
        }
    }
}

TEST_P(Contract, PartsSumToTheResult) {
    Trial trial = trialOn(melody());
    for (const Snapshot& snapshot : {trial.at(0), trial.end()}) {
        Matrix sum(arma::size(snapshot.result()->samples));
        for (Index part = 0; part < trial.run().as<MadeOfParts>().parts().size(); ++part) {
            sum += trial.run().as<MadeOfParts>().renderParts(snapshot, {part}).samples;
        }
        EXPECT_LT(relativeError(sum, snapshot.result()->samples), 1e-4) << snapshot.position();
    }
}

// These two need the window's typesetting and the command line.
#ifndef TESSERA_CORE_ONLY

namespace {

/// Every choice, or some numbers in the range. Fractions have many digits, so that any rounding shows.
std::vector<Value> valuesToTry(const Parameter& parameter, const Value& usual) {
    std::vector<Value> values;
    std::ranges::transform(parameter.choices, std::back_inserter(values), &Choice::key);
    if (values.empty()) {
        const double from = std::holds_alternative<double>(usual)
                                ? std::get<double>(usual)
                                : std::floor(parameter.range.low + parameter.range.length() / 64);
        const double step = parameter.whole ? 1 : parameter.range.length() / 70;
        for (const double number : {from + step, from - step, 2 * from, parameter.range.high, parameter.range.low}) {
            values.emplace_back(std::clamp(number, parameter.range.low, parameter.range.high));
        }
    }
    return values;
}

bool goTogether(const Method& method, const Settings& settings) {
    try {
        method.checkTogether(settings);
        return true;
    } catch (const UsageError&) {
        return false;
    }
}

} // namespace

TEST_P(Contract, EveryStepExplainsItselfInTeXThatWeCanSet) {
    const Trial trial = trialOn(melody());
    for (const Step& step : trial.run().steps()) {
        EXPECT_FALSE(step.caption.title.empty() || step.caption.sentence.empty());
        const ui::Equation equation(QString::fromStdString(step.caption.equation), 16);
        EXPECT_GT(equation.box().glyphs.size(), 2) << step.caption.title;
        for (const ui::Equation::Glyphs& run : equation.box().glyphs) {
            EXPECT_FALSE(run.text == "\\" || run.text == "{") << step.caption.equation;
        }
    }
}

TEST_P(Contract, RecipeSurvivesTheProjectFileAndTheFlags) {
    Project project{method().recipe(GetParam().preset)};
    std::vector<std::string> arguments{GetParam().method, "--preset", GetParam().preset};
    for (const InputRole& role : method().inputs) {
        project.recipe.inputs[role.key] = {{std::filesystem::absolute("/sounds/" + role.key)}};
        arguments.insert(arguments.end(), {"--" + role.key, std::filesystem::absolute("/sounds/" + role.key).string()});
    }
    for (const Parameter& parameter : method().parameters) {
        Value& value = project.recipe.settings.values.at(parameter.key);
        const Value usual = value;
        for (const Value& other : valuesToTry(parameter, usual)) {
            value = other;
            if (other != usual && goTogether(method(), project.recipe.settings)) {
                break;
            }
            value = usual;
        }
        EXPECT_NE(value, usual) << parameter.key;
        arguments.push_back(join("--", parameter.key, "=", parameter.format(value)));
    }
    EXPECT_EQ(projectFromJson(projectToJson(project, "/work"), "/work", catalogue()), project);
    std::ostringstream out;
    EXPECT_EQ(cli::parseArguments(arguments, catalogue(), out).value().appliedTo({method().recipe()}, catalogue()),
              project);
}

#endif

INSTANTIATE_TEST_SUITE_P(Catalogue, Contract, testing::ValuesIn(allVariants()), [](const auto& variant) {
    return QString::fromStdString(variant.param.method + "_" + variant.param.preset).replace('-', '_').toStdString();
});

} // namespace tessera::test
