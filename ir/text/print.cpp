#include "ir/text.h"

#include "ir/text/spelling.h"
#include "support/numbers.h"

#include <cmath>
#include <map>

namespace facet::ir {
namespace {

using namespace text;

std::string quote(std::string_view text) {
  std::string quoted = "\"";
  for (char c : text) {
    if (c == '"' || c == '\\' || c == '\n')
      quoted += '\\';
    quoted += c == '\n' ? 'n' : c;
  }
  return quoted + '"';
}

template <typename Range, typename Show> std::string commaList(const Range &range, Show show) {
  std::string list;
  for (const auto &element : range)
    list += (list.empty() ? "" : ", ") + show(element);
  return list;
}

std::string realText(Lane lane) {
  std::string_view suffix = spell(literalSuffixes, lane.scalar());
  float value = lane.asFloat();
  if (std::isnan(value))
    return lane.bits() == plainNan ? fmt::format("nan{}", suffix) : fmt::format("nan{}({:#x})", suffix, lane.bits());
  if (std::isinf(value))
    return fmt::format("{}inf{}", value < 0 ? "-" : "", suffix);
  std::string digits = formatFloat(value);
  return fmt::format("{}{}{}", digits, digits.find_first_of(".e") == std::string::npos ? ".0" : "", suffix);
}

std::string literalText(Lane lane) {
  if (isReal(lane.scalar()))
    return realText(lane);
  if (lane.scalar() == Scalar::Bool)
    return lane.bits() != 0 ? "true" : "false";
  return lane.scalar() == Scalar::Int ? std::to_string(lane.asInt()) : fmt::format("{}u", lane.bits());
}

/// Gives distinct spellings to things whose names may be equal or empty.
class Namer {
public:
  explicit Namer(char sigil) : sigil(sigil) {}

  const std::string &operator()(const void *thing, std::string_view name) {
    std::string &spelling = spellings[thing];
    if (spelling.empty())
      spelling = sigil + fresh(name);
    return spelling;
  }

private:
  std::string fresh(std::string_view name) {
    unsigned earlier = uses[name]++;
    if (name.empty())
      return std::to_string(earlier);
    bool isPlain = !isDigit(name.front()) && std::ranges::all_of(name, isWordCharacter);
    std::string spelling = isPlain ? std::string(name) : quote(name);
    return earlier == 0 ? spelling : fmt::format("{}#{}", spelling, earlier);
  }

  char sigil;
  std::map<const void *, std::string> spellings;
  std::map<std::string_view, unsigned> uses;
};

/// Returns how many rows from the first on differ at most in their vertex, which `isNext` judges.
size_t runLength(std::span<const Row> rows, llvm::function_ref<bool(const Row &, size_t)> isNext) {
  size_t count = 0;
  while (count < rows.size() && rows[count].type == rows[0].type && rows[count].semantic == rows[0].semantic &&
         rows[count].interpolation == rows[0].interpolation && rows[count].isFinite == rows[0].isFinite &&
         isNext(rows[count], count))
    ++count;
  return count;
}

/// Prints the run of like rows at the start of `rows`, and takes it off.
std::string takeRowRun(std::span<const Row> &rows) {
  const Row &row = rows.front();
  size_t vertices = runLength(rows, [](const Row &next, size_t i) { return next.vertex && *next.vertex == i; });
  size_t count =
      std::max(vertices, runLength(rows, [&](const Row &next, size_t) { return next.vertex == row.vertex; }));
  rows = rows.subspan(count);

  std::string text = nameOf(row.type) + (count > 1 ? fmt::format("[{}]", count) : "");
  if (row.semantic.kind != Semantic::Kind::None)
    text += " " + nameOf(row.semantic);
  text += row.interpolation.flat ? " flat" : "";
  text += row.interpolation.centroid ? " centroid" : "";
  text += row.interpolation.noPerspective ? " noperspective" : "";
  text += row.isFinite ? " finite" : "";
  if (vertices > 1)
    return text + " vertices";
  return row.vertex ? fmt::format("{} vertex {}", text, unsigned{*row.vertex}) : text;
}

std::string textureWords(const TextureForm &form) {
  std::string words(spell(targetNames, form.target));
  if (form.mode != TextureForm::Mode::Plain)
    words += fmt::format(" {}", spell(modeNames, form.mode));
  return words + (form.projective ? " projective" : "") + (form.shadow ? " shadow" : "") +
         (form.hasOffset ? " offset" : "");
}

bool isEmptyYield(const Instruction &instruction) {
  return instruction.op == Op::Yield && instruction.operands.empty();
}

class Printer {
public:
  explicit Printer(Annotator annotate) : annotate(annotate) {}

