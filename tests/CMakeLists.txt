find_package(GTest REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Gui Test)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Wine starts programs by itself, whereas under qemu a test has to start them through qemu. See support/Emulator.h.
if(NOT WIN32)
    list(TRANSFORM CMAKE_CROSSCOMPILING_EMULATOR REPLACE ".+" "\"\\0\"" OUTPUT_VARIABLE quoted)
    list(JOIN quoted "," emulator)
endif()
add_compile_definitions("TESSERA_EMULATOR=${emulator}")
if(TESSERA_SANITIZERS MATCHES "address|thread")
    add_compile_definitions(TESSERA_SANITIZER_ALLOCATES)
endif()

function(tessera_discover_tests target)
    set(timeout_seconds 300)
    if(emulator)
        set(timeout_seconds 7200)
    elseif(TESSERA_SANITIZERS)
        set(timeout_seconds 1500)
    endif()
    gtest_discover_tests(${target} ${ARGN} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
        PROPERTIES TIMEOUT ${timeout_seconds})
endfunction()

add_subdirectory(platform)

tessera_sources(support_sources support)
tessera_sources(test_sources kernels base dsp nmf run methods piece io compare library audio ui app desktop)
if(TESSERA_CORE_ONLY)
    list(FILTER support_sources EXCLUDE REGEX "/(Clipping|Desktop|Sessions|WindowDriver).cpp")
    list(FILTER test_sources EXCLUDE REGEX "/tests/((ui|app|desktop)/[^/]*|audio/LiveTest.cpp)$")
elseif(WIN32)
    # These start a sound server or an X server of their own.
    list(FILTER test_sources EXCLUDE REGEX "/(LiveTest|ListeningTest|DesktopTest).cpp")
endif()

add_library(tessera_test_support STATIC ${support_sources})
add_executable(tessera_tests ${test_sources})
if(TESSERA_CORE_ONLY)
    target_link_libraries(tessera_test_support PUBLIC tessera_core Qt6::Gui)
    target_compile_definitions(tessera_test_support PUBLIC TESSERA_CORE_ONLY)
    set(qt_header <QtCore>)
    target_sources(tessera_tests PRIVATE CoreMain.cpp)
else()
    target_link_libraries(tessera_test_support PUBLIC tessera_cli)
    target_compile_definitions(tessera_test_support PUBLIC TESSERA_PROGRAM="$<TARGET_FILE:tessera>")
    set(qt_header <QtWidgets>)
    target_sources(tessera_tests PRIVATE main.cpp)
    add_dependencies(tessera_tests tessera)
endif()

target_link_libraries(tessera_test_support PUBLIC Qt6::Test GTest::gmock rapidcheck)
# support/Allocations.cpp counts allocations, frees and locks.
target_link_options(tessera_test_support PUBLIC LINKER:--undefined=__wrap_pthread_mutex_lock
    LINKER:--wrap=pthread_mutex_lock,--wrap=pthread_rwlock_rdlock,--wrap=pthread_rwlock_wrlock)
if(WIN32)
    target_link_options(tessera_test_support PUBLIC LINKER:--wrap=malloc,--wrap=free)
endif()
# It defines functions that the compiler's own headers declare, so no other source may follow it in a batch.
set_source_files_properties(support/Allocations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(tessera_test_support PUBLIC TESSERA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_precompile_headers(tessera_test_support PRIVATE ../core/base/Matrix.h ${qt_header} <QTest> <gmock/gmock.h>)
# Tests spend their time in the libraries under test, and optimising them would double the build's.
target_compile_options(tessera_test_support PUBLIC -O1)

target_link_libraries(tessera_tests PRIVATE tessera_test_support tessera_platform_tests)
target_precompile_headers(tessera_tests REUSE_FROM tessera_test_support)
tessera_discover_tests(tessera_tests)

if(NOT WIN32 AND NOT TESSERA_CORE_ONLY)
    find_package(benchmark REQUIRED)
    pkg_check_modules(OpenBlas REQUIRED IMPORTED_TARGET openblas)
    tessera_sources(sources benchmarks)
    add_executable(tessera_benchmarks EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(tessera_benchmarks PRIVATE tessera_test_support benchmark::benchmark PkgConfig::OpenBlas)
endif()
