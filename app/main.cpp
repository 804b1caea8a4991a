#include "app/cli/Program.h"
#include "core/methods/StandardCatalogue.h"

#include <iostream>

int main(int count, char** arguments) {
    return tessera::cli::runProgram({arguments + 1, arguments + count}, tessera::standardCatalogue(), std::cout,
                                    std::cerr);
}
