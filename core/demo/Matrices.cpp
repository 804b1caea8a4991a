#include "core/demo/Matrices.h"

#include "core/base/Matrix.h"
#include "core/base/Random.h"
#include "core/recipe/WordCounter.h"

#include <array>

namespace tessera::demo {

LabelledMatrix toyMatrix() {
    // The bread takes (2, 1, 0, 1) and is baked (1, 2, 0, 3, 1) times. The custard takes (0, 1, 3, 2) and is made
    // (2, 0, 1, 1, 1) times.
    return {.values = share(Matrix{{2, 4, 0, 6, 2}, {3, 2, 1, 4, 2}, {6, 0, 3, 3, 3}, {5, 2, 2, 5, 3}}),
            .rowNames = {"flour", "milk", "eggs", "sugar"},
            .columnNames = {"Mon", "Tue", "Wed", "Thu", "Fri"}};
}

LabelledMatrix toyStartOfTemplates() {
    return {share(Matrix{{2, 1}, {1, 1}, {1, 2}, {1, 1}})};
}

LabelledMatrix toyStartOfActivations() {
    return {share(Matrix(2, 5, arma::fill::ones))};
}

LabelledMatrix facesOfParts() {
    // A digit is the feature that a pixel belongs to.
    constexpr std::array<std::string_view, 16> face{"....11111111....", //
                                                    "...111....111...", //
                                                    "................", //
                                                    "................", //
                                                    "....22....22....", //
                                                    "....22....22....", //
                                                    "33.....44.....33", //
                                                    "33.....44.....33", //
                                                    "33....4444....33", //
                                                    "................", //
                                                    "...5........5...", //
                                                    "....55....55....", //
                                                    "......5555......", //
                                                    "................", //
                                                    ".....666666.....", //
                                                    "......6666......"};
    constexpr Index features = 6;
    constexpr Index side = face.size();
    Matrix images(side * side, 100);
    for (Index image = 0; image < images.n_cols; ++image) {
        Random random(18, image);
        std::array<float, features> greys{};
        for (float& grey : greys) {
            grey = random.unit() < 0.5F ? std::round(255 - 170 * random.unit()) : 0;
        }
        for (Index pixel = 0; pixel < images.n_rows; ++pixel) {
            const char feature = face.at(pixel / side)[pixel % side];
            images(pixel, image) = feature == '.' ? 0 : greys.at(static_cast<Index>(feature - '1'));
        }
    }
    return {.values = share(std::move(images)), .kind = LabelledMatrix::Kind::Images, .imageSize = {side, side}};
}

LabelledMatrix shortTexts() {
    const std::vector<std::pair<std::string, std::string_view>> texts{
        {"hive", "Bees live in a hive with one queen. The bees fill the hive with honey and pollen from flowers."},
        {"swarm",
         "When the hive is full, the queen leaves with a swarm of bees. The swarm looks for flowers and a new hive."},
        {"meadow", "Bees visit flowers for pollen and nectar. In the hive the bees turn the nectar into honey."},
        {"loaf", "Mix flour, water and yeast into a dough. Let the dough rise, and bake the bread in a hot oven."},
        {"rolls", "Knead the dough with more flour. Yeast makes the dough rise, and the oven turns it into bread."},
        {"crust",
         "Bake the bread until the crust is brown. Water in the oven and flour on the dough give bread a crust."},
        {"piano",
         "The piano plays a melody with the right hand and chords with the left. The notes of the melody make a song."},
        {"choir", "A choir sings the song. Each voice has its own notes, and the notes make chords under the melody."},
        {"band", "The band plays the song again. The drums keep the rhythm, the piano plays chords, and a voice sings "
                 "the melody."},
        {"cake", "Bees make honey from flowers. Knead the honey into the dough, and bake the bread in the oven."},
        {"buzz",
         "A swarm of bees sings a melody. The queen keeps the rhythm, and the hive plays the chords of the song."},
        {"baker",
         "The baker sings a song while the dough and the yeast rise. The melody ends when the bread leaves the oven."}};
    WordCounter counter;
    for (const auto& [name, text] : texts) {
        counter.addText(name, text);
    }
    return counter.matrix(counter.differentWords());
}

} // namespace tessera::demo
