#include "microcode/arb/constant_layout.h"

#include "microcode/codes.h"
#include "microcode/usage.h"
#include "support/text.h"

#include <algorithm>

namespace facet::microcode::arb {

ConstantLayout::ConstantLayout(TokenStream &tokens, Program &program)
    : tokens(tokens), program(program), uses(program.profile.limits.constants, Use::Free) {
  for (const Parameter &parameter : program.parameters)
    if (parameter.kind == Parameter::Kind::Uniform && parameter.file == RegisterFile::Constant &&
        !parameter.environment)
      mark(parameter.registers, Use::InVarLine);
  reserveLocals();
}

void ConstantLayout::mark(RegisterRange registers, Use use) {
  for (size_t index = registers.first; index < uses.size() && index - registers.first < registers.count; ++index)
    uses[index] = use;
}

void ConstantLayout::reserveLocals() {
  std::span<const Token> all = tokens.all();
  for (size_t i = 0; i + 5 < all.size(); ++i) {
    if (all[i].text != "." || all[i + 1].text != "local" || all[i + 2].text != "[")
      continue;
    auto first = parseUnsigned(all[i + 3].text);
    auto last = all[i + 4].text == ".." ? parseUnsigned(all[i + 5].text) : first;
    if (first && last && *first <= *last)
      mark({*first, *last - *first + 1}, Use::Taken);
  }
}

unsigned ConstantLayout::place(const ParameterItem &item) {
  if (item.local) {
    program.constantCount = std::max(program.constantCount, *item.local + 1);
    return *item.local;
  }
  if (auto placed = placedState.find(item.constant.state); placed != placedState.end())
    return placed->second;
  unsigned index = allocate(1, item.constant.range);
  define(index, item.constant);
  return index;
}

unsigned ConstantLayout::placeArray(std::string_view name, std::span<const ParameterItem> items) {
  // The `#var` lines of cgc count in its array c, even when that holds nothing but state.
  std::optional<unsigned> wanted = name == "c" ? std::optional(0U) : std::nullopt;
  for (unsigned i = 0; i < items.size(); ++i)
    if (std::optional<unsigned> local = items[i].local; local && *local >= i)
      wanted = *local - i;

  bool inPlace = wanted && fitsInPlace(*wanted, items);
  unsigned first = inPlace ? *wanted : allocate(items.size(), items.front().constant.range);
  for (unsigned i = 0; i < items.size(); ++i) {
    if (items[i].local)
      place(items[i]);
    if (!items[i].local || !inPlace)
      define(first + i, items[i].constant);
  }
  return first;
}

bool ConstantLayout::fitsInPlace(unsigned first, std::span<const ParameterItem> items) const {
  if (first + items.size() > uses.size())
    return false;
  for (unsigned i = 0; i < items.size(); ++i)
    if (items[i].local ? items[i].local != first + i : uses[first + i] == Use::Taken)
      return false;
  return true;
}

unsigned ConstantLayout::allocate(size_t count, SourceRange range) {
  size_t run = 0;
  for (size_t index = 0; index < uses.size(); ++index) {
    run = uses[index] == Use::Free ? run + 1 : 0;
    if (run == count)
      return static_cast<unsigned>(index + 1 - count);
  }
  tokens.fail(
      codes::limit, range, "{}",
      limitMessage(program.profile, "constant registers", uses.size() - run + count, program.profile.limits.constants));
  return 0;
}

void ConstantLayout::define(unsigned index, Constant constant) {
  if (!tokens.ok())
    return;
  uses[index] = Use::Taken;
  constant.index = index;
  if (!constant.state.empty())
    placedState.emplace(constant.state, index);
  program.constants.push_back(std::move(constant));
  program.constantCount = std::max(program.constantCount, index + 1);
}

} // namespace facet::microcode::arb
