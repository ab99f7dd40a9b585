if(FACET_JIT)
  facet_library(facet-sim-jit facet-sim-simd facet-llvm-jit)
  target_compile_definitions(facet-sim-jit INTERFACE FACET_HAS_JIT)
endif()
