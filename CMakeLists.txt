cmake_minimum_required(VERSION 3.25)
project(Tessera VERSION 0.1.0 DESCRIPTION "Make audio mosaics and see how they are made" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

option(BUILD_TESTING "Build the tests and the benchmarks" ON)
option(CMAKE_UNITY_BUILD "Compile files in batches, which instantiate Armadillo's and Qt's templates once each" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12 CACHE STRING "How many files make a batch")
option(TESSERA_GENERATE "Run Qt's code generators. Off only for lint, which reads our own code alone." ON)
set(TESSERA_SANITIZERS "" CACHE STRING "What to pass to -fsanitize")

find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
find_package(PkgConfig REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Widgets PrintSupport Svg Test)
find_package(Threads REQUIRED)

# Designated initialisers leave out the fields whose default will do.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Wno-missing-field-initializers)
# Multiplications and additions are fused only where the code says so, which makes vector code and plain loops agree.
add_compile_options(-ffp-contract=off -fno-math-errno)
if(TESSERA_SANITIZERS)
    add_compile_options(-fsanitize=${TESSERA_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${TESSERA_SANITIZERS})
endif()
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # In a batch, GCC takes every source for a header.
    add_compile_options(-Wno-subobject-linkage)
endif()

# Every source file under a folder, for the target that the folder is.
function(tessera_sources variable)
    list(TRANSFORM ARGN APPEND "/*.cpp")
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(resources)
if(TESSERA_SANITIZERS MATCHES fuzzer)
    add_subdirectory(tests/fuzz)
elseif(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
