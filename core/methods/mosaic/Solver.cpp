#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

Arithmetic arithmeticOf(const Solver& solver) {
    const auto start = [&solver](const State& /*nothing*/, Context& context) { return solver.start(context); };
    const auto constraining = [](const Constraints& rule) {
        return ruleOn<Activations>(
            [rule](const Activations& state, Context& context) { return state.constrained(rule, context); });
    };
    const auto updatingAfter = [&solver](const Constraints& rules) {
        return ruleOn<Activations>([&solver, rules](const Activations& state, Context& context) {
            return solver.update(state, rules, context);
        });
    };
    return {solver.startCaption(), start, solver.rules(), solver.templates()->n_cols, constraining, updatingAfter};
}

} // namespace tessera::mosaic
