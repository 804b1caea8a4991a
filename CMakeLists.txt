cmake_minimum_required(VERSION 3.25)
project(Tessera VERSION 0.2.0 DESCRIPTION "Make audio mosaics and see how they are made" LANGUAGES CXX)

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
set(TESSERA_BATCH_SIZE "" CACHE STRING "How many files make a batch. With none, batches follow the folders.")
option(TESSERA_CORE_ONLY "Leave out the window and the command line, with their tests" OFF)
option(TESSERA_GENERATE "Run Qt's code generators. Off only for lint, which reads our own code alone." ON)
set(TESSERA_SANITIZERS "" CACHE STRING "What to pass to -fsanitize")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Without the first setting, ccache passes over every file that has a precompiled header. The second saves it a run
    # of the preprocessor.
    set(CMAKE_CXX_COMPILER_LAUNCHER
        "${CMAKE_COMMAND}" -E env CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_DEPEND=1 "${CCACHE}")
endif()
find_package(PkgConfig REQUIRED)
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
if(CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND TESSERA_GENERATE)
    # GCC spends a tenth of its time on collecting garbage, unless it may first fill this many kB. Lint is left out,
    # since clang-tidy refuses the flag.
    add_compile_options(--param=ggc-min-heapsize=1000000)
endif()

# Every source file under a folder, for the target that the folder is.
function(tessera_sources variable)
    list(TRANSFORM ARGN APPEND "/*.cpp")
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

# The tests go in batches by number.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
if(TESSERA_BATCH_SIZE)
    set(CMAKE_UNITY_BUILD_BATCH_SIZE ${TESSERA_BATCH_SIZE})
endif()

# Compiles the sources that lie directly in some folders as one batch, so that a new file leaves the other batches in
# ccache. A COLD batch has no inner loops, and compiles a quarter faster. A source in no batch goes alone.
function(tessera_batch target name)
    cmake_parse_arguments(batch COLD "" "" ${ARGN})
    if(NOT TESSERA_BATCH_SIZE)
        list(TRANSFORM batch_UNPARSED_ARGUMENTS APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
        file(GLOB sources ${patterns})
        set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
        set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
        if(batch_COLD)
            set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${name}_cxx.cxx"
                PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
        endif()
    endif()
endfunction()

add_subdirectory(core)
if(NOT TESSERA_CORE_ONLY)
    find_package(Qt6 REQUIRED COMPONENTS Widgets PrintSupport Svg)
    add_subdirectory(ui)
    add_subdirectory(app)
    if(WIN32)
        add_subdirectory(resources/windows)
    else()
        add_subdirectory(resources)
    endif()
endif()
if(TESSERA_SANITIZERS MATCHES fuzzer)
    add_subdirectory(tests/fuzz)
elseif(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
