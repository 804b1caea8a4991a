# What a program for Windows carries inside: its manifest, its icon and its version.
enable_language(RC)

foreach(pixels 16 32 48 256)
    execute_process(COMMAND rsvg-convert --width ${pixels} --output ${pixels}.png "${CMAKE_CURRENT_SOURCE_DIR}/../tessera.svg"
        WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
execute_process(COMMAND icotool --create --output tessera.ico 16.png 32.png 48.png --raw 256.png
    WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" COMMAND_ERROR_IS_FATAL ANY)
configure_file(tessera.rc.in tessera.rc @ONLY)

add_library(tessera_windows_resources OBJECT "${CMAKE_CURRENT_BINARY_DIR}/tessera.rc")
# Every program that uses the command line's library gets them, and a stack as large as Linux gives.
target_sources(tessera_cli INTERFACE $<TARGET_OBJECTS:tessera_windows_resources>)
target_link_options(tessera_cli INTERFACE LINKER:--stack,8388608)
add_dependencies(tessera_cli tessera_windows_resources)
