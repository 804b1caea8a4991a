#include "ui/controls/Equation.h"

#include "ui/controls/TexSymbols.h"

#include <QHash>
#include <QPainter>
#include <algorithm>
#include <optional>
#include <utility>

namespace tessera::ui {
namespace {

constexpr double scriptScale = 0.72;
// A lesson may be a stranger's. These keep the time and the stack that a formula takes small.
constexpr int mostTexLetters = 2000;
constexpr int mostTexDepth = 40;

class TexParser {
public:
    TexParser(QStringView source, double em, Equation::Setting setting)
        : rest_(source), fullEm_(em), inLine_(setting == Equation::Setting::InLine) {}

    MathBox whole() {
        MathBox result;
        while (!rest_.empty()) {
            const Rows rows = table(fullEm_);
            result.append(rows.size() == 1 && rows.front().size() == 1 ? rows.front().front()
                                                                       : mathTable(rows, columnsOf(rows), fullEm_));
            // Whatever is left begins with an end that has no beginning.
            if (!rest_.empty()) {
                result.append(mathGlyphs(takeToken(), fullEm_));
            }
        }
        return result;
    }

private:
    using Rows = std::vector<std::vector<MathBox>>;

    static MathColumns columnsOf(const Rows& lines) {
        return lines.front().size() > 1 ? MathColumns::Meeting : MathColumns::Centred;
    }

    /// After any spaces: a command with its backslash, or one character. It is empty at the end.
    QString nextToken() {
        while (!rest_.empty() && rest_.front().isSpace()) {
            rest_ = rest_.mid(1);
        }
        const auto isInName = [this](qsizetype place) {
            return place < rest_.size() && rest_[place].isLetter() && rest_[place].unicode() < 128;
        };
        qsizetype length = !rest_.empty() && (rest_.front() == '\\' || rest_.front().isHighSurrogate()) ? 2 : 1;
        while (rest_.startsWith('\\') && isInName(length - 1) && isInName(length)) {
            ++length;
        }
        return rest_.left(length).toString();
    }

    QString takeToken() {
        QString token = nextToken();
        rest_ = rest_.mid(token.size());
        return token;
    }

    bool take(const char* token) { return nextToken() == token && !takeToken().isEmpty(); }

    /// An argument that is words, and no formula.
    QString takeWords() {
        if (!take("{")) {
            return takeToken();
        }
        const qsizetype end = rest_.contains('}') ? rest_.indexOf('}') : rest_.size();
        QString words = rest_.left(end).toString().remove('\\');
        rest_ = rest_.mid(std::min(end + 1, rest_.size()));
        return words;
    }

    QChar takeBracket() {
        const QString token = takeToken();
        if (token.startsWith('\\')) {
            return texSymbolNamed(token.mid(1));
        }
        return token.isEmpty() || token == "." ? QChar() : token.front();
    }

    bool isAtEndOfRow() {
        static const QStringList ends{"", "}", "&", "\\\\", "\\right", "\\end"};
        return ends.contains(nextToken());
    }

    /// Up to the end of the group or the cell.
    MathBox row(double em) {
        MathBox result;
        followsTerm_ = false;
        while (!isAtEndOfRow()) {
            result.append(term(em));
        }
        followsTerm_ = true;
        return result;
    }

    Rows table(double em) {
        Rows rows(1);
        for (bool goesOn = true; goesOn;) {
            rows.back().push_back(row(em));
            if (take("\\\\") && (nextToken() == "&" || !isAtEndOfRow())) {
                rows.emplace_back();
            } else {
                goesOn = take("&");
            }
        }
        return rows;
    }

