facet_library(facet-sim-eval facet-sim-engine)
