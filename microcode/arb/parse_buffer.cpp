// BUFFER4 declarations (NV_gpu_program4, section 2.X.3.6).
#include "microcode/arb/parser.h"
#include "microcode/buffers.h"
#include "microcode/codes.h"

namespace facet::microcode::arb {

std::optional<RegisterRange> Parser::parseBufferBinding(std::optional<unsigned> arraySize) {
  SourceRange start = tokens.peek().range;
  for (std::string_view word : {"program", ".", "buffer", "["})
    tokens.expect(word);
  unsigned unit = tokens.integer("the number of a buffer");
  tokens.expect("]");
  unsigned first = 0;
  unsigned last = (arraySize.value_or(0) == 0 ? bufferElements : *arraySize) - 1;
  if (!arraySize || tokens.at("[")) {
    tokens.expect("[");
    first = last = tokens.integer("the number of an element");
    if (arraySize && tokens.accept(".."))
      last = tokens.integer("the end of the range");
    tokens.expect("]");
  }
  if (unit >= program.profile.limits.buffers)
    tokens.fail(codes::limit, tokens.since(start), "profile {} has no parameter buffer {}", program.profile.name, unit);
  if (last < first || last >= bufferElements)
    tokens.fail(codes::badNumber, tokens.since(start), "the elements of a buffer run from 0 up to {}",
                bufferElements - 1);
  return tokens.ok() ? std::optional(RegisterRange{bufferRegister(unit, first), last - first + 1}) : std::nullopt;
}

void Parser::parseBuffer(const VariableModifiers &modifiers) {
  const Token &name = tokens.word("a name");
  auto size = parseArraySize();
  tokens.expect("=");
  if (size)
    tokens.expect("{");
  RegisterRange all;
  do {
    std::optional<RegisterRange> part = parseBufferBinding(size);
    if (!part)
      return;
    if (all.count == 0)
      all.first = part->first;
    if (part->first != all.first + all.count || bufferUnitOf(part->first) != bufferUnitOf(all.first))
      tokens.fail(codes::badDeclaration, name.range, "'{}' must have consecutive elements of one buffer", name.text);
    all.count += part->count;
  } while (size && tokens.accept(","));
  if (size) {
    tokens.expect("}");
    checkArraySize(name, *size, all.count);
  }
  declare(name, {.reg = {RegisterFile::Buffer, static_cast<int>(all.first)},
                 .size = size ? all.count : 0,
                 .type = modifiers.type});
}

} // namespace facet::microcode::arb
