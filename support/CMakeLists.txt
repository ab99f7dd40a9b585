facet_library(facet-support facet-llvm-support facet-fmt)

if(FACET_COMPILER_ONLY)
  # Only scenes and the language server's settings are TOML.
  set_source_files_properties(toml.cpp PROPERTIES HEADER_FILE_ONLY ON)
else()
  # toml++ is compiled in: its shared library would bring a second C++ runtime.
  find_path(FACET_TOML_INCLUDE toml++/toml.h REQUIRED)
  target_include_directories(facet-support SYSTEM PRIVATE ${FACET_TOML_INCLUDE})
endif()
