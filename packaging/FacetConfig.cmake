# Read by find_package(Facet).
include("${CMAKE_CURRENT_LIST_DIR}/FacetCompilerTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/FacetToolsTargets.cmake" OPTIONAL)
include("${CMAKE_CURRENT_LIST_DIR}/FacetShaders.cmake")
