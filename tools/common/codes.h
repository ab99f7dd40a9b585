// The diagnostics of command lines and of the files that they name.
#pragma once

#include "support/diagnostics.h"

namespace facet::tools::codes {

inline constexpr DiagnosticCode unknownFlag{1, "unknown flag"};
inline constexpr DiagnosticCode badFlagValue{2, "a flag's value is missing or wrong"};
inline constexpr DiagnosticCode badUsage{
    3, "the command line lacks something, or asks for things that do not go together"};
inline constexpr DiagnosticCode refusedFlag{4, "a flag of cgc that Facet does not have"};
inline constexpr DiagnosticCode outputClash{5, "an output would overwrite an input or another output"};
inline constexpr DiagnosticCode badJob{6, "a line of a job file is not a compile"};
inline constexpr DiagnosticCode failedJob{7, "a job of a batch failed"};
inline constexpr DiagnosticCode crashedJob{8, "a job of a batch crashed or was killed"};
inline constexpr DiagnosticCode cannotRead{10, "a file cannot be read"};
inline constexpr DiagnosticCode cannotWrite{11, "a file cannot be written"};
inline constexpr DiagnosticCode exhausted{12, "the system has no more memory or threads to give"};

} // namespace facet::tools::codes
