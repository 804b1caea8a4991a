#include "core/base/Csv.h"

#include "core/base/Text.h"

namespace tessera {

std::string quotedIfNeeded(const std::string& field) {
    if (field.find_first_of(",;|#\"\t\r\n") == std::string::npos) {
        return field;
    }
    std::string escaped;
    for (const char letter : field) {
        escaped.append(letter == '"' ? 2 : 1, letter);
    }
    return join("\"", escaped, "\"");
}

std::string csvLine(const std::vector<std::string>& fields) {
    std::string line;
    for (const std::string& field : fields) {
        const bool looksLikeFormula = field.find_first_of("=+-@\t\r") == 0 && !parseNumber(field);
        line += join(&field == &fields.front() ? "" : ",", quotedIfNeeded(looksLikeFormula ? "'" + field : field));
    }
    return line + "\r\n";
}

} // namespace tessera
