#include "core/platform/Process.h"

#include <iostream>
#include <string>
#include <thread>
#include <vector>

// The program that the tests of ChildProcess start. Its first argument says what it does.
int main(int count, char** arguments) {
    tessera::platform::usePlainStreams();
    const std::string task = count > 1 ? arguments[1] : "";
    if (task == "list") {
        for (const std::string& word : std::vector<std::string>(arguments + 2, arguments + count)) {
            std::cout << '[' << word << ']';
        }
    } else if (task == "copy") {
        std::cout << std::cin.rdbuf();
    } else if (task == "linger") {
        std::cout << "here" << std::flush;
        std::this_thread::sleep_for(std::chrono::hours(1));
    } else {
        // Far more than a pipe holds.
        std::cerr << "No such task" << std::string(1U << 20U, '!');
        return 3;
    }
    return 0;
}