    /// An atom with its scripts or limits.
    MathBox term(double em) {
        static const QStringList withLimits{"\\sum", "\\prod", "\\max", "\\min", "\\argmax", "\\argmin", "\\lim"};
        const QString token = nextToken();
        MathBox base = token == "_" || token == "^" ? MathBox() : atom(em);
        const bool followsTerm = followsTerm_;
        MathBox below;
        MathBox above;
        while (nextToken() == "_" || nextToken() == "^") {
            MathBox& script = takeToken() == "_" ? below : above;
            script = atom(scriptScale * em);
        }
        followsTerm_ = followsTerm;
        if (withLimits.contains(token) && !inLine_ && em >= fullEm_) {
            return mathLimits(base, below, above, em);
        }
        // Beside a tall bracket they move to its corners.
        const QPointF lower(base.width, std::max(0.2 * em, base.descent - 0.1 * em));
        const QPointF upper(base.width, -std::max(0.42 * em, base.ascent - 0.45 * em));
        for (const auto& [script, origin] : {std::pair(&below, lower), std::pair(&above, upper)}) {
            if (script->width > 0) {
                base.place(*script, origin);
            }
        }
        if (withLimits.contains(token) || (isTexFunction(token.mid(1)) && nextToken() != "(")) {
            base.width += 0.17 * em;
        }
        return base;
    }

    MathBox atom(double em) {
        if (isAtEndOfRow()) {
            return {};
        }
        const QString token = takeToken();
        if (depth_ == mostTexDepth) {
            return mathGlyphs(token, em);
        }
        ++depth_;
        MathBox result;
        if (token == "{") {
            result = row(em);
            take("}");
        } else {
            result = token.startsWith('\\') ? command(token.mid(1), em) : character(token, em);
        }
        --depth_;
        return result;
    }

    MathBox character(QString text, double em) {
        text.replace('-', u'−').replace('*', u'∗').replace('\'', u'′').replace('~', ' ');
        const QChar sign = text.front();
        const bool isScript = em < 0.9 * fullEm_ * (inLine_ ? 0.85 : 1);
        const bool spaced = !isScript && (isRelation(sign) || (isBinaryOperator(sign) && followsTerm_));
        followsTerm_ = !isRelation(sign) && !isBinaryOperator(sign) && !QStringView(u"([{,").contains(sign);
        const bool isVariable = sign.isLetter() && (sign.unicode() < 128 || sign.isLower());
        MathBox box = mathGlyphs(sign == ',' && !isScript ? ", " : text, em, {face_.italic && isVariable, face_.bold},
                                 spaced ? 0.24 : 0.015);
        // An italic capital leans out of its place, into whatever follows.
        box.width += face_.italic && isVariable && sign.isUpper() ? 0.05 * em : 0;
        return box;
    }

    MathBox command(const QString& name, double em) {
        static const QHash<QString, double> spaces{{",", 0.17},   {":", 0.22},  {";", 0.28}, {" ", 0.28},
                                                   {"quad", 1},   {"qquad", 2}, {"!", 0},    {"displaystyle", 0},
                                                   {"limits", 0}, {"big", 0},   {"Big", 0},  {"bigl", 0},
                                                   {"bigr", 0},   {"Bigl", 0},  {"Bigr", 0}};
        if (spaces.contains(name)) {
            return {spaces[name] * em};
        }
        if (name == "sum" || name == "prod") {
            MathBox sign;
            sign.place(mathGlyphs(texSymbolNamed(name), inLine_ || em < fullEm_ ? em : 1.25 * em), {0, 0.04 * em});
            return sign;
        }
        if (const QChar symbol = texSymbolNamed(name); !symbol.isNull()) {
            return character(symbol, em);
        }
        std::optional<MathBox> box = lettered(name, em);
        if (!box) {
            box = constructed(name, em);
        }
        followsTerm_ = true;
        return box ? *box : mathGlyphs(isTexFunction(name) ? name : '\\' + name + ' ', em, {}, 0.06);
    }

