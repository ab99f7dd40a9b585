facet_library(facet-sim-state facet-sim-core)
