# The platform's contract. It is compiled once, and linked with each form of the platform that this system can run.
add_executable(tessera_test_child child/main.cpp)
target_link_libraries(tessera_test_child PRIVATE tessera_platform)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tessera_platform_tests OBJECT ${sources})
target_include_directories(tessera_platform_tests PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(tessera_platform_tests PUBLIC GTest::gmock Qt6::Core)
target_compile_definitions(tessera_platform_tests PRIVATE TESSERA_CHILD_PROGRAM="$<TARGET_FILE:tessera_test_child>")
target_compile_options(tessera_platform_tests PUBLIC -O1)
add_dependencies(tessera_platform_tests tessera_test_child)

if(TARGET tessera_platform_posix)
    add_executable(tessera_posix_tests ../support/Sandbox.cpp)
    target_link_libraries(tessera_posix_tests PRIVATE tessera_platform_tests tessera_platform_posix GTest::gmock_main)
    tessera_discover_tests(tessera_posix_tests TEST_PREFIX PlainPosix/)
endif()
