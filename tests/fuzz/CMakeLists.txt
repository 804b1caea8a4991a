# Each parser is built from its own sources, since only Clang has libFuzzer. scripts/fuzz configures this folder.
cmake_minimum_required(VERSION 3.25)
project(TesseraFuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(root "${PROJECT_SOURCE_DIR}/../..")
set(parsers
    base/Context base/Error base/Memory base/Text base/ThreadPool io/InputFile io/Json io/JsonField io/Lesson
    io/OutputFile io/Project io/ProjectJson io/ScoreFile io/Table recipe/Parameter recipe/Recipe recipe/ScoreOptions
    run/Catalogue run/ComparisonChoices run/Method io/Base64 io/PresentationJson io/StagedFiles io/ZipReader
    io/ZipWriter io/lessons/Markdown io/lessons/Packing view/Panel view/Pointer view/Presentation)
list(TRANSFORM parsers REPLACE ".+" "${root}/core/\\0.cpp")
add_library(parsers STATIC ${parsers})
set_target_properties(parsers PROPERTIES UNITY_BUILD ON)
target_include_directories(parsers PUBLIC "${root}")
target_compile_definitions(parsers PUBLIC ARMA_DONT_USE_WRAPPER ARMA_DONT_USE_HDF5)
target_compile_options(parsers PUBLIC -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
target_link_options(parsers PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(parsers PUBLIC md4c minizip)
file(GLOB folders "${root}/core/platform/*.cpp" "${root}/core/io/scores/*.cpp")
target_sources(parsers PRIVATE ${folders})

foreach(name Project Score Setting)
    add_executable(fuzz${name} ${name}Fuzzer.cpp)
    target_link_libraries(fuzz${name} PRIVATE parsers)
endforeach()
