#include "tests/support/Sandbox.h"

#include <QApplication>
#include <gmock/gmock.h>

int main(int count, char** arguments) {
    testing::InitGoogleMock(&count, arguments);
    const tessera::test::Sandbox sandbox;
    const QApplication application(count, arguments);
    return RUN_ALL_TESTS();
}
