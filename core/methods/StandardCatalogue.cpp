#include "core/methods/StandardCatalogue.h"

#include "core/base/Sound.h"
#include "core/demo/Bees.h"
#include "core/demo/Drums.h"
#include "core/demo/Hands.h"
#include "core/demo/Matrices.h"
#include "core/demo/Piano.h"
#include "core/demo/Pieces.h"
#include "core/demo/Toy.h"
#include "core/methods/decompose/Decompose.h"
#include "core/methods/factorise/Factorise.h"
#include "core/methods/mosaic/Mosaic.h"
#include "core/methods/retile/Retile.h"
#include "core/methods/vocode/Vocode.h"

namespace tessera {
namespace {

using BuiltInNames = std::map<std::string, std::vector<std::string>>;

Recipe onBuiltIns(Recipe recipe, const BuiltInNames& names, const Settings& settings = {}) {
    for (const auto& [role, ofRole] : names) {
        for (const std::string& name : ofRole) {
            recipe.inputs[role].push_back({.builtIn = name});
        }
    }
    recipe.settings = recipe.settings.overriddenBy(settings);
    return recipe;
}

} // namespace

Catalogue standardCatalogue() {
    const Method mosaic = mosaicMethod();
    const Method decompose = decomposeMethod();
    const Method retile = retileMethod();
    const Method vocode = vocodeMethod();
    const Method factorise = factoriseMethod();
    const Settings toySettings{{{"rate", double{demo::toyRateHz}},
                                {"window", 2.0 * demo::toyHopSamples},
                                {"hop", double{demo::toyHopSamples}},
                                {"repetition", 2.0},
                                {"polyphony", 1.0},
                                {"continuity", 1.0},
                                {"iterations", 5.0}}};
    return {
        .methods = {mosaic, decompose, retile, vocode, factorise},
        .examples =
            {{"demo", "Bees play the Ode to Joy",
              onBuiltIns(mosaic.recipe(), {{"target", {"piano"}}, {"source", {"bees"}}})},
             {"toy", "A toy to check on paper",
              onBuiltIns(mosaic.recipe(), {{"target", {"toy-target"}}, {"source", {"toy-source"}}}, toySettings)},
             {"studio", "The same bees in the studio",
              onBuiltIns(mosaic.recipe("studio"), {{"target", {"piano"}}, {"source", {"bees"}}})},
             {"drums", "A drum loop taken apart", onBuiltIns(decompose.recipe("drums"), {{"target", {"drums"}}})},
             {"notes", "Three notes and their score",
              onBuiltIns(decompose.recipe("notes"), {{"target", {"notes"}}, {"score", {"notes-score"}}})},
             {"hands", "Two hands and their score",
              onBuiltIns(decompose.recipe("score"), {{"target", {"two-hands"}},
                                                     {"score", {"two-hands-score"}},
                                                     {"true-stem", {"left-hand", "right-hand"}}})},
             {"loops", "The loops of a track",
              onBuiltIns(decompose.recipe("loops"), {{"target", {"track"}}, {"template", {"beat", "bass", "tune"}}})},
             {"repeats", "What repeats in a track", onBuiltIns(decompose.recipe("repeats"), {{"target", {"track"}}})},
             {"tiles", "Reeds and bells retile the Ode",
              onBuiltIns(retile.recipe(), {{"target", {"piano"}}, {"source", {"reeds-and-bells"}}})},
             {"vocoder", "A band answers a drum loop",
              onBuiltIns(vocode.recipe(), {{"target", {"drums"}}, {"source", {"track"}}})},
             {"table", "A table to check on paper",
              onBuiltIns(factorise.recipe(), {{"matrix", {"toy-matrix"}}}, {{{"components", 2.0}}})},
             {"faces", "The parts of faces",
              onBuiltIns(factorise.recipe(), {{"matrix", {"pictures"}}}, {{{"components", 6.0}}})},
             {"topics", "The topics of short texts",
              onBuiltIns(factorise.recipe(), {{"matrix", {"texts"}}}, {{{"components", 3.0}}})}},
        .builtInSounds = {{"piano", demo::odeToJoy},
                          {"bees", demo::swarmOfBees},
                          {"toy-target", demo::toyTarget},
                          {"toy-source", demo::toySource},
                          {"drums", demo::drumLoop},
                          {"notes", demo::threeNotes},
                          {"track", demo::trackOfLoops},
                          {"beat", demo::beatLoop},
                          {"bass", demo::bassLoop},
                          {"tune", demo::tuneLoop},
                          {"reeds-and-bells", demo::reedsAndBells},
                          {"kit", demo::drumKit},
                          {"two-hands", demo::twoHands},
                          {"left-hand", demo::leftHand},
                          {"right-hand", demo::rightHand}},
        .builtInScores = {{"drums-score", demo::drumScore()},
                          {"notes-score", demo::threeNotesScore()},
                          {"two-hands-score", demo::twoHandsScore()}},
        .builtInMatrices = {{"toy-matrix", demo::toyMatrix},
                            {"toy-start-w", demo::toyStartOfTemplates},
                            {"toy-start-h", demo::toyStartOfActivations},
                            {"pictures", demo::facesOfParts},
                            {"texts", demo::shortTexts}},
    };
}

} // namespace tessera
