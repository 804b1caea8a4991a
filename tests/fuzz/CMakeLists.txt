# The preset fuzz builds these, since only Clang has libFuzzer.
foreach(name Matrix Project Score Setting)
    add_executable(fuzz${name} ${name}Fuzzer.cpp)
    target_link_libraries(fuzz${name} PRIVATE tessera_core)
    target_link_options(fuzz${name} PRIVATE -fsanitize=fuzzer)
endforeach()
