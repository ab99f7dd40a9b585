install(TARGETS ${FACET_PROGRAMS} libfacet libCg)
install(DIRECTORY tools/libfacet/include/ tools/libCg/include/ TYPE INCLUDE)

if(FACET_INSTALL_CGC)
  # The link is relative, so it leads to facetc only once it is installed.
  install(CODE "file(CREATE_LINK facetc \"${PROJECT_BINARY_DIR}/cgc\" SYMBOLIC)")
  install(FILES ${PROJECT_BINARY_DIR}/cgc TYPE BIN)
endif()
