#include "tests/support/Sandbox.h"

#include <QApplication>
#include <benchmark/benchmark.h>

int main(int count, char** arguments) {
    benchmark::Initialize(&count, arguments);
    benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
    const tessera::test::Sandbox sandbox;
    const QApplication application(count, arguments);
    benchmark::RunSpecifiedBenchmarks();
}
