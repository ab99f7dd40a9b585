#include "test/property/trial.h"

#include "backends/codes.h"
#include "ir/text.h"
#include "ir/verify.h"
#include "microcode/codes.h"
#include "microcode/listing.h"
#include "runtime-sim/core/uniforms.h"
#include "support/print_diagnostics.h"
#include "support/text.h"
#include "test/property/generator/statements.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace facet::test {
namespace {

unsigned setting(const char *name, unsigned otherwise) {
  const char *text = std::getenv(name);
  return parseUnsigned(text ? text : "").value_or(otherwise);
}

ir::Operand operandOf(const sim::LaneValues &lanes) {
  ir::Operand operand;
  for (std::optional<double> lane : lanes)
    operand.append(lane ? ir::Lane::number(ir::Scalar::Float, *lane) : ir::Lane());
  return operand;
}

ir::AssembledPrimitive fromExecutor(const sim::AssembledPrimitive &assembled, const std::vector<Semantic> &flat) {
  ir::AssembledPrimitive primitive;
  for (const sim::VaryingValues &vertex : assembled.vertices) {
    ir::Attributes &attributes = primitive.vertices.emplace_back();
    for (const auto &[semantic, lanes] : vertex)
      attributes[semantic] = operandOf(lanes);
  }
  for (Semantic semantic : flat)
    primitive.flat[semantic] = primitive.vertices[assembled.provoking][semantic];
  return primitive;
}

} // namespace

std::vector<unsigned> seedsOfShard(unsigned shard, unsigned programs) {
  unsigned first = setting("FACET_PROPERTY_FIRST_SEED", 0);
  unsigned count = setting("FACET_PROPERTY_PROGRAMS", programs);
  std::vector<unsigned> seeds;
  for (unsigned i = shard; i < count; i += shards)
    seeds.push_back(first + i);
  return seeds;
}

ir::Evaluation Trial::evaluate(const ir::Module &module, const Run &run) const {
  auto read = [&](const ir::Variable &variable, unsigned index) {
    const ir::Row &row = variable.rows[index];
    ir::Operand value;
    for (unsigned lane = 0; lane < row.type.lanes; ++lane)
      value.append(ir::Lane::number(row.type.scalar, variable.storage == ir::Storage::Input
                                                         ? *run.vertices[row.vertex.value_or(0)].at(row.semantic)[lane]
                                                         : run.uniforms.at(variable.name).at(4 * index + lane)));
    return value;
  };
  return ir::evaluate(module, {.read = read, .flatRule = options.passes.flatRule});
}

ir::Evaluation Trial::execute(const microcode::Program &program, const Run &run) {
  sim::ConstantBank constants = sim::initialConstants(program);
  // A uniform that the program does not declare is not set, and one that it needs shows in the results.
  for (const auto &[name, values] : run.uniforms)
    sim::setUniform(program, name, values, constants);
  sim::RunResults results = sim::runProgram(program, constants, run.vertices);

  ir::Evaluation evaluation{.outputs = run.expected.outputs, .emittedVertices = results.mostEmitted};
  if (results.exhaustedAt)
    evaluation.status = ir::Evaluation::Status::OutOfBudget;
  else if (!results.outputs.empty() && !results.outputs[0])
    evaluation.status = ir::Evaluation::Status::Discarded;
  else
    for (ir::OutputRow &output : evaluation.outputs)
      output.value = operandOf((*results.outputs[0])[output.variable->rows[output.row].semantic]);
  for (const sim::AssembledPrimitive &primitive : results.primitives)
    evaluation.primitives.push_back(fromExecutor(primitive, program.primitive.flatSemantics));
  return evaluation;
}

std::string Trial::inputsOf(const Run &run) {
  std::vector<std::string> uniforms;
  uniforms.reserve(run.uniforms.size());
  for (const auto &[name, values] : run.uniforms)
    uniforms.push_back(fmt::format(R"("{}": [{}])", name, fmt::join(values, ", ")));
  std::vector<std::string> vertices;
  for (const sim::VaryingValues &vertex : run.vertices) {
    std::vector<std::string> attributes;
    for (const auto &[semantic, lanes] : vertex)
      attributes.push_back(
          fmt::format(R"("{}": [{}, {}, {}, {}])", nameOf(semantic), *lanes[0], *lanes[1], *lanes[2], *lanes[3]));
    vertices.push_back(fmt::format("{{{}}}", fmt::join(attributes, ", ")));
  }
  return fmt::format(R"({{"uniforms": {{{}}}, "inputs": [{}]}})", fmt::join(uniforms, ", "), fmt::join(vertices, ", "));
}

