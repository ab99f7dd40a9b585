// The faults of a scene, and of the files that it names.
#pragma once

#include "support/diagnostics.h"

namespace facet::sim::codes {

inline constexpr DiagnosticCode sceneSyntax{5600, "a scene that is not valid TOML"};
inline constexpr DiagnosticCode unknownKey{5601, "an unknown key in a scene"};
inline constexpr DiagnosticCode missingKey{5602, "a key that a scene needs is missing"};
inline constexpr DiagnosticCode badSceneValue{5603, "a value of the wrong type, size or range in a scene"};
inline constexpr DiagnosticCode conflictingKeys{5604, "keys of a scene that do not go together"};
inline constexpr DiagnosticCode unknownSceneName{5605, "a name that the scene does not define"};
inline constexpr DiagnosticCode olderFlatRule{5606, "a scene of version 1 whose source compiles otherwise with facetc"};
inline constexpr DiagnosticCode unreadableAsset{5610, "a file that a scene names cannot be read"};
inline constexpr DiagnosticCode badObj{5611, "a faulty OBJ file"};
inline constexpr DiagnosticCode badImage{5612, "a picture that cannot be a texture"};
inline constexpr DiagnosticCode wrongStage{5620, "a program for another stage than the one it is given to"};
inline constexpr DiagnosticCode unknownSceneUniform{5621, "a uniform or sampler that no program has"};
inline constexpr DiagnosticCode wrongSceneUniformSize{5622, "a uniform with the wrong number of values"};
inline constexpr DiagnosticCode unsetUniform{5623, "a uniform that the scene does not set"};

} // namespace facet::sim::codes
