// The meshes of a scene.
#pragma once

#include "runtime-sim/pipeline/mesh.h"
#include "runtime-sim/scene/assets.h"

namespace facet::sim {

/// After a reported fault, the result must not be drawn.
Mesh readMesh(const Field &table, const Assets &assets);

/// Adds a stream for the semantic that is the member's key. Returns null, after a report, if it is none.
VertexStream *addStream(const Field &member, const std::vector<Field> &values, std::vector<VertexStream> &streams);

/// Reads a table of one value for each semantic.
std::vector<VertexStream> readConstantAttributes(const Field &table);

/// Reads `fewest` to four numbers, and fills up from (0, 0, 0, 1).
Float4 readVector(const Field &field, size_t fewest, Float4 fallback = defaultLanes);

} // namespace facet::sim