  std::string printModule(const Module &module) {
    printStage(module);
    for (const Variable *variable : module.variables)
      printVariable(*variable);
    for (const Parameter &parameter : module.parameters)
      printParameter(parameter);
    for (const Function *function : module.functions)
      printFunction(*function, function == module.entry ? "entry" : "func");
    return std::move(out);
  }

  std::string operandText(const Operand &operand) {
    std::vector<std::string> parts;
    for (unsigned first = 0, end = 0; first < operand.size(); first = end) {
      Lane lane = operand[first];
      for (end = first + 1; lane.isValue() && end < operand.size() && operand[end].value() == lane.value();)
        ++end;
      if (lane.isValue())
        parts.push_back(swizzleText(operand.slice(first, end - first)));
      else if (lane.isLiteral())
        parts.push_back(literalText(lane));
      else if (lane.scalar() == plainUndefinedKind(operand))
        parts.emplace_back("undef");
      else
        parts.push_back(fmt::format("undef.{}", spell(scalarNames, lane.scalar())));
    }
    return parts.size() == 1 ? parts.front() : "{" + commaList(parts, std::identity()) + "}";
  }

private:
  void printStage(const Module &module) {
    out += fmt::format("stage {}", spell(stageNames, module.stage));
    const PrimitiveLayout &layout = module.primitive;
    if (module.stage == Stage::Primitive) {
      out += fmt::format(" {} {}", nameOf(layout.input), nameOf(layout.output));
      if (layout.verticesOut)
        out += fmt::format(" vertices {}", *layout.verticesOut);
      if (layout.provoking != ProvokingVertex::Last || !layout.flatSemantics.empty())
        out += fmt::format(" provoking {}", spell(provokingNames, layout.provoking));
      if (!layout.flatSemantics.empty())
        out += " flat " + commaList(layout.flatSemantics, [](Semantic semantic) { return nameOf(semantic); });
    }
    out += '\n';
  }

  void printVariable(const Variable &variable) {
    out += fmt::format("{} {}", spell(storageNames, variable.storage), variableName(&variable));
    std::string_view separator = " : ";
    for (std::span<const Row> rows = variable.rows; !rows.empty(); separator = ", ")
      out += fmt::format("{}{}", separator, takeRowRun(rows));
    if (!variable.contents.empty())
      out += " = " + operandList(variable.contents);
    out += '\n';
  }

  void printParameter(const Parameter &parameter) {
    out += fmt::format("parameter {} {}", quote(parameter.name), quote(parameter.typeName));
    if (parameter.variable)
      out += " " + variableName(parameter.variable);
    if (parameter.firstRow != 0)
      out += fmt::format(" row {}", parameter.firstRow);
    if (parameter.rowCount != 1)
      out += fmt::format(" rows {}", parameter.rowCount);
    if (!parameter.semanticText.empty())
      out += " semantic " + quote(parameter.semanticText);
    if (parameter.position >= 0)
      out += fmt::format(" position {}", parameter.position);
    if (parameter.requestedRegister)
      out += fmt::format(" register {}", *parameter.requestedRegister);
    if (!parameter.state.empty())
      out += " state " + quote(parameter.state);
    if (parameter.columnMajor)
      out += " column_major";
    if (!parameter.defaultValue.empty())
      out += " default " + commaList(parameter.defaultValue, [](double value) { return fmt::format("{}", value); });
    out += '\n';
  }

  void printFunction(const Function &function, std::string_view keyword) {
    values = Namer('%');
    out += fmt::format("\n{} {}", keyword, functions(&function, function.name));
    if (!function.body.parameters.empty())
      out += "(" + commaList(function.body.parameters, [&](Value *value) { return typedName(value); }) + ")";
    if (!function.resultTypes.empty())
      out += " : " + commaList(function.resultTypes, [](Type type) { return nameOf(type); });
    out += " {\n";
    printRegion(function.body, 1);
    out += "}\n";
  }

  void printRegion(const Region &region, unsigned depth) {
    for (const Instruction *instruction : region.instructions)
      printInstruction(*instruction, depth);
  }

  void printInstruction(const Instruction &instruction, unsigned depth) {
    std::string comment = annotate ? annotate(instruction) : "";
    if (isEmptyYield(instruction) && comment.empty())
      return;
    std::string indent(size_t{2} * depth, ' ');
    out += indent + headText(instruction) + (instruction.regions.empty() ? "" : " {");
    out += (comment.empty() ? "" : "  // " + comment) + '\n';
    if (instruction.regions.empty())
      return;

    printRegion(instruction.regions.front(), depth + 1);
    if (instruction.regions.size() > 1) {
      size_t withoutElse = out.size();
      size_t withElse = (out += indent + "} else {\n").size();
      printRegion(instruction.elseRegion(), depth + 1);
      if (out.size() == withElse)
        out.resize(withoutElse);
    }
    out += indent + "}\n";
  }

