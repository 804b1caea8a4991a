#include "core/run/Strip.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <algorithm>
#include <set>
#include <sstream>

namespace tessera {
namespace {

constexpr Index mostInStrip = 16;

[[noreturn]] void refuseStrip(const std::string& list) {
    throw UsageError(join("--strip cannot be ", inQuotes(list), ". Give up to ", mostInStrip,
                          " iterations or steps, such as 1,5,10,20 or 4,5R,5P,5C or 5:rules."));
}

std::optional<StripEntry> entryOf(const std::string& word) {
    if (const auto number = parseNumber(word)) {
        return StripEntry{number};
    }
    const std::size_t digits = word.find_first_not_of("0123456789");
    if (digits == std::string::npos) {
        return std::nullopt;
    }
    const std::string step = word.substr(digits + (word[digits] == ':' ? 1 : 0));
    return step.empty() ? std::nullopt : std::optional(StripEntry{parseNumber(word.substr(0, digits)), step});
}

bool isRule(const Step& step) {
    const Operation operation = step.caption.operation;
    return operation == Operation::Repetition || operation == Operation::Polyphony ||
           operation == Operation::Continuity;
}

/// `end` is the last position of the entry's iteration.
std::vector<Index> stepsNamed(const std::string& word, const Steps& steps, Index end) {
    const Range around = iterationAround(steps, end);
    std::vector<Index> rules{std::max<Index>(around.begin, 1) - 1};
    std::vector<Index> all = rules;
    std::vector<std::string> symbols;
    for (Index position = around.begin; position < around.end; ++position) {
        symbols.push_back(steps[position].caption.symbol);
        if (lowerCase(symbols.back()) == lowerCase(word)) {
            return {position};
        }
        if (position > 0) {
            all.push_back(position);
        }
        if (isRule(steps[position])) {
            rules.push_back(position);
        }
    }
    if (lowerCase(word) != "rules") {
        symbols.emplace_back("rules");
        throw UsageError(join("--strip cannot be ", inQuotes(word), " in iteration ", steps[end].iteration, ". Give ",
                              formatAlternatives(symbols), "."));
    }
    return rules.size() > 1 ? rules : all;
}

} // namespace

std::vector<StripEntry> parseStrip(const std::string& list) {
    std::string spaced = list;
    std::ranges::replace(spaced, ',', ' ');
    std::istringstream words(spaced);
    std::vector<StripEntry> strip;
    for (std::string word; words >> word;) {
        const auto entry = entryOf(word);
        if (!entry) {
            refuseStrip(list);
        }
        strip.push_back(*entry);
    }
    if (strip.empty() || strip.size() > mostInStrip) {
        refuseStrip(list);
    }
    return strip;
}

std::vector<NamedPosition> positionsOf(const std::vector<StripEntry>& strip, const Steps& steps, Index onShow) {
    std::vector<NamedPosition> named;
    std::set<Index> openedIterations;
    for (const StripEntry& entry : strip) {
        const Index end = entry.iteration ? requireIteration(steps, *entry.iteration, "--strip")
                                          : iterationAround(steps, onShow).end - 1;
        if (entry.step.empty()) {
            named.push_back({{}, end});
            continue;
        }
        openedIterations.insert(end);
        for (const Index position : stepsNamed(entry.step, steps, end)) {
            const Caption& caption = steps[position].caption;
            const bool isInside = position > 0 && iterationAround(steps, end).contains(position);
            named.push_back({isInside ? join(caption.title, " ", caption.symbol) : "", position});
        }
    }
    if (named.size() > mostInStrip) {
        throw UsageError(join("--strip has ", named.size(), " panels. Give up to ", mostInStrip, "."));
    }
    for (NamedPosition& one : named) {
        const Index iteration = steps[one.position].iteration;
        if (one.name.empty()) {
            one.name = join("Iteration ", iteration);
        } else if (openedIterations.size() > 1) {
            one.name += join(", iteration ", iteration);
        }
    }
    return named;
}

} // namespace tessera
