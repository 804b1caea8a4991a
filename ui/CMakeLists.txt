find_package(QCustomPlotQt6 REQUIRED)

tessera_sources(sources .)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS *.h)
add_library(tessera_ui STATIC ${sources} ${headers})
set_target_properties(tessera_ui PROPERTIES AUTOMOC ON)
qt_add_resources(tessera_ui resources PREFIX / BASE ../resources FILES ../resources/icons.svg ../resources/tessera.svg)
target_link_libraries(tessera_ui PUBLIC tessera_core Qt6::Widgets PRIVATE Qt6::Svg QCustomPlotQt6::QCustomPlotQt6)
target_precompile_headers(tessera_ui PRIVATE ../core/base/Matrix.h <QtWidgets>)
