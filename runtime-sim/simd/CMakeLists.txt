facet_library(facet-sim-simd facet-sim-core)
