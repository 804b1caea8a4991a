find_package(CLI11 REQUIRED)

tessera_sources(sources cli)
add_library(tessera_cli STATIC ${sources})
target_link_libraries(tessera_cli PUBLIC tessera_ui PRIVATE CLI11::CLI11)
target_precompile_headers(tessera_cli PRIVATE <filesystem> <functional> <variant>)

add_executable(tessera main.cpp)
target_link_libraries(tessera PRIVATE tessera_cli)
