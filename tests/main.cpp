#include "tests/support/Sandbox.h"
#include "ui/Application.h"

#include <QApplication>
#include <gmock/gmock.h>

int main(int count, char** arguments) {
    testing::InitGoogleMock(&count, arguments);
    const tessera::test::Sandbox sandbox;
    const QApplication application(count, arguments);
    tessera::ui::prepareApplication();
    return RUN_ALL_TESTS();
}