std::string Trial::evaluateSource(unsigned count) {
  lowered = compileToIr(driver::Output::LoweredIr);
  if (!lowered)
    return "lowering failed";
  auto number = [&] { return static_cast<double>(random.between(-maxInput, maxInput)); };
  for (runs.resize(count); Run & run : runs) {
    for (const CgVariable &uniform : commonUniforms())
      std::generate_n(std::back_inserter(run.uniforms[uniform.name]), 4 * std::max(uniform.elements, 1U), number);
    run.uniforms["passes"] = {static_cast<double>(random.between(0, maxPasses))};
    run.vertices.resize(lowered->stage == Stage::Primitive ? vertexCount(lowered->primitive.input) : 1);
    for (sim::VaryingValues &vertex : run.vertices)
      for (Semantic semantic :
           {Semantic{Semantic::Kind::Position}, {Semantic::Kind::TexCoord}, {Semantic::Kind::TexCoord, 1}})
        vertex[semantic] = {number(), number(), number(), number()};
    run.expected = evaluate(*lowered, run);
    using enum ir::Evaluation::Status;
    if (run.expected.status != Finished && run.expected.status != Discarded)
      return "a run of the lowered IR is " + ir::print(run.expected);
  }
  return {};
}

std::string Trial::checkOptimizedIr() {
  std::optional<ir::Module> module = compileToIr(driver::Output::OptimizedIr);
  if (!module)
    return "it did not compile";
  return compare(module->primitive.verticesOut.value_or(0), [&](const Run &run) { return evaluate(*module, run); });
}

std::string Trial::checkListing() {
  std::optional<FileId> listing = compile(driver::Output::Listing);
  std::optional<microcode::Program> program =
      listing ? microcode::parseListing(sources, *listing, diagnostics) : std::nullopt;
  if (!program || !microcode::validate(*program, diagnostics))
    return "it did not compile and parse back";
  if (options.passes.provoking && program->primitive.provoking != options.passes.provoking)
    return "it records the other convention";
  return compare(program->primitive.verticesOut, [&](const Run &run) { return execute(*program, run); });
}

bool Trial::doesNotFit() const {
  return diagnostics.hasErrors() && std::ranges::all_of(diagnostics.all(), [](const Diagnostic &diagnostic) {
           return diagnostic.severity != Severity::Error || diagnostic.code == microcode::codes::limit.number ||
                  diagnostic.code == backends::codes::unsupportedSemantic.number;
         });
}

std::string Trial::describe(const std::string &fault) const {
  if (fault.empty())
    return fault;
  return fmt::format("on {} at -O{}{}: {}\n{}\n{}\n{}", options.profile.name, options.passes.level,
                     options.passes.fastMath ? "" : " -nofastmath", fault, printDiagnostics(diagnostics, sources),
                     sources.text(file), latestOutput);
}

std::string Trial::compare(unsigned verticesOut, const std::function<ir::Evaluation(const Run &)> &evaluateRun) const {
  for (size_t i = 0; i < runs.size(); ++i) {
    const ir::Evaluation &expected = runs[i].expected;
    ir::Evaluation actual = evaluateRun(runs[i]);
    if (std::string difference = ir::findDifference(expected, actual); !difference.empty())
      return fmt::format("in run {}, {}\n{}", i, difference, inputsOf(runs[i]));
    if (actual.emittedVertices != expected.emittedVertices || actual.emittedVertices > verticesOut)
      return fmt::format("run {} emits {} vertices where the source emits {}, and VERTICES_OUT is {}", i,
                         actual.emittedVertices, expected.emittedVertices, verticesOut);
  }
  return {};
}

std::optional<FileId> Trial::compile(driver::Output output) {
  options.output = output;
  diagnostics = {};
  std::optional<driver::CompileResult> result = driver::compile(file, options, sources, *files, diagnostics);
  if (!result)
    return std::nullopt;
  latestOutput = result->text;
  return sources.addFile("output", latestOutput);
}

std::optional<ir::Module> Trial::compileToIr(driver::Output output) {
  std::optional<FileId> text = compile(output);
  if (!text)
    return std::nullopt;
  std::optional<ir::Module> module =
      ir::parse(sources, {*text, 0, static_cast<uint32_t>(latestOutput.size())}, diagnostics);
  if (!module || !ir::verify(*module, diagnostics))
    return std::nullopt;
  EXPECT_EQ(ir::print(*module), latestOutput) << "the text form does not round-trip";
  return module;
}

} // namespace facet::test
