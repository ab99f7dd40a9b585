# What `cmake --install` copies. No installed file holds the prefix, so the tree can be moved.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Facet)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME Compiler)

install(TARGETS facetc libfacet libCg EXPORT FacetCompilerTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY tools/libfacet/include/ tools/libCg/include/ TYPE INCLUDE)
if(FACET_INSTALL_CGC)
  # The link is relative, so it leads to facetc only once it is installed.
  install(CODE "file(CREATE_LINK facetc \"${PROJECT_BINARY_DIR}/cgc\" SYMBOLIC)")
  install(FILES ${PROJECT_BINARY_DIR}/cgc TYPE BIN)
endif()

# A project for a 32-bit console uses the compiler of its 64-bit host, so the pointer size is not compared.
write_basic_package_version_file(packaging/FacetConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(EXPORT FacetCompilerTargets NAMESPACE Facet:: DESTINATION ${package_dir})
install(FILES packaging/FacetConfig.cmake ${PROJECT_BINARY_DIR}/packaging/FacetConfigVersion.cmake
              cmake/FacetShaders.cmake DESTINATION ${package_dir})

function(facet_install_pkg_config name library description)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
             OUTPUT_VARIABLE pc_to_prefix)
  foreach(folder BINDIR LIBDIR INCLUDEDIR)
    cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_${folder} BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
               OUTPUT_VARIABLE prefix_to_${folder})
  endforeach()
  configure_file(packaging/library.pc.in packaging/${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/packaging/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
facet_install_pkg_config(facet facet "The C interface of the Facet compiler for Cg")
facet_install_pkg_config(facet-cg Cg "The compile and reflection part of the Cg runtime, built on Facet")

set(tools ${FACET_PROGRAMS})
list(REMOVE_ITEM tools facetc)
if(tools)
  install(TARGETS ${tools} EXPORT FacetToolsTargets COMPONENT Tools)
  install(EXPORT FacetToolsTargets NAMESPACE Facet:: DESTINATION ${package_dir} COMPONENT Tools)
endif()

# The default has the project's name with its capital, where packages have theirs without.
if("$CACHE{CMAKE_INSTALL_DOCDIR}" STREQUAL "")
  set(CMAKE_INSTALL_DOCDIR ${CMAKE_INSTALL_DATAROOTDIR}/doc/facet)
endif()
# They lie as in the checkout, so that the links between them hold.
install(FILES README.md LICENSE TYPE DOC COMPONENT Documentation)
install(DIRECTORY docs examples TYPE DOC COMPONENT Documentation)
