#pragma once

#include <pugixml.hpp>

#include <sstream>
#include <string>
#include <vector>

namespace tessera::daw {

using XmlNode = pugi::xml_node;
using XmlAttributes = std::vector<std::pair<std::string, std::string>>;

/// Returns the new element.
inline XmlNode addElement(XmlNode parent, const char* name, const XmlAttributes& attributes = {}) {
    XmlNode element = parent.append_child(name);
    for (const auto& [key, value] : attributes) {
        element.append_attribute(key.c_str()).set_value(value.c_str());
    }
    return element;
}

inline std::string printXml(const pugi::xml_document& document) {
    std::ostringstream text;
    text << R"(<?xml version="1.0" encoding="UTF-8"?>)" << '\n';
    document.save(text, "  ", pugi::format_default | pugi::format_no_declaration, pugi::encoding_utf8);
    return text.str();
}

} // namespace tessera::daw
