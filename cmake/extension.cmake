# Packs the VS Code extension as facet-cg.vsix. npm works in a copy, so that the source tree stays as it is.
find_program(FACET_NPM npm REQUIRED NO_CMAKE_FIND_ROOT_PATH)

set(source ${PROJECT_SOURCE_DIR}/tools/vscode)
set(copy ${PROJECT_BINARY_DIR}/extension)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${source}/*.json ${source}/README.md ${source}/pack.sh
     ${source}/.npmrc ${source}/.vscodeignore ${source}/src/* ${source}/syntaxes/*)
set(copies "")
foreach(file LICENSE ${files})
  configure_file(${file} ${copy}/${file} COPYONLY)
  list(APPEND copies ${copy}/${file})
endforeach()

add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/facet-cg.vsix
  COMMAND ${FACET_NPM} ci
  COMMAND ${FACET_NPM} run package
  COMMAND ${CMAKE_COMMAND} -E copy ${copy}/build/facet-cg.vsix ${PROJECT_BINARY_DIR}
  DEPENDS ${copies}
  WORKING_DIRECTORY ${copy}/tools/vscode
  COMMENT "Packing the VS Code extension"
  VERBATIM)
add_custom_target(facet-vscode ALL DEPENDS ${PROJECT_BINARY_DIR}/facet-cg.vsix)
if(FACET_INSTALL)
  install(FILES ${PROJECT_BINARY_DIR}/facet-cg.vsix DESTINATION ${CMAKE_INSTALL_DATADIR}/facet COMPONENT Tools)
endif()