  std::string headText(const Instruction &instruction) {
    std::string head = commaList(instruction.results, [&](Value *value) { return valueName(value); });
    head += fmt::format("{}{}", head.empty() ? "" : " = ", infoOf(instruction.op).name);
    if (instruction.hint != FlowHint::None)
      head += fmt::format(" {}", spell(hintNames, instruction.hint));
    if (std::string arguments = argumentText(instruction); !arguments.empty())
      head += " " + arguments;
    if (!instruction.results.empty())
      head += " : " + commaList(instruction.results, [](Value *value) { return nameOf(value->type); });
    return instruction.isExact ? head + " exact" : head;
  }

  std::string argumentText(const Instruction &instruction) {
    std::span<const Operand> operands = instruction.operands;
    if (instruction.op == Op::Load && instruction.access.variable)
      return accessText(instruction.access, operands);
    if (instruction.op == Op::Store && instruction.access.variable && !operands.empty())
      return storeText(instruction);
    if (instruction.op == Op::Texture)
      return textureWords(instruction.texture) + " " + operandList(operands);
    if (instruction.op == Op::Call && instruction.callee)
      return fmt::format("{}({})", functions(instruction.callee, instruction.callee->name), operandList(operands));
    if (instruction.op == Op::Loop && !instruction.regions.empty() && !operands.empty() &&
        instruction.body().parameters.size() == operands.size())
      return "(" + bindings(instruction.body().parameters, operands, [&](Value *v) { return typedName(v); }) + ")";
    if (instruction.semantics.size() == operands.size())
      return bindings(instruction.semantics, operands, [](Semantic semantic) { return nameOf(semantic); });
    return commaList(operands, [&](const Operand &operand) {
      bool isWidened = isLaneWise(instruction.op) && !operand.empty() && operand.isLiteral() &&
                       std::ranges::all_of(operand, [&](Lane lane) {
                         return lane == operand[0] && lane.scalar() == operand[0].scalar();
                       });
      return operandText(isWidened ? operand[0] : operand);
    });
  }

  template <typename Key, typename Show>
  std::string bindings(const std::vector<Key> &keys, std::span<const Operand> operands, Show show) {
    size_t next = 0;
    return commaList(keys, [&](const Key &key) {
      std::string name = show(key);
      return name + " = " + operandText(operands[next++]);
    });
  }

  std::string accessText(const Access &access, std::span<const Operand> indices) {
    std::string name = variableName(access.variable);
    if (access.dimensions.empty())
      return access.variable->rows.size() == 1 && access.row == 0 ? name : fmt::format("{}[{}]", name, access.row);
    std::string terms = access.row == 0 ? "" : std::to_string(access.row);
    for (size_t i = 0; i < access.dimensions.size(); ++i) {
      auto [stride, count] = access.dimensions[i];
      terms += fmt::format("{}{} of {}", terms.empty() ? "" : " + ", i < indices.size() ? operandText(indices[i]) : "?",
                           count);
      if (stride != 1)
        terms += fmt::format(" * {}", stride);
    }
    return fmt::format("{}[{}]", name, terms);
  }

  std::string storeText(const Instruction &store) {
    std::string text = accessText(store.access, std::span(store.operands).subspan(1));
    if (store.writeMask != (1U << store.operands[0].size()) - 1) {
      text += '.';
      for (unsigned lane = 0; lane < maxLanes; ++lane)
        if (store.writeMask >> lane & 1)
          text += laneNames[lane];
    }
    return text + ", " + operandText(store.operands[0]);
  }

  std::string operandList(std::span<const Operand> operands) {
    return commaList(operands, [&](const Operand &operand) { return operandText(operand); });
  }

  std::string swizzleText(const Operand &lanes) {
    Value *value = lanes[0].value();
    std::string text = valueName(value);
    if (value->type.lanes == lanes.size() && lanes == Operand(value))
      return text;
    text += '.';
    for (Lane lane : lanes)
      text += lane.index() < maxLanes ? laneNames[lane.index()] : '?';
    return text;
  }

  std::string valueName(const Value *value) { return values(value, value->name); }
  std::string typedName(const Value *value) { return valueName(value) + ": " + nameOf(value->type); }
  std::string variableName(const Variable *variable) { return variables(variable, variable->name); }

  Annotator annotate;
  Namer values{'%'};
  Namer variables{'@'};
  Namer functions{'@'};
  std::string out;
};

} // namespace

std::string nameOf(Type type) {
  return std::string(spell(scalarNames, type.scalar)) + (type.lanes == 1 ? "" : std::to_string(type.lanes));
}

std::string print(const Operand &operand) { return Printer(nullptr).operandText(operand); }

std::string print(const Module &module, Annotator annotate) { return Printer(annotate).printModule(module); }

} // namespace facet::ir
