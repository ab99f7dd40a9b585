#include "microcode/binary.h"
#include "microcode/dxbc/checksum.h"
#include "microcode/listing.h"
#include "microcode/load.h"
#include "microcode/raster/listing.h"
#include "runtime-sim/core/executable.h"
#include "runtime-sim/core/uniforms.h"
#include "runtime-sim/eval/procedural_textures.h"
#include "runtime-sim/eval/run.h"
#include "support/bytecode_file.h"
#include "support/print_diagnostics.h"
#include "test/fuzz/targets.h"

#include <algorithm>

namespace facet::fuzz {
namespace {

void requireReadable(std::string bytes, SourceManager &sources) {
  Diagnostics diagnostics;
  const bool isValid =
      microcode::loadProgram(sources, sources.addFile("output", std::move(bytes)), diagnostics).has_value();
  require(isValid, "what was written does not read back:\n" + printDiagnostics(diagnostics, sources));
}

void execute(const microcode::Program &program) {
  sim::ConstantBank constants = sim::initialConstants(program);
  for (const microcode::Parameter &parameter :
       std::span(program.parameters).first(std::min<size_t>(program.parameters.size(), 32)))
    sim::setUniform(program, parameter.name, std::vector<double>(sim::shapeOf(parameter.typeName).size(), 2),
                    constants);
  sim::ProceduralTextures textures;
  textures.units[0] = {};
  sim::runProgram(program, constants, std::vector<sim::VaryingValues>(sim::inputsPerRun(program)), {&textures, 500});
}

} // namespace

void readProgram(std::string_view input) {
  SourceManager sources;
  Diagnostics diagnostics;
  const std::optional<microcode::Program> program =
      microcode::loadProgram(sources, sources.addFile("input", decodeUnlessBytecode(input)), diagnostics);
  require(program.has_value() != diagnostics.hasErrors(), "there must be either a program or an error");
  if (program) {
    requireReadable(microcode::printListing(*program), sources);
    if (microcode::hasBytecode(program->profile))
      if (std::optional<std::string> bytes = microcode::writeBytecode(*program, diagnostics))
        requireReadable(std::move(*bytes), sources);
    execute(sim::toExecutable(*program));
  }
  printDiagnostics(diagnostics, sources);
}

void readDxbc(std::string_view input) {
  constexpr size_t checksumAt = 4, checksumEnd = 20;
  std::string bytes(input);
  if (bytes.size() >= checksumEnd) {
    const microcode::dxbc::Checksum checksum = microcode::dxbc::checksumOf(input.substr(checksumEnd));
    for (size_t i = 0; i < checksumEnd - checksumAt; ++i)
      bytes[checksumAt + i] = static_cast<char>(checksum[i / 4] >> i % 4 * 8);
  }
  readProgram(bytes);
}

void readRasterProgram(std::string_view input) {
  SourceManager sources;
  Diagnostics diagnostics;
  if (const auto program = microcode::raster::load(sources, sources.addFile("input", decodeText(input)), diagnostics)) {
    const FileId printed = sources.addFile("output", microcode::raster::print(*program));
    require(microcode::raster::load(sources, printed, diagnostics).has_value(), "the text does not read back");
  }
  printDiagnostics(diagnostics, sources);
}

} // namespace facet::fuzz
