#pragma once

#include "core/run/Method.h"

namespace tessera {

/// A recipe on built-in sounds.
struct Example {
    /// The name of its project file.
    std::string key;
    std::string label;
    Recipe recipe;
};

/// All that the program can do. The window and the command line are handed one, and name nothing in it.
struct Catalogue {
    std::vector<Method> methods;
    /// The first is the demo.
    std::vector<Example> examples;
    std::map<std::string, std::function<Sound()>> builtInSounds;
    std::map<std::string, Score> builtInScores;
    std::map<std::string, std::function<LabelledMatrix()>> builtInMatrices;

    /// Throws an Error when there is no such method.
    [[nodiscard]] const Method& method(const std::string& key) const;
    /// The first example of a method. Every method has one.
    [[nodiscard]] const Example& exampleOf(const std::string& methodKey) const;
};

} // namespace tessera
