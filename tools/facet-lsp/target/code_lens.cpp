// A line above each entry that says how much of the machine it takes.
#include "microcode/usage.h"
#include "tools/facet-lsp/handlers.h"
#include "tools/facet-lsp/target/background_compiler.h"

namespace facet::lsp {
namespace {

using microcode::RegisterFile;

std::string share(unsigned used, unsigned limit, std::string_view resource) {
  return limit == 0 ? fmt::format(" · {} {}", used, resource) : fmt::format(" · {}/{} {}", used, limit, resource);
}

std::string describeCosts(const microcode::Program &program) {
  const microcode::Limits &limits = program.profile.limits;
  std::string text = share(microcode::slotCount(program), limits.instructions, "instructions") +
                     share(registerCount(program, RegisterFile::Temporary), limits.temporaries, "temporaries") +
                     share(registerCount(program, RegisterFile::Constant), limits.constants, "constants");
  if (program.profile.stage == Stage::Primitive) {
    const microcode::PrimitiveHeader &primitive = program.primitive;
    text += fmt::format(" · {} → {}", nameOf(primitive.input), nameOf(primitive.output)) +
            share(primitive.verticesOut, limits.verticesOut, "vertices");
  }
  return text;
}

std::string titleOf(const Target &target, const Build *build) {
  const std::string &profile = target.variant.profile;
  if (!build)
    return profile + " · compiling…";
  return build->program() ? profile + describeCosts(*build->program()) : profile + " · " + build->failure();
}

} // namespace

json::Value codeLens(const Request &request) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  json::Array lenses;
  const std::vector<Target> targets = findTargets(*snapshot);
  for (const Target &target : targets) {
    if (!target.place.isValid())
      continue;
    json::Object argument{{"uri", jsonText(request.workspace.uriOf(snapshot->path))},
                          {"entry", jsonText(target.variant.entry)},
                          {"profile", jsonText(target.variant.profile)},
                          {"variant", &target - targets.data()}};
    json::Object command{{"title", jsonText(titleOf(target, request.compiler->latestBuild(*snapshot, target)))},
                         {"command", "facet.showMicrocode"},
                         {"arguments", json::Array{std::move(argument)}}};
    lenses.push_back(json::Object{{"range", toJSON(snapshot->rangeOf(target.place))}, {"command", std::move(command)}});
  }
  return lenses;
}

} // namespace facet::lsp
