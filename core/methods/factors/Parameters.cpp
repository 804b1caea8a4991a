#include "core/methods/factors/Parameters.h"

namespace tessera::factors {

Parameter iterationsParameter() {
    return {.key = "iterations",
            .symbol = "L",
            .label = "Iterations",
            .help = "How many times W and H are updated. More iterations fit better and take longer.",
            .defaultValue = 30.0,
            .range = {1, 5000},
            .sliderEnd = 100};
}

Parameter fixParameter() {
    return {.key = "fix",
            .label = "Keep fixed",
            .help = "A fixed factor stays as it started, and only the other is learned.",
            .group = startGroup,
            .defaultValue = "none",
            .choices = {{"none", "Neither"}, {"templates", "Templates W"}, {"activations", "Activations H"}}};
}

Parameter updateFirstParameter() {
    return {.key = "update-first",
            .label = "Update first",
            .help = "Which factor each iteration updates first.",
            .group = startGroup,
            .defaultValue = "templates",
            .choices = {{"templates", "Templates W"}, {"activations", "Activations H"}}};
}

Schedule scheduleOf(const Settings& settings) {
    return {
        settings.count("iterations"),
        settings.choice<std::optional<Factor>>(
            "fix", {{"none", std::nullopt}, {"templates", Factor::Templates}, {"activations", Factor::Activations}}),
        settings.choice<Factor>("update-first",
                                {{"templates", Factor::Templates}, {"activations", Factor::Activations}})};
}

Parameter costParameter() {
    return {
        .key = "cost",
        .label = "Cost",
        .help = "How the misfit of the model is measured. Euclidean cares most about the large cells, Itakura-Saito "
                "about large and small ones alike, and Kullback-Leibler lies between them.",
        .defaultValue = "kl",
        .choices = {{"euclidean", "Euclidean"}, {"kl", "Kullback-Leibler"}, {"is", "Itakura-Saito"}, {"beta", "Beta"}}};
}

Parameter betaParameter() {
    return {.key = "beta",
            .label = "Beta",
            .help = "The beta of the beta cost: 0 is Itakura-Saito, 1 Kullback-Leibler and 2 Euclidean.",
            .defaultValue = 0.5,
            .range = {0, 2},
            .whole = false,
            .sliderEnd = 2,
            .matters = [](const Settings& settings) { return settings.word("cost") == "beta"; }};
}

double betaOf(const Settings& settings) {
    return settings.choice<double>("cost", {{"euclidean", 2}, {"kl", 1}, {"is", 0}, {"beta", settings.number("beta")}});
}

std::string costLabelOf(double beta) {
    const std::map<double, std::string> named{{2, "Euclid. / ΣV²"}, {1, "KL / ΣV"}, {0, "IS per cell"}};
    return named.contains(beta) ? named.at(beta) : "Dβ / ΣV^β";
}

} // namespace tessera::factors
