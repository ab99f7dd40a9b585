#include "microcode/text/labels.h"

#include "microcode/codes.h"

#include <utility>

namespace facet::microcode {

Labels::Label &Labels::named(const Token &name) {
  return labels.try_emplace(name.text, Label{static_cast<unsigned>(labels.size()), name.range}).first->second;
}

unsigned Labels::parseUse(TokenStream &tokens) { return named(tokens.word("a label")).number; }

bool Labels::atDefinition(const TokenStream &tokens) {
  return tokens.peek().kind == Token::Kind::Word && tokens.peek(1).text == ":";
}

Instruction Labels::parseDefinition(TokenStream &tokens) {
  const Token &name = tokens.take();
  tokens.take();
  Label &label = named(name);
  if (std::exchange(label.defined, true))
    tokens.fail(codes::redefinition, name.range, "label '{}' is defined twice", name.text);
  return {.opcode = Opcode::Label, .label = label.number, .range = name.range};
}

void Labels::reportUndefined(TokenStream &tokens) const {
  for (const auto &[name, label] : labels)
    if (!label.defined)
      tokens.fail(codes::unknownName, label.firstUse, "label '{}' is not defined", name);
}

const Labels::Label *Labels::entry() const {
  const auto found = labels.find("main");
  return found != labels.end() && found->second.defined ? &found->second : nullptr;
}

const Labels::Label *Labels::laterEntry(std::span<const Instruction> instructions) const {
  const Label *label = entry();
  if (!label)
    return nullptr;
  const Instruction &first = instructions.front();
  return first.opcode == Opcode::Label && first.label == label->number ? nullptr : label;
}

} // namespace facet::microcode
