# What `cpack` makes.
set(CPACK_GENERATOR TGZ)
find_program(FACET_DPKG_SHLIBDEPS dpkg-shlibdeps)
# That program knows only the libraries of the machine that it runs on.
if(FACET_DPKG_SHLIBDEPS AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_NAME facet)
set(CPACK_PACKAGE_CONTACT "The Facet authors" CACHE STRING "The maintainer that packages name")
set(CPACK_PACKAGE_DESCRIPTION
    "Facet compiles vertex, primitive and pixel programs in the Cg shading language\n\
to OpenGL and Direct3D micro-code, GLSL and HLSL. It takes the flags of cgc.")
string(TOLOWER facet-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR} CPACK_PACKAGE_FILE_NAME)
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/packaging/debian_layout.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# NVIDIA's packages have a Cg/cg.h, a libCg.so and a cgc too.
set(CPACK_DEBIAN_PACKAGE_CONFLICTS "libcg, nvidia-cg-dev, nvidia-cg-toolkit")
include(CPack)
