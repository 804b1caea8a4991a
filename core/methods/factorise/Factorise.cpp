#include "core/methods/factorise/Factorise.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/factorise/FactoriseRun.h"
#include "core/methods/factorise/Layout.h"
#include "core/methods/factors/Parameters.h"
#include "core/methods/factors/Starts.h"

namespace tessera {
namespace {

std::vector<Parameter> factoriseParameters() {
    Parameter seed = seedParameter();
    seed.group = factors::startGroup;
    return {{.key = "components",
             .label = "Components",
             .help = "How many parts to find, which is the rank of WH. A file for the start brings its own number.",
             .defaultValue = 4.0,
             .range = {1, 256},
             .sliderEnd = 16},
            withDefault(factors::iterationsParameter(), 50.0),
            factors::costParameter(),
            factors::betaParameter(),
            factors::startParameter(),
            seed,
            factors::fixParameter(),
            factors::updateFirstParameter(),
            {.key = "sparsity",
             .label = "Sparsity",
             .help = "A penalty on the activations. A higher one leaves fewer of them, and fits worse.",
             .group = "Weights",
             .defaultValue = 0.0,
             .range = {0, 1e9},
             .whole = false},
            {.key = "labels",
             .label = "Labels",
             .help = "Whether a table has names for its rows, its columns or both. With detect, a first row or column "
                     "of words is taken for names.",
             .group = "Tables",
             .defaultValue = "detect",
             .choices = {{"detect", "Detect"},
                         {"none", "Neither"},
                         {"rows", "First column"},
                         {"columns", "First row"},
                         {"both", "Both"}}},
            {.key = "transpose",
             .label = "Transpose",
             .help = "Tessera takes each column for one example. Turn this on for a table that has one in each row.",
             .group = "Tables",
             .defaultValue = "off",
             .choices = offOrOn()},
            {.key = "common-words",
             .label = "Common words",
             .help = R"(Whether to leave out common English words such as "the" and "of". )"
                     "They are in every text, and would lead every topic.",
             .group = "Texts",
             .defaultValue = "drop",
             .choices = {{"drop", "Leave out"}, {"keep", "Keep"}}},
            {.key = "weighting",
             .label = "Weighting",
             .help = "TF-IDF makes a word count for less the more texts it is in, which helps in any language.",
             .group = "Texts",
             .defaultValue = "counts",
             .choices = {{"counts", "Counts"}, {"tf-idf", "TF-IDF"}}}};
}

std::optional<TableLabels> chosenLabels(const Settings& settings) {
    return settings.choice<std::optional<TableLabels>>("labels", {{"detect", std::nullopt},
                                                                  {"none", TableLabels{false, false}},
                                                                  {"rows", TableLabels{true, false}},
                                                                  {"columns", TableLabels{false, true}},
                                                                  {"both", TableLabels{true, true}}});
}

} // namespace

Method factoriseMethod() {
    std::vector<InputRole> inputs{{.key = "matrix",
                                   .label = "Matrix",
                                   .help = "a table as CSV or NPY, an image, or a folder of images or of texts",
                                   .kind = InputKind::Numbers,
                                   .labelsOf = chosenLabels}};
    std::ranges::move(factors::startRoles(), std::back_inserter(inputs));
    return {.key = "factorise",
            .label = "Any matrix",
            .summary = "Find the parts of a table, of images or of texts",
            .inputs = inputs,
            .parameters = factoriseParameters(),
            .presets = {{"nmf", "Plain NMF", {}}},
            .viewOptions = factorise::viewOptions(),
            .checkTogether = [](const Settings& /*any go together*/) {},
            .runs = factorise::runFactory()};
}

} // namespace tessera
