#pragma once

#include <string>
#include <vector>

// The reference of the command line, made from what --help prints. Each command has its own flags, and those that
// several commands share stand once, at the end.

namespace tessera::test {

struct CommandHelp {
    /// "tessera" stands for the program with no command.
    std::string command;
    std::string text;
};

std::string referenceAsMarkdown(const std::vector<CommandHelp>& helps);
std::string referenceAsManPage(const std::vector<CommandHelp>& helps);

} // namespace tessera::test
