find_package(CLI11 REQUIRED)

tessera_sources(sources cli)
add_library(tessera_cli STATIC ${sources})
target_link_libraries(tessera_cli PUBLIC tessera_ui PRIVATE CLI11::CLI11)
tessera_batch(tessera_cli cli COLD cli)

add_executable(tessera main.cpp)
target_link_libraries(tessera PRIVATE tessera_cli)

if(WIN32)
    # A program there either always has a console, or never holds up the prompt. So shortcuts get a second one.
    add_executable(tessera-window WIN32 main.cpp)
    target_link_libraries(tessera-window PRIVATE tessera_cli)
    set_target_properties(tessera-window PROPERTIES qt_no_entrypoint ON)
endif()
