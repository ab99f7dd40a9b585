facet_library(facet-sim-engine facet-sim-kernel $<TARGET_NAME_IF_EXISTS:facet-sim-jit>)
