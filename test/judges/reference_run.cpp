#include "test/judges/reference_run.h"

#include "ir/evaluate.h"
#include "runtime-sim/eval/procedural_textures.h"
#include "runtime-sim/eval/run.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace facet::test {
namespace {

constexpr double tolerance = 1e-3;

class Textures final : public sim::TextureSampler {
public:
  explicit Textures(TexelFunction texel) : texel(texel) {}

  void sample(const sim::TextureRequest &request, sim::BatchVector &texels) const override {
    for (unsigned thread = 0; thread < sim::batchThreads; ++thread)
      if (const sim::Float4 at = request.coordinate.get(thread); (request.active >> thread & 1) != 0)
        texels.set(thread, texel(request.texture.unit, at[0], at[1]));
  }

private:
  TexelFunction texel;
};

ir::Operand lookUp(TexelFunction texel, const ir::TextureForm &form, llvm::ArrayRef<ir::Operand> operands) {
  const std::optional<unsigned> divisor = form.operandIndex(ir::TextureForm::Role::Divisor);
  const float q = divisor ? operands[*divisor][0].asFloat() : 1;
  ir::Operand result;
  for (const float lane : texel(operands[0][0].bits(), operands[1][0].asFloat() / q, operands[1][1].asFloat() / q))
    result.append(ir::Lane::real(lane));
  return result;
}

ir::Operand readRow(const ir::Module &module, const microcode::Program &program, const sim::ProgramValues &values,
                    const ir::Variable &variable, unsigned index) {
  const ir::Row &row = variable.rows[index];
  const ir::Parameter &parameter = *std::ranges::find_if(module.parameters, [&](const ir::Parameter &candidate) {
    return candidate.variable == &variable && index - candidate.firstRow < candidate.rowCount;
  });
  if (row.type.scalar == ir::Scalar::Sampler)
    return ir::Lane::fromBits(ir::Scalar::Sampler, sim::findTextureUnit(program, parameter.name).value_or(0));
  const auto given = std::ranges::find(values.uniforms, parameter.name, [](const auto &named) { return named.first; });
  const std::vector<double> &numbers = given == values.uniforms.end() ? parameter.defaultValue : given->second;
  ir::Operand value;
  for (unsigned lane = 0; lane < row.type.lanes; ++lane)
    value.append(
        ir::Lane::number(row.type.scalar, variable.storage == ir::Storage::Input
                                              ? values.inputs.front().at(row.semantic)[lane].value_or(0)
                                              : numbers.at((index - parameter.firstRow) * row.type.lanes + lane)));
  return value;
}

} // namespace

Outputs runOnExecutor(const microcode::Program &program, const sim::ProgramValues &values, TexelFunction texel) {
  const Textures textures(texel);
  Outputs outputs =
      sim::runProgram(program, sim::constantsOf(program, values), values.inputs, {&textures}).outputs.at(0);
  if (const Semantic depth{Semantic::Kind::Depth}; outputs && outputs->contains(depth))
    outputs->at(depth) = {outputs->at(depth)[program.profile.depthLane]};
  return outputs;
}

Outputs runOnEvaluator(const ir::Module &module, const microcode::Program &program, const sim::ProgramValues &values,
                       TexelFunction texel) {
  const auto read = [&](const ir::Variable &variable, unsigned row) {
    return readRow(module, program, values, variable, row);
  };
  const auto sample = [&](const ir::TextureForm &form, llvm::ArrayRef<ir::Operand> operands) {
    return lookUp(texel, form, operands);
  };
  const ir::Evaluation evaluation = ir::evaluate(module, {read, sample});
  if (evaluation.status != ir::Evaluation::Status::Finished) {
    EXPECT_EQ(evaluation.status, ir::Evaluation::Status::Discarded);
    return std::nullopt;
  }
  sim::VaryingValues outputs;
  for (const ir::OutputRow &output : evaluation.outputs)
    for (unsigned lane = 0; lane < output.value.size(); ++lane)
      outputs[output.variable->rows[output.row].semantic][lane] = output.value[lane].asNumber();
  return outputs;
}

unsigned expectAgreement(const Outputs &expected, const Outputs &actual, std::string_view who) {
  EXPECT_EQ(expected.has_value(), actual.has_value()) << who << " disagrees on whether the pixel is killed";
  if (!expected || !actual)
    return 0;
  unsigned compared = 0;
  for (const auto &[semantic, lanes] : *expected) {
    for (unsigned lane = 0; lane < 4 && lanes[lane]; ++lane, ++compared) {
      const double value = lanes[lane].value_or(0);
      EXPECT_NEAR(value, actual->at(semantic)[lane].value_or(NAN), tolerance * std::max(1.0, std::abs(value)))
          << who << ", lane " << lane << " of " << nameOf(semantic);
    }
  }
  return compared;
}

} // namespace facet::test
