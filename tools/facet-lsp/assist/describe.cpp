#include "tools/facet-lsp/assist/describe.h"

#include "frontend/stdlib/library.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringRef.h>

namespace facet::lsp {

using namespace ast;
using llvm::StringRef;

namespace {

struct PrimitiveFunction {
  std::string_view name;
  bool takesValues;
  std::string_view description;
};

/// These belong to the language, so the standard library's table has no rows for them.
constexpr PrimitiveFunction primitiveFunctions[] = {
    {"emitVertex", true, "Adds a vertex that has these attributes to the strip that a primitive program puts out."},
    {"flatAttrib", true,
     "Sets attributes that are constant across each primitive whose first vertex is emitted later."},
    {"restartStrip", false, "Ends the strip, so that the next vertex begins another."},
};

std::string spell(const Qualifiers &q) {
  const std::pair<bool, std::string_view> words[] = {
      {q.isStatic, "static "},   {q.uniform, "uniform "}, {q.varying, "varying "},  {q.isConst, "const "},
      {q.in && q.out, "inout "}, {q.in && !q.out, "in "}, {q.out && !q.in, "out "}, {q.interpolation.flat, "flat "}};
  std::string text;
  for (const auto &[isSet, word] : words)
    text += isSet ? word : "";
  return text;
}

std::string spell(const Binding &binding) {
  std::string text;
  if (!binding.semantic.empty())
    text.append(" : ").append(binding.semantic.text);
  if (!binding.registerName.empty())
    text.append(" : register(").append(binding.registerName.text).append(")");
  return text;
}

/// A type that is not known is shown as it is written.
std::string typeAndName(const Type *type, const TypeSpec *spec, std::string_view name) {
  std::string sizes;
  for (; type && type->isArray(); type = type->element)
    sizes.append("[").append(type->length ? std::to_string(type->length) : "").append("]");
  std::string text = type && !type->isError() ? nameOf(type) : std::string(spec ? spec->name.text : "");
  return text.append(name.empty() ? "" : " ").append(name).append(sizes);
}

CallForm parseForm(StringRef line, std::string_view description) {
  const auto [head, rest] = line.split('(');
  llvm::SmallVector<StringRef> parameters;
  rest.drop_back().split(parameters, ", ", -1, false);
  return {.head = head.str(),
          .parameters = {parameters.begin(), parameters.end()},
          .documentation = std::string(description)};
}

std::string withoutMarks(StringRef comment) {
  llvm::SmallVector<StringRef> lines;
  comment.split(lines, '\n');
  for (StringRef &line : lines) {
    line = line.trim();
    line.consume_back("*/");
    line = line.ltrim("/*!<").trim();
  }
  return StringRef(llvm::join(lines, "\n")).trim().str();
}

/// Returns where the line that holds the end of `text` begins.
size_t lastLineStart(StringRef text) { return text.rfind('\n') + 1; }

StringRef commentAbove(StringRef above) {
  size_t start = above.size();
  while (start > 0) {
    const size_t previous = lastLineStart(above.take_front(start - 1));
    const StringRef line = above.slice(previous, start).trim();
    if (start == above.size() && line.ends_with("*/") && !line.starts_with("//")) {
      const size_t opening = above.rfind("/*");
      const StringRef before = above.take_front(opening);
      return before.substr(lastLineStart(before)).trim().empty() ? above.substr(opening) : "";
    }
    if (!line.starts_with("//"))
      break;
    start = previous;
  }
  return above.substr(start);
}

} // namespace

std::string CallForm::label() const { return head + "(" + llvm::join(parameters, ", ") + ")" + tail; }

CallForm callFormOf(const FunctionDecl &function) {
  CallForm form{.tail = spell(function.binding)};
  for (const Name &modifier : function.modifiers)
    form.head.append(modifier.text).append(" ");
  form.head += typeAndName(function.returnType, function.returnSpec, function.name.text);
  for (const VarDecl *parameter : function.parameters)
    form.parameters.push_back(declarationOf(*parameter));
  return form;
}

CallForm callFormOf(const frontend::Macro &macro) {
  CallForm form{.head = "#define " + std::string(macro.name.text),
                .parameters = {macro.parameters.begin(), macro.parameters.end()},
                .isVariadic = macro.isVariadic};
  if (macro.isVariadic && !form.parameters.empty())
    form.parameters.back() = "...";
  return form;
}

std::vector<CallForm> standardCallForms(std::string_view name) {
  std::vector<CallForm> forms;
  if (const stdlib::Function *function = stdlib::findFunction(name))
    for (const std::string &line : stdlib::describeSignatures(*function))
      forms.push_back(parseForm(line, function->description));
  for (const PrimitiveFunction &function : primitiveFunctions) {
    if (function.name != name)
      continue;
    const char *list = function.takesValues ? "(value : SEMANTIC ...)" : "()";
    forms.push_back(parseForm("void " + std::string(name) + list, function.description));
    forms.back().isVariadic = function.takesValues;
  }
  return forms;
}

std::vector<std::string_view> standardFunctionNames() {
  std::vector<std::string_view> names;
  for (const PrimitiveFunction &function : primitiveFunctions)
    names.push_back(function.name);
  for (const stdlib::Function &function : stdlib::allFunctions())
    names.push_back(function.name);
  return names;
}

std::string declarationOf(const Decl &decl) {
  const std::string name(decl.name.text);
  switch (decl.kind) {
  case DeclKind::Var: {
    const auto &variable = decl.to<VarDecl>();
    return spell(variable.qualifiers) + typeAndName(variable.type, variable.spec, name) + spell(variable.binding);
  }
  case DeclKind::Function: return callFormOf(decl.to<FunctionDecl>()).label();
  case DeclKind::Struct: return (decl.to<StructDecl>().isInterface ? "interface " : "struct ") + name;
  case DeclKind::Typedef: {
    const TypeSpec *spec = decl.to<TypedefDecl>().spec;
    return "typedef " + typeAndName(spec->type, spec, name);
  }
  case DeclKind::Buffer: return "uniform " + name + spell(decl.to<BufferDecl>().binding);
  case DeclKind::Technique: return "technique " + name;
  }
  return name;
}

std::string definitionOf(const frontend::Macro &macro) {
  const CallForm form = callFormOf(macro);
  return (macro.isFunctionLike ? form.label() : form.head) + (macro.body.empty() ? "" : " ") + spell(macro.body);
}

std::string spell(std::span<const frontend::Token> tokens) {
  std::string text;
  for (const frontend::Token &token : tokens)
    text.append(!text.empty() && (token.followsSpace || token.startsLine) ? " " : "").append(token.text);
  return text;
}

std::string docComment(SourceRange declaration, const SourceManager &sources) {
  if (!declaration.isValid())
    return {};
  const StringRef text = sources.text(declaration.file);
  const size_t lineStart = lastLineStart(text.take_front(declaration.begin));
  // What follows another declaration on its line shares none of its comments.
  if (const StringRef before = text.slice(lineStart, declaration.begin).trim(); !before.empty() && before[0] != '#')
    return {};
  if (const StringRef above = commentAbove(text.take_front(lineStart)); !above.empty())
    return withoutMarks(above);
  const StringRef after = text.substr(declaration.end).split('\n').first.ltrim(" \t,;)").rtrim();
  return after.starts_with("//") || (after.starts_with("/*") && after.ends_with("*/")) ? withoutMarks(after) : "";
}

} // namespace facet::lsp
