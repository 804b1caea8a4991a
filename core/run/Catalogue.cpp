#include "core/run/Catalogue.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

namespace tessera {

const Method& Catalogue::method(const std::string& key) const {
    const auto found = std::ranges::find(methods, key, &Method::key);
    if (found == methods.end()) {
        throw Error(join("This version of Tessera has no method ", inQuotes(key), "."));
    }
    return *found;
}

const Example& Catalogue::exampleOf(const std::string& methodKey) const {
    return *std::ranges::find(examples, methodKey, [](const Example& example) { return example.recipe.method; });
}

} // namespace tessera
