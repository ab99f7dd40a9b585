facet_library(facet-sim-pipeline facet-sim-engine facet-sim-handheld)
# A small triangle passes through most of these files, and the calls between them would take much of its time.
set_target_properties(facet-sim-pipeline PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
