find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

tessera_sources(sources support)
add_library(tessera_test_support STATIC ${sources})
target_link_libraries(tessera_test_support PUBLIC tessera_cli Qt6::Test GTest::gmock rapidcheck)
# support/Allocations.cpp counts allocations, frees and locks.
target_link_options(tessera_test_support PUBLIC LINKER:--undefined=__wrap_pthread_mutex_lock
    LINKER:--wrap=pthread_mutex_lock,--wrap=pthread_rwlock_rdlock,--wrap=pthread_rwlock_wrlock)
if(WIN32)
    target_link_options(tessera_test_support PUBLIC LINKER:--wrap=malloc,--wrap=free)
endif()
# It defines functions that the compiler's own headers declare, so no other source may follow it in a batch.
set_source_files_properties(support/Allocations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(TESSERA_SANITIZERS MATCHES "address|thread")
    target_compile_definitions(tessera_test_support PUBLIC TESSERA_SANITIZER_ALLOCATES)
endif()
target_compile_definitions(tessera_test_support PUBLIC
    TESSERA_SOURCE_DIR="${PROJECT_SOURCE_DIR}" TESSERA_PROGRAM="$<TARGET_FILE:tessera>")
target_precompile_headers(tessera_test_support PRIVATE ../core/base/Matrix.h <QtWidgets> <QTest> <gmock/gmock.h>)
# Tests spend their time in the libraries under test, and optimising them would double the build's.
target_compile_options(tessera_test_support PUBLIC -O1)

tessera_sources(sources base dsp nmf run methods piece io compare library audio ui app)
if(WIN32)
    # These start a sound server of their own.
    list(FILTER sources EXCLUDE REGEX "/(LiveTest|ListeningTest).cpp")
endif()
add_executable(tessera_tests main.cpp ${sources})
target_link_libraries(tessera_tests PRIVATE tessera_test_support)
target_precompile_headers(tessera_tests REUSE_FROM tessera_test_support)
add_dependencies(tessera_tests tessera)
set(timeout_seconds 300)
if(TESSERA_SANITIZERS)
    set(timeout_seconds 1500)
endif()
gtest_discover_tests(tessera_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES TIMEOUT ${timeout_seconds})

if(NOT WIN32)
    find_package(benchmark REQUIRED)
    pkg_check_modules(OpenBlas REQUIRED IMPORTED_TARGET openblas)
    tessera_sources(sources benchmarks)
    add_executable(tessera_benchmarks ${sources})
    target_link_libraries(tessera_benchmarks PRIVATE tessera_test_support benchmark::benchmark PkgConfig::OpenBlas)
endif()
