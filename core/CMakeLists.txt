find_path(ARMADILLO_INCLUDE_DIR armadillo REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(GIF REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(MINIZIP_LIBRARY minizip REQUIRED)
pkg_check_modules(Highway REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(CoreLibraries REQUIRED IMPORTED_TARGET fftw3f libmpg123 libpng libturbojpeg md4c portaudio-2.0 pugixml rtmidi rubberband sndfile soxr)
# Only its headers are needed. The library is loaded for the first file that calls for it.
pkg_check_modules(Libav REQUIRED libavformat>=59.27 libavcodec libavutil)

add_subdirectory(platform)

# Highway compiles each of these files once for every instruction set, so they share no precompiled header.
tessera_sources(sources kernels)
add_library(tessera_kernels STATIC ${sources})
target_include_directories(tessera_kernels PUBLIC "${PROJECT_SOURCE_DIR}")
set_target_properties(tessera_kernels PROPERTIES UNITY_BUILD OFF)
if(TESSERA_SANITIZERS)
    # The product is a hundred times slower unless its sums stay in registers. It starts no threads of its own.
    set_source_files_properties(kernels/Products.cpp PROPERTIES COMPILE_OPTIONS
        "-O2;-fno-sanitize=thread;$<$<NOT:$<STREQUAL:${TESSERA_SANITIZERS},thread>>:-fno-sanitize-address-use-after-scope>")
endif()
target_link_libraries(tessera_kernels PUBLIC PkgConfig::Highway)

tessera_sources(sources base dsp nmf recipe view library arrangement run piece methods storage compare audio demo)
add_library(tessera_core STATIC ${sources})
target_include_directories(tessera_core SYSTEM PUBLIC "${ARMADILLO_INCLUDE_DIR}")
set_source_files_properties(storage/codecs/Libav.cpp storage/codecs/LibavFunctions.cpp PROPERTIES
    INCLUDE_DIRECTORIES "${Libav_INCLUDE_DIRS}")
# Armadillo is used as headers alone. A BLAS would cost start-up time, and its bits change with its thread count.
target_compile_definitions(tessera_core PUBLIC
    ARMA_DONT_USE_WRAPPER ARMA_DONT_USE_BLAS ARMA_DONT_USE_LAPACK ARMA_DONT_USE_ARPACK ARMA_DONT_USE_SUPERLU
    ARMA_DONT_USE_HDF5 ARMA_DONT_USE_OPENMP ARMA_DONT_PRINT_EXCEPTIONS $<$<CONFIG:Release>:ARMA_NO_DEBUG>
    TESSERA_VERSION="${PROJECT_VERSION}")
target_link_libraries(tessera_core
    PUBLIC tessera_platform tessera_kernels nlohmann_json::nlohmann_json
    PRIVATE Eigen3::Eigen PkgConfig::CoreLibraries GIF::GIF "${MINIZIP_LIBRARY}")
target_precompile_headers(tessera_core PRIVATE base/Matrix.h <filesystem> <functional> <variant>)

tessera_batch(tessera_core signals base dsp library arrangement piece)
tessera_batch(tessera_core nmf nmf view)
tessera_batch(tessera_core audio audio demo)
tessera_batch(tessera_core factorise methods methods/factors methods/factorise)
tessera_batch(tessera_core decompose methods/decompose methods/retile)
tessera_batch(tessera_core mosaic methods/mosaic)
tessera_batch(tessera_core grains methods/mosaic/grains)
tessera_batch(tessera_core hits methods/mosaic/hits)
tessera_batch(tessera_core live methods/mosaic/live methods/vocode)
tessera_batch(tessera_core library storage/files storage/codecs storage/library)
tessera_batch(tessera_core formats storage/formats storage/formats/matrices storage/formats/scores)
tessera_batch(tessera_core export storage/export storage/export/daw)
tessera_batch(tessera_core project COLD storage/project storage/lessons)
tessera_batch(tessera_core run COLD recipe run compare)
