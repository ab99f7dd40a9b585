include(CMakeDependentOption)

string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Release is_release)
if(PROJECT_IS_TOP_LEVEL)
  set(is_subproject OFF)
else()
  set(is_subproject ON)
endif()

option(FACET_COMPILER_ONLY "Build only facetc and the C libraries" ${is_subproject})
cmake_dependent_option(FACET_JIT "Give the executor its JIT, which links LLVM's code generator for the host"
                       ${PROJECT_IS_TOP_LEVEL} "NOT FACET_COMPILER_ONLY" OFF)
cmake_dependent_option(FACET_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL} "NOT FACET_COMPILER_ONLY" OFF)
option(FACET_VSCODE "Pack the VS Code extension, which needs npm and fetches its packages" OFF)
option(FACET_INSTALL "Make the rules that install and package Facet" ${PROJECT_IS_TOP_LEVEL})
option(FACET_INSTALL_CGC "Install a link named cgc to facetc" OFF)
option(FACET_WERROR "Treat compiler warnings as errors" OFF)
option(FACET_PCH "Precompile the standard headers" ${is_release})
option(FACET_STATIC "Link facetc with no shared library, where that works" ${is_release})

# The programs for users. Each has a folder of its name in tools/.
set(FACET_PROGRAMS facetc)
if(NOT FACET_COMPILER_ONLY)
  list(APPEND FACET_PROGRAMS facet-as facet-diff facet-lsp facet-opt facet-run)
endif()
