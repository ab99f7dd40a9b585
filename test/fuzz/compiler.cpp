#include "ir/text.h"
#include "ir/verify.h"
#include "microcode/load.h"
#include "microcode/source_profiles.h"
#include "passes/pipeline.h"
#include "support/print_diagnostics.h"
#include "test/fuzz/targets.h"
#include "tools/driver/c_header.h"
#include "tools/driver/compile.h"
#include "tools/driver/json.h"

namespace facet::fuzz {
namespace {

std::string wordAfter(std::string_view text, std::string_view flag, std::string_view otherwise) {
  const size_t at = text.find(flag);
  if (at == std::string_view::npos)
    return std::string(otherwise);
  text.remove_prefix(at + flag.size());
  return std::string(text.substr(0, text.find_first_of(" \n")));
}

} // namespace

void compileSource(std::string_view input) {
  const microcode::Profile *profile = microcode::findProfile(wordAfter(input, "-profile ", "gp4fp"));
  driver::CompileOptions options{.profile = profile ? *profile : *microcode::findProfile("gp4vp")};
  options.frontend.entry = wordAfter(input, "-entry ", "main");
  Bundle files(input);
  SourceManager sources;
  Diagnostics diagnostics;
  const std::optional<driver::CompileResult> result =
      driver::compile(sources.addFile("input.cg", decodeText(files.main())), options, sources, files, diagnostics);
  const std::string report = printDiagnostics(diagnostics, sources);
  require(result.has_value() != diagnostics.hasErrors(), "there must be either a result or an error");
  require(std::ranges::none_of(diagnostics.all(),
                               [](const Diagnostic &each) { return each.message.starts_with("internal"); }),
          report);
  if (!result || !result->program)
    return;
  driver::reflectionJson(*result->program, result->targetNames);
  if (microcode::writesSource(options.profile))
    return;
  driver::cHeader(*result->program, "input");
  const bool readsBack =
      microcode::loadProgram(sources, sources.addFile("listing", result->text), diagnostics).has_value();
  require(readsBack, printDiagnostics(diagnostics, sources));
}

void readIr(std::string_view input) {
  SourceManager sources;
  Diagnostics diagnostics;
  const auto parse = [&](std::string text) {
    const auto size = static_cast<uint32_t>(text.size());
    return ir::parse(sources, {sources.addFile("input.ir", std::move(text)), 0, size}, diagnostics);
  };
  std::optional<ir::Module> module = parse(decodeText(input));
  if (module && ir::verify(*module, diagnostics)) {
    const std::string text = ir::print(*module);
    const std::optional<ir::Module> again = parse(text);
    require(again && ir::print(*again) == text,
            "the text does not read back:\n" + text + printDiagnostics(diagnostics, sources));
    const char *profile = module->stage == Stage::Vertex ? "gp4vp" : module->stage == Stage::Pixel ? "ps_3_0" : "gp4gp";
    passes::Context context{*microcode::findProfile(profile), {}, diagnostics};
    if (passes::runPipeline(*module, context); !diagnostics.hasErrors())
      require(ir::describeFaults(*module).empty(), ir::describeFaults(*module));
  }
  printDiagnostics(diagnostics, sources);
}

} // namespace facet::fuzz
