# The generator runs during the build, so a cross build takes that of the host.
find_program(FACET_ANTLR antlr4 REQUIRED NO_CMAKE_FIND_ROOT_PATH)
find_path(FACET_ANTLR_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
# The static runtime, since loading the shared one takes 2 ms of every compile.
find_library(FACET_ANTLR_RUNTIME NAMES libantlr4-runtime.a antlr4-runtime REQUIRED)
# That one is not position-independent, so a shared library takes the other.
find_library(FACET_ANTLR_SHARED_RUNTIME antlr4-runtime REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/CgParser.cpp ${generated}/CgParser.h
  COMMAND ${FACET_ANTLR} -Dlanguage=Cpp -Werror -no-listener -no-visitor -package facet::frontend -o ${generated} Cg.g4
  DEPENDS parse/Cg.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/parse
  COMMENT "Generating the parser from Cg.g4"
  VERBATIM)
set_source_files_properties(${generated}/CgParser.cpp PROPERTIES
  COMPILE_OPTIONS "-w;-fno-char8_t" SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)

facet_library(facet-frontend facet-ir facet-support)
target_sources(facet-frontend PRIVATE ${generated}/CgParser.cpp)
target_include_directories(facet-frontend SYSTEM PRIVATE ${generated} ${FACET_ANTLR_INCLUDE_DIR})
target_link_libraries(facet-frontend PRIVATE
  $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>,${FACET_ANTLR_SHARED_RUNTIME},${FACET_ANTLR_RUNTIME}>)
