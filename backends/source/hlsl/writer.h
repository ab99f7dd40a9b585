// The HLSL dialect's state, which the files of this folder share.
#pragma once

#include "backends/source/language.h"

#include <map>

namespace facet::backends::source::hlsl {

/// A member of the struct of inputs or of outputs, or a parameter of the entry.
struct Member {
  std::string name;
  ir::Type type;
  /// As HLSL spells it.
  std::string semantic;
  std::string modifiers;
  /// Its fixed register between two stages of Direct3D 10.
  std::optional<unsigned> slot;
  bool isSystemValue = false;
  bool isPadding = false;
};

/// The struct of the inputs, or of the outputs.
struct Signature {
  /// The entry's variable of this type.
  std::string variable;
  std::vector<Member> members;
  Names memberNames;
};

bool isReservedWord(std::string_view name);

class Writer final : public Language {
public:
  using Language::Language;

  bool isReserved(std::string_view name) const override { return isReservedWord(name); }
  std::string typeName(ir::Type type) override;
  std::optional<std::string> matrixName(unsigned rows, ir::Type row) override;
  bool hasSamplersInAggregates() const override { return false; }
  void bind(Varying &varying) override;

  Expression construct(ir::Type type, llvm::ArrayRef<Expression> parts) override;
  std::optional<std::string> aggregate(std::string_view type, unsigned count,
                                       llvm::ArrayRef<std::string> elements) override;
  Expression specialReal(float number) override;
  Expression operation(ir::Op op, ir::Type result, llvm::ArrayRef<Expression> operands) override;
  Expression dotRows(const std::string &matrix, const Expression &vector, ir::Type result) override;
  Expression weighRows(const std::string &matrix, const Expression &vector, ir::Type result) override;
  Expression lookup(const ir::Instruction &texture, const std::string &sampler, OperandSpeller spell) override;

  std::string emitVertex() override;
  std::string restartStrip() override;
  std::string earlyReturn() override;
  std::string flowAttribute(const ir::Instruction &instruction) override;
  std::string assemble(const Interface &interface, const std::string &body) override;

private:
  bool isDirect3D10() const { return profile.languageVersion >= 10; }
  void requireDirect3D10(std::string_view feature);
  void refuse(std::string_view feature);
  /// Returns the name for one of the output's own functions or variables, which is the same each time.
  const std::string &ownName(const std::string &wish);
  /// Calls a function that the output defines once. In `definition`, "$" stands for its name.
  Expression callHelper(const std::string &wish, std::string definition, llvm::ArrayRef<Expression> arguments,
                        ir::Type result);
  std::string declare(const Uniform &uniform);
  void defineStructs(const Uniform &uniform, std::set<std::string> &defined, std::string &text);
  std::string declareUniforms(const Interface &interface);
  std::string defineEntry(const std::string &body);

  // In signature.cpp.
  Signature &signature(Direction direction);
  bool isBetweenStages(Direction direction) const;
  Member describe(const Varying &varying);
  void addInterpolation(const Varying &varying, Member &member);
  void bindClipDistance(Varying &varying);
  void placeMembers(Direction direction);
  void checkColorOutputs();
  void checkEmittedSize();
  std::string declare(const Member &member);
  std::string defineSignature(Direction direction, const std::string &name);

  // In textures.cpp.
  struct Lookup;
  std::string textureTypeName(SamplerType type);
  std::string declareSampler(const Uniform &uniform);
  Expression lookupInDirect3D9(Lookup lookup);
  Expression lookupInDirect3D10(Lookup lookup);
  Expression textureSize(const Lookup &lookup);
  Expression sample(Lookup lookup);

  Signature inputs{.memberNames = Names(isReservedWord)};
  Signature outputs{.memberNames = Names(isReservedWord)};
  /// The one input of a primitive program that belongs to no vertex.
  std::optional<Member> primitiveId;
  std::map<std::string, std::string> ownNames;
  /// By the names of the textures that are filtered.
  std::map<std::string, std::string> samplerStates;
  std::set<std::string> helpers;
};

} // namespace facet::backends::source::hlsl
