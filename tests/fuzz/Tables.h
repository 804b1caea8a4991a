#pragma once

#include "core/run/Catalogue.h"

namespace tessera::test {

/// A method with one parameter of each kind, and no arithmetic.
inline const Catalogue& tablesOnly() {
    static const Catalogue catalogue{{Method{
        .key = "mosaic",
        .inputs = {{"target"}, {.key = "source", .many = true}},
        .parameters =
            {{.key = "polyphony", .defaultValue = 10.0, .range = {1, 1e6}, .highestWord = "all", .automatic = "any"},
             {.key = "balance", .defaultValue = 0.5, .range = {0, 1}, .whole = false},
             {.key = "normalise", .defaultValue = "off", .choices = offOrOn()},
             {.key = "columns", .defaultValue = "on", .choices = offOrOn(), .takesList = true}},
        .presets = {{"paper"}, {"basic"}},
        .viewOptions = {{.key = "show-mosaic", .defaultValue = "model", .choices = {{"model"}, {"heard"}}}},
        .checkTogether = [](const Settings& /*settings*/) {}}}};
    return catalogue;
}

} // namespace tessera::test
