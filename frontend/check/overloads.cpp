#include "frontend/check/overloads.h"

#include "frontend/check/conversions.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>

#include <array>

namespace facet::frontend {
namespace {

using namespace ast;
using Kind = Conversion::Kind;

/// The wildcards of whole stages, in the order of `Stage`.
constexpr std::array<std::string_view, 3> stageWildcards{"vs", "gs", "ps"};
/// Every other name of a profile begins with one of these.
constexpr std::array<std::string_view, 18> profilePrefixes{"vs_",   "gs_",  "ps_",  "hs_",  "ds_", "arbvp",
                                                           "arbfp", "glsl", "gles", "hlsl", "vp2", "generic",
                                                           "vp3",   "vp4",  "fp",   "gp4",  "gp5", "nvpixel"};

Kind conversionOf(const Expr &argument, const VarDecl &parameter) {
  Kind in = classifyConversion(argument.type, parameter.type).kind;
  // An unsized array or an interface takes on the argument's own type, so it can always be copied back.
  if (!parameter.isOutput() || in == Kind::Compatible)
    return in;
  Kind out = classifyConversion(parameter.type, argument.type).kind;
  return parameter.isInput() ? std::max(in, out) : out;
}

bool isViable(const FunctionDecl &function, llvm::ArrayRef<Expr *> arguments) {
  if (arguments.size() > function.parameters.size())
    return false;
  for (auto [i, parameter] : llvm::enumerate(function.parameters))
    if (i < arguments.size() ? !canPass(*arguments[i], *parameter) : !parameter->init)
      return false;
  return true;
}

/// The specification's steps: an exact match, a dynamic type, a promotion, and any implicit conversion.
Kind coarseRank(const Expr &argument, const VarDecl &parameter) {
  return std::min(conversionOf(argument, parameter), Kind::Numeric);
}

/// Breaks the ties that the specification leaves: keep the shape, then the most components, then the nearest kind.
std::array<int, 4> fineRank(const Expr &argument, const VarDecl &parameter) {
  const Type *from = argument.type;
  const Type *to = parameter.type;
  if (!from->isNumeric() || !to->isNumeric())
    return {};
  Scalar scalar = concrete(from->scalar);
  Scalar nearest = isFloating(to->scalar) && !isFloating(scalar) ? Scalar::Float : scalar;
  return {static_cast<int>(conversionOf(argument, parameter)),
          std::abs(static_cast<int>(from->components()) - static_cast<int>(to->components())),
          (isFloating(scalar) != isFloating(to->scalar)) + 2 * (from->kind != to->kind),
          std::abs(static_cast<int>(nearest) - static_cast<int>(to->scalar))};
}

template <typename Rank> void keepLowest(Candidates &candidates, Rank rank) {
  if (candidates.size() < 2)
    return;
  auto best = rank(*candidates.front());
  for (const FunctionDecl *function : candidates)
    best = std::min(best, rank(*function));
  llvm::erase_if(candidates, [&](const FunctionDecl *function) { return rank(*function) != best; });
}

} // namespace

bool isProfileName(std::string_view name) {
  return llvm::is_contained(stageWildcards, name) ||
         llvm::any_of(profilePrefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

unsigned profileFit(std::string_view profile, const Options &options) {
  if (profile.empty())
    return 1;
  if (profile == stageWildcards[static_cast<size_t>(options.stage)])
    return 2;
  // Any other wildcard is the start of the names that it matches, and the exact name is the longest of these.
  return options.profile.starts_with(profile) ? static_cast<unsigned>(profile.size()) + 2 : 0;
}

unsigned profileFit(const FunctionDecl &function, const Options &options) {
  return profileFit(function.profile, options);
}

bool canPass(const Expr &argument, const VarDecl &parameter) {
  return conversionOf(argument, parameter) < Kind::CastOnly;
}

Candidates selectOverloads(Candidates candidates, llvm::ArrayRef<Expr *> arguments, const Options &options) {
  llvm::erase_if(candidates, [&](const FunctionDecl *function) {
    return profileFit(*function, options) == 0 || !isViable(*function, arguments);
  });
  auto rankArguments = [&](auto rank) {
    for (size_t i = 0; i < arguments.size(); ++i)
      keepLowest(candidates,
                 [&](const FunctionDecl &function) { return rank(*arguments[i], *function.parameters[i]); });
  };
  rankArguments(coarseRank);
  rankArguments(fineRank);
  keepLowest(candidates, [&](const FunctionDecl &function) { return ~profileFit(function, options); });
  // A program may replace a standard function with its own.
  keepLowest(candidates, [](const FunctionDecl &function) { return function.standard != nullptr; });
  return candidates;
}

bool haveSameParameters(const FunctionDecl &a, const FunctionDecl &b) {
  return std::ranges::equal(a.parameters, b.parameters, {}, &VarDecl::type, &VarDecl::type);
}

std::string signatureOf(const FunctionDecl &function) {
  std::string parameters;
  for (const VarDecl *parameter : function.parameters) {
    std::string_view direction = parameter->isInput() ? "inout " : "out ";
    parameters += fmt::format("{}{}{}", parameters.empty() ? "" : ", ", parameter->isOutput() ? direction : "",
                              nameOf(parameter->type));
  }
  return fmt::format("{}{}{} {}({})", function.profile, function.profile.empty() ? "" : " ",
                     nameOf(function.returnType), function.name.text, parameters);
}

} // namespace facet::frontend
