find_package(QCustomPlotQt6 QUIET)
if(NOT QCustomPlotQt6_FOUND)
    # That description for CMake is Debian's own. Other systems have only the library and its header.
    find_library(QCUSTOMPLOT_LIBRARY NAMES qcustomplot-qt6 QCustomPlotQt6 REQUIRED)
    find_path(QCUSTOMPLOT_INCLUDE_DIR qcustomplot.h REQUIRED)
    add_library(QCustomPlotQt6::QCustomPlotQt6 INTERFACE IMPORTED)
    target_include_directories(QCustomPlotQt6::QCustomPlotQt6 INTERFACE "${QCUSTOMPLOT_INCLUDE_DIR}")
    target_link_libraries(QCustomPlotQt6::QCustomPlotQt6 INTERFACE "${QCUSTOMPLOT_LIBRARY}" Qt6::PrintSupport)
endif()

tessera_sources(sources .)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS *.h)
add_library(tessera_ui STATIC ${sources} ${headers})
target_link_libraries(tessera_ui PUBLIC tessera_core Qt6::Widgets PRIVATE Qt6::Svg QCustomPlotQt6::QCustomPlotQt6)
target_precompile_headers(tessera_ui PRIVATE <QtWidgets> <any> <filesystem> <set>)

tessera_batch(tessera_ui drawing plot arrange)
tessera_batch(tessera_ui work COLD work export handout)
tessera_batch(tessera_ui window COLD . compare lessons)
tessera_batch(tessera_ui controls COLD controls docks live)

if(TESSERA_GENERATE)
    # The moc of Qt 6.4 cannot parse libstdc++'s <concepts>, and needs nothing from it.
    set_target_properties(tessera_ui PROPERTIES AUTOMOC ON AUTOMOC_MOC_OPTIONS -D_GLIBCXX_CONCEPTS)
    # The icons, the lessons, the handouts' style and script, and the manual travel inside the program.
    set(patterns resources/*.svg resources/lessons/* resources/handout/* docs/*.md docs/images/*.png)
    list(TRANSFORM patterns PREPEND "${PROJECT_SOURCE_DIR}/")
    file(GLOB embedded CONFIGURE_DEPENDS ${patterns})
    qt_add_resources(tessera_ui resources PREFIX / BASE "${PROJECT_SOURCE_DIR}" FILES ${embedded})
endif()
