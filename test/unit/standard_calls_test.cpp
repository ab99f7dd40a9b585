// Calls every standard function with every shape of argument on every family. A call may be refused, but the compiler
// must not crash, break its IR, or write a malformed listing.
#include "frontend/stdlib/library.h"
#include "frontend/stdlib/signature.h"
#include "microcode/codes.h"
#include "support/file_system.h"
#include "support/print_diagnostics.h"
#include "tools/driver/compile.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <set>

namespace facet::test {
namespace {

using ir::Scalar;
using stdlib::Type;
using Types = std::vector<Type>;

constexpr unsigned shards = 8;
constexpr std::string_view families[] = {"gp4fp",  "arbvp1", "fp30",   "fp20",  "ps_1_1", "ps_1_4",
                                         "vs_1_1", "ps_3_0", "ps_4_0", "glslf", "hlslf",  "nvpixel"};
constexpr std::pair<unsigned, unsigned> shapes[] = {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {1, 1},
                                                    {1, 3}, {3, 1}, {2, 2}, {2, 3}, {3, 3}, {4, 4}};

std::string spell(const Type &type) {
  constexpr std::string_view samplers[] = {"1D", "2D", "3D", "CUBE", "RECT", "1DARRAY", "2DARRAY", "CUBEARRAY", "BUF"};
  constexpr std::string_view scalars[] = {"bool", "int", "unsigned int", "fixed", "half", "float"};
  if (type.scalar == Scalar::Sampler)
    return fmt::format("sampler{}", samplers[static_cast<int>(*type.target)]);
  const std::string rows = type.rows != 0 ? fmt::format("{}x", type.rows) : "";
  return fmt::format("{}{}{}", scalars[static_cast<int>(type.scalar)], rows,
                     type.columns != 0 ? std::to_string(type.columns) : "");
}

/// Returns every list of shapes for up to three numbers. Any further ones have the shape of the third.
std::vector<Types> argumentLists(const stdlib::Function &function, size_t count) {
  std::vector<Types> lists(1);
  if (function.target)
    lists[0].push_back({.scalar = Scalar::Sampler, .target = function.target});
  for (size_t number = 0; lists[0].size() < count; ++number) {
    std::vector<Types> longer;
    for (const Types &list : lists)
      for (auto [rows, columns] : shapes)
        if (number < 3 || (rows == list.back().rows && columns == list.back().columns))
          longer.emplace_back(list).push_back({Scalar::Float, rows, columns});
    lists = std::move(longer);
  }
  return lists;
}

class StandardCalls : public testing::TestWithParam<unsigned> {
protected:
  /// Returns the overload's parameters as text, or nothing when the checker will refuse the call.
  static std::optional<std::string> resolve(const stdlib::Function &function, const Types &types) {
    std::vector<stdlib::Argument> arguments;
    for (const Type &type : types)
      arguments.push_back({type});
    const std::optional<stdlib::Overload> overload = stdlib::selectOverload(function, arguments);
    if (!overload)
      return std::nullopt;
    std::string text;
    for (const stdlib::Parameter &parameter : overload->parameters)
      text += spell(parameter.type) + ",";
    return text;
  }

  void call(const stdlib::Function &function, const Types &types, std::string_view profile, bool withLiterals) {
    std::string source, locals;
    std::vector<std::string> arguments;
    for (const Type &type : types) {
      const std::string name = fmt::format("p{}", arguments.size());
      const bool isNumber = type.scalar != Scalar::Sampler;
      source += fmt::format("uniform {} {};\n", spell(type), name);
      // A local can be an `out` argument too.
      locals += isNumber ? fmt::format("{} l{} = {};\n", spell(type), name, withLiterals ? "5" : name) : "";
      arguments.push_back(isNumber ? "l" + name : name);
    }
    driver::CompileOptions options{.profile = *microcode::findProfile(profile)};
    const bool isVoid = function.signatures.starts_with("void");
    source += fmt::format(
        "float4 main() : {} {{\n{}{}({}({})){};\n}}\n", options.profile.stage == Stage::Vertex ? "POSITION" : "COLOR",
        locals, isVoid ? "" : "return (float)", function.name, fmt::join(arguments, ", "), isVoid ? "; return 1" : "");
    SourceManager sources;
    Diagnostics diagnostics;
    const bool compiles =
        driver::compile(sources.addFile("call.cg", source), options, sources, *files, diagnostics).has_value();
    compiled += compiles ? 1 : 0;
    bool isSound = compiles != diagnostics.hasErrors();
    for (const Diagnostic &diagnostic : diagnostics.all())
      isSound &= diagnostic.code < microcode::codes::unknownHeader.number ||
                 diagnostic.code == microcode::codes::limit.number ||
                 diagnostic.code == microcode::codes::notInProfile.number;
    EXPECT_TRUE(isSound) << profile << "\n" << source << printDiagnostics(diagnostics, sources);
  }

  /// A list of shapes only decides the overload, so each overload goes to every family, and each other list to one.
  void callInEveryWay(const stdlib::Function &function) {
    std::set<size_t> counts;
    for (const stdlib::Signature &signature : stdlib::signaturesOf(function))
      counts.insert({signature.parameters.size(),
                     signature.parameters.size() - (signature.parameters.back().isOptional ? 1 : 0)});
    std::set<std::string> overloads;
    for (size_t count : counts)
      for (Types types : argumentLists(function, count)) {
        // The kinds take turns, and those of bits take only integers.
        const Scalar turn = static_cast<Scalar>(calls++ % 6);
        for (Scalar kind : {Scalar::Float, turn}) {
          for (Type &type : types)
            type.scalar = type.target ? Scalar::Sampler : kind;
          const std::optional<std::string> overload = resolve(function, types);
          const bool isNew = overload && overloads.insert(*overload).second;
          for (size_t family = 0; overload && family < std::size(families); ++family)
            if ((isNew && function.texelType.empty() && kind == Scalar::Float) ||
                (family == calls / 6 % std::size(families) && (isNew || count <= 2)))
              call(function, types, families[family], (calls + family) % 5 == 0);
        }
      }
  }

  std::unique_ptr<FileSystem> files = makeDiskFileSystem();
  size_t calls = 0;
  unsigned compiled = 0;
};

TEST_P(StandardCalls, GiveAResultOrAnError) {
  const llvm::ArrayRef<stdlib::Function> functions = stdlib::allFunctions();
  for (size_t i = GetParam(); i < functions.size(); i += shards)
    callInEveryWay(functions[i]);
  EXPECT_GT(compiled, 1000U);
}

INSTANTIATE_TEST_SUITE_P(Shards, StandardCalls, testing::Range(0U, shards));

} // namespace
} // namespace facet::test
