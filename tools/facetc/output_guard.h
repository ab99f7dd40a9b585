#pragma once

#include "tools/facetc/command_line.h"

namespace facet::tools {

struct OutputFile {
  /// What asks for it.
  std::string_view flag;
  std::string path;
};

/// Includes those that are not asked for, whose paths are empty.
std::vector<OutputFile> outputsOf(const CompilerCommand &command);

/// Reports each file that the command would write although it is one of `inputs`, or would write twice.
/// Returns whether there was none. Devices and pipes may be named any number of times.
bool checkOutputs(const CompilerCommand &command, std::span<const std::string> inputs, Diagnostics &diagnostics);

} // namespace facet::tools