    /// The commands that choose a face.
    std::optional<MathBox> lettered(const QString& name, double em) {
        static const QHash<QString, MathFace> ofWords{
            {"text", {}}, {"textrm", {}}, {"operatorname", {}}, {"textit", {true}}, {"textbf", {false, true}}};
        static const QHash<QString, MathFace> ofFormulas{{"mathrm", {}},
                                                         {"mathsf", {}},
                                                         {"mathit", {true}},
                                                         {"mathcal", {true}},
                                                         {"bm", {true, true}},
                                                         {"mathbf", {false, true}},
                                                         {"boldsymbol", {true, true}}};
        if (ofWords.contains(name)) {
            return mathGlyphs(takeWords(), em, ofWords[name]);
        }
        if (name == "mathbb") {
            return mathGlyphs(takeWords().replace('R', u'ℝ').replace('N', u'ℕ').replace('Z', u'ℤ').replace('C', u'ℂ'),
                              em);
        }
        if (!ofFormulas.contains(name)) {
            return std::nullopt;
        }
        const MathFace outer = std::exchange(face_, ofFormulas[name]);
        MathBox box = atom(em);
        face_ = outer;
        return box;
    }

    /// The commands that put parts together.
    std::optional<MathBox> constructed(const QString& name, double em) {
        static const QHash<QString, MathAccent> accents{{"hat", MathAccent::Hat},     {"widehat", MathAccent::Hat},
                                                        {"tilde", MathAccent::Tilde}, {"widetilde", MathAccent::Tilde},
                                                        {"bar", MathAccent::Bar},     {"overline", MathAccent::Bar},
                                                        {"vec", MathAccent::Arrow}};
        if (accents.contains(name)) {
            return mathAccented(atom(em), accents[name], em);
        }
        if (name == "frac" || name == "dfrac" || name == "tfrac") {
            const double partEm = (inLine_ || name == "tfrac" ? scriptScale : 0.92) * em;
            const MathBox above = atom(partEm);
            return mathFraction(above, atom(partEm), em);
        }
        if (name == "sqrt") {
            return mathRoot(atom(em), em);
        }
        if (name == "left") {
            const QChar opening = takeBracket();
            const MathBox content = row(em);
            return mathFenced(opening, content, take("\\right") ? takeBracket() : QChar(), em);
        }
        if (name == "cases" && take("{")) {
            MathBox box = environment(name, em);
            take("}");
            return box;
        }
        if (name == "begin") {
            MathBox box = environment(takeWords(), em);
            if (take("\\end")) {
                takeWords();
            }
            return box;
        }
        return std::nullopt;
    }

    MathBox environment(const QString& name, double em) {
        static const QHash<QString, std::pair<QChar, QChar>> brackets{
            {"pmatrix", {'(', ')'}}, {"bmatrix", {'[', ']'}}, {"vmatrix", {'|', '|'}}, {"cases", {'{', QChar()}}};
        const Rows rows = table(em);
        const MathColumns ofLines = name == "cases" ? MathColumns::Left : columnsOf(rows);
        const auto [opening, closing] = brackets.value(name);
        return mathFenced(opening, mathTable(rows, name.endsWith("matrix") ? MathColumns::Centred : ofLines, em),
                          closing, em);
    }

    QStringView rest_;
    double fullEm_;
    bool inLine_;
    MathFace face_{.italic = true};
    int depth_ = 0;
    /// A minus after a term subtracts. Elsewhere it is a sign, and has no space around it.
    bool followsTerm_ = false;
};

} // namespace

Equation::Equation(const QString& source, int fontPixels, Setting setting)
    : box_(source.size() > mostTexLetters ? mathGlyphs(source.left(20) + "…", fontPixels)
                                          : TexParser(source, fontPixels, setting).whole()) {}

void Equation::draw(QPainter& painter, QPointF topLeft) const {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(topLeft + QPointF(0, box_.ascent));
    for (const Glyphs& run : box_.glyphs) {
        painter.setFont(run.font);
        painter.drawText(run.baseline, run.text);
    }
    for (const QLineF& bar : box_.bars) {
        painter.drawLine(bar);
    }
    for (const QPainterPath& stroke : box_.strokes) {
        painter.strokePath(stroke, painter.pen());
    }
    painter.restore();
}

} // namespace tessera::ui
