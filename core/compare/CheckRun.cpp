#include "core/compare/CheckRun.h"

#include "core/base/Csv.h"
#include "core/base/Error.h"
#include "core/base/Matrix.h"
#include "core/compare/CheckPanels.h"

namespace tessera::compare {
namespace {

std::string allowancesOf(const Verdict& verdict) {
    std::string text;
    for (const std::string& allowance : verdict.allowances) {
        text += join(text.empty() ? "" : ", ", allowance);
    }
    return text;
}

std::string whereItDeparts(const Verdict& verdict) {
    if (!verdict.fault.empty()) {
        return verdict.fault;
    }
    const auto [row, column] = verdict.worst;
    return join(verdict.cellsOff, " of ", formatCount(static_cast<double>(verdict.given->n_elem), "cell"),
                verdict.cellsOff == 1 ? " differs" : " differ", ", most in row ", row + 1, ", column ", column + 1,
                ": ", formatSignificant((*verdict.given)(row, column), 4), " where Tessera has ",
                formatSignificant((*verdict.expected)(row, column), 4), ".");
}

class CheckRun : public Run, public Comparing {
public:
    CheckRun(const Run& run, std::vector<Verdict> verdicts, double tolerancePercent, std::string settingsInWords)
        : Run(run.settings()), verdicts_(std::move(verdicts)),
          settingsInWords_(std::move(settingsInWords)), look_{tolerancePercent, run.facet<Audible>() != nullptr} {
        // The verdicts hold all that is shown, so the steps only mark the way.
        for (const Step& step : run.steps()) {
            steps_.push_back({.stage = step.stage,
                              .iteration = step.iteration,
                              .caption = step.caption,
                              .apply = [](const State& /*nothing*/, Context& /*context*/) { return State(); },
                              .needsNoState = true});
        }
    }

    [[nodiscard]] const Steps& steps() const override { return steps_; }
    [[nodiscard]] Measures measure(const Snapshot& /*snapshot*/) const override { return {}; }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& /*options*/) const override {
        return checkPanels(verdicts_, snapshot, look_);
    }

    [[nodiscard]] std::optional<Index> departure() const override {
        const auto first = std::ranges::find_if(verdicts_, &Verdict::departs);
        return first == verdicts_.end() ? std::nullopt : std::optional(first->answer.step);
    }

    [[nodiscard]] std::string summary() const override {
        const auto first = std::ranges::find_if(verdicts_, &Verdict::departs);
        if (first == verdicts_.end()) {
            return join(verdicts_.size() == 1 ? "The file agrees" : join("All ", verdicts_.size(), " files agree"),
                        " with Tessera to within ", look_.tolerancePercent, "%, allowing for order and scale.");
        }
        return join("The first step that departs is ", stepInWords(first->answer.step), ", in ", labelOf(*first), ". ",
                    whereItDeparts(*first), hintAbout(first));
    }

    [[nodiscard]] std::string description() const override { return join(summary(), " ", settingsInWords_); }

    [[nodiscard]] std::vector<std::string> findings(const Snapshot& /*snapshot*/) const override {
        std::vector<std::string> lines;
        for (const Verdict& verdict : verdicts_) {
            const std::string worst = formatFixed(verdict.worstPercent(), 3);
            lines.push_back(join(labelOf(verdict), verdict.departs() ? " departs. " + whereItDeparts(verdict)
                                                                     : " agrees to " + worst + "%."));
        }
        lines.push_back(summary());
        return lines;
    }

    [[nodiscard]] std::string table(const Snapshot& /*snapshot*/) const override {
        std::string text = csvLine({"file", "factor", "iteration", "step", "agrees", "cells_off", "worst_percent",
                                    "row", "column", "allowed"});
        for (const Verdict& verdict : verdicts_) {
            const Step& step = steps_[verdict.answer.step];
            text += csvLine({verdict.answer.file.filename().string(), letterOf(verdict.answer.factor),
                             join(step.iteration), step.caption.title, verdict.departs() ? "no" : "yes",
                             join(verdict.cellsOff), formatSignificant(verdict.worstPercent()),
                             join(verdict.worst.row + 1), join(verdict.worst.column + 1), allowancesOf(verdict)});
        }
        return text;
    }

private:
    /// The file's name, and what was allowed for.
    static std::string labelOf(const Verdict& verdict) {
        const std::string allowed = allowancesOf(verdict);
        return join(inQuotes(verdict.answer.file.filename().string()), allowed.empty() ? "" : " (" + allowed + ")");
    }

    [[nodiscard]] bool isStart(Index position) const {
        return position == 0 || steps_[position - 1].stage != steps_[position].stage;
    }

    [[nodiscard]] std::string stepInWords(Index position) const {
        const Step& step = steps_[position];
        return isStart(position) ? "the start" : join(inQuotes(step.caption.title), " in iteration ", step.iteration);
    }

    /// The first file that departs only shows that something is wrong by then.
    [[nodiscard]] std::string hintAbout(std::vector<Verdict>::const_iterator first) const {
        if (!first->hint.empty() || !first->fault.empty()) {
            return first->hint.empty() ? "" : " " + first->hint;
        }
        if (first == verdicts_.begin() || isStart(first->answer.step)) {
            return " Did your code start from the W0 and H0 that Tessera exports with its matrices?";
        }
        const Index lastGood = std::prev(first)->answer.step;
        return lastGood + 1 >= first->answer.step
                   ? ""
                   : join(" The last that agrees is ", stepInWords(lastGood), ", so the cause may lie between them.");
    }

    std::vector<Verdict> verdicts_;
    std::string settingsInWords_;
    CheckLook look_;
    Steps steps_;
};

} // namespace

SharedRun checkRun(const SharedRun& run, const CodeCheck& check, std::string settingsInWords, Context& context) {
    if (run->facet<Factorisation>() == nullptr) {
        throw Error("This run has no W and H to check against.");
    }
    return std::make_shared<const CheckRun>(
        *run, judge(answersOf(check, run->steps(), context), run, check.tolerancePercent, context),
        check.tolerancePercent, std::move(settingsInWords));
}

} // namespace tessera::compare
