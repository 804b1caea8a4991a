#include "app/cli/Program.h"
#include "tests/support/Sandbox.h"

#include <QCoreApplication>
#include <gmock/gmock.h>

// The start of the tests in a build of the core alone, which has neither the window nor the command line.

/// Some tests of the core go on to try the command line. They end here, and are reported as skipped.
int tessera::cli::runProgram(const std::vector<std::string>& /*arguments*/, const Catalogue& /*catalogue*/,
                             std::ostream& /*out*/, std::ostream& /*errors*/) {
    const char* reason = "Needs the command line";
    [reason] { GTEST_SKIP() << reason; }();
    // GoogleTest takes this exception for one that has been reported already.
    throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, reason});
}

int main(int count, char** arguments) {
    testing::InitGoogleMock(&count, arguments);
    const tessera::test::Sandbox sandbox;
    const QCoreApplication application(count, arguments);
    return RUN_ALL_TESTS();
}
