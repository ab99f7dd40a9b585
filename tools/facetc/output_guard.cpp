#include "tools/facetc/output_guard.h"

#include "tools/common/codes.h"
#include "tools/common/same_file.h"

namespace facet::tools {

std::vector<OutputFile> outputsOf(const CompilerCommand &command) {
  return {{"-o", command.output},
          {"-reflect", command.reflection},
          {"-header", command.header},
          {"the Make rule", command.dependencies},
          {"-l", command.log}};
}

bool checkOutputs(const CompilerCommand &command, std::span<const std::string> inputs, Diagnostics &diagnostics) {
  const std::vector<OutputFile> outputs = outputsOf(command);
  const unsigned errorsBefore = diagnostics.errorCount();
  for (size_t i = 0; i < outputs.size(); ++i) {
    const auto &[flag, path] = outputs[i];
    for (const std::string &input : inputs)
      if (isSameFile(input, path))
        diagnostics.error(codes::outputClash, {}, "{} would overwrite the input '{}'", flag, input);
    for (const auto &[otherFlag, other] : std::span(outputs).first(i))
      if (isSameFile(other, path))
        diagnostics.error(codes::outputClash, {}, "{} and {} would both write '{}'", otherFlag, flag, path);
  }
  return diagnostics.errorCount() == errorsBefore;
}

} // namespace facet::tools
