#include "tools/driver/json.h"

#include "microcode/buffers.h"
#include "microcode/source_profiles.h"
#include "microcode/text/comment_words.h"
#include "microcode/usage.h"
#include "support/numbers.h"

#include <bit>
#include <cmath>
#include <llvm/Support/JSON.h>

namespace facet::driver {
namespace {

using namespace microcode;

/// Writes members in the order of the calls.
class Writer : public llvm::json::OStream {
public:
  explicit Writer(llvm::raw_ostream &stream) : OStream(stream, /*IndentSize=*/2) {}

  void text(llvm::StringRef key, llvm::StringRef bytes) {
    attribute(key, llvm::json::isUTF8(bytes) ? bytes.str() : llvm::json::fixUTF8(bytes));
  }

  /// JSON has no infinity or NaN, so these are strings, as `facet-run --eval` has them.
  void real(float number) {
    if (std::isfinite(number))
      rawValue(formatFloat(number));
    else if (std::isnan(number))
      value("nan");
    else
      value(number < 0 ? "-inf" : "inf");
  }

  template <typename Items, typename Write> void objects(llvm::StringRef key, const Items &items, Write write) {
    attributeArray(key, [&] {
      for (const auto &item : items)
        object([&] { write(*this, item); });
    });
  }
};

std::string document(llvm::function_ref<void(Writer &)> write) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  Writer json(stream);
  write(json);
  return text + "\n";
}

constexpr Word<Parameter::Kind> kindWords[] = {{"uniform", Parameter::Kind::Uniform},
                                               {"sampler", Parameter::Kind::Sampler},
                                               {"input", Parameter::Kind::Input},
                                               {"output", Parameter::Kind::Output}};
constexpr Word<DataType> typeWords[] = {
    {"float", DataType::Float}, {"int", DataType::Signed}, {"uint", DataType::Unsigned}};

/// A packed uniform ends with its last number, and not with its last register.
unsigned bytesOf(const Profile &profile, const Parameter &uniform) {
  if (!profile.has(Capability::PackedUniforms))
    return uniform.registers.count * bufferElementBytes;
  const std::string &type = uniform.typeName;
  const char digit = uniform.columnMajor && type.size() > 3 ? type[type.size() - 3] : type.back();
  const unsigned lanes = digit >= '1' && digit <= '4' ? static_cast<unsigned>(digit - '0') : 1;
  return (uniform.registers.count - 1) * bufferElementBytes + lanes * 4;
}

void writeBinding(Writer &json, const Profile &profile, const Parameter &parameter) {
  if (parameter.semantic.kind != Semantic::Kind::None)
    json.text("binding", nameOf(parameter.semantic));
  if (parameter.vertex)
    json.attribute("vertex", *parameter.vertex);
  if (parameter.environment)
    json.attribute("env", *parameter.environment);
  if (parameter.registers.count == 0)
    return;
  if (parameter.kind == Parameter::Kind::Sampler) {
    json.attribute("unit", parameter.registers.first);
  } else if (parameter.file == RegisterFile::Buffer) {
    json.attribute("buffer", bufferUnitOf(parameter.registers.first));
    json.attribute("offset",
                   bufferElementOf(parameter.registers.first) * bufferElementBytes + parameter.firstLane * 4U);
    json.attribute("size", bytesOf(profile, parameter));
  } else if (parameter.kind == Parameter::Kind::Uniform) {
    json.text("file", wordFor(uniformFileWords, parameter.file));
    json.attribute("register", parameter.registers.first);
    json.attribute("registerCount", parameter.registers.count);
  }
}

void writeParameter(Writer &json, const Profile &profile, const Parameter &parameter) {
  json.text("name", parameter.name);
  json.text("kind", wordFor(kindWords, parameter.kind));
  json.text("type", parameter.typeName);
  json.attribute("used", parameter.used);
  if (parameter.position >= 0)
    json.attribute("position", parameter.position);
  if (!parameter.semanticText.empty())
    json.text("semantic", parameter.semanticText);
  writeBinding(json, profile, parameter);
  if (parameter.columnMajor)
    json.attribute("columnMajor", true);
  if (!parameter.defaultValue.empty())
    json.attributeArray("default", [&] {
      for (const double number : parameter.defaultValue)
        json.real(static_cast<float>(number));
    });
}

void writeConstant(Writer &json, const Constant &constant) {
  json.text("file", wordFor(uniformFileWords, constant.file));
  json.attribute("register", constant.index);
  if (!constant.state.empty())
    return json.text("state", constant.state);
  json.text("type", wordFor(typeWords, constant.type));
  json.attributeArray("value", [&] {
    for (const uint32_t bits : constant.value)
      if (constant.type == DataType::Float)
        json.real(std::bit_cast<float>(bits));
      else
        json.rawValue(formatLane(bits, constant.type));
  });
}

void writePrimitive(Writer &json, const PrimitiveHeader &primitive) {
  json.text("input", nameOf(primitive.input));
  json.text("output", nameOf(primitive.output));
  json.attribute("maxVertices", primitive.verticesOut);
  json.text("provoking", wordFor(provokingWords, primitive.provoking));
  json.attributeArray("flat", [&] {
    for (const Semantic semantic : primitive.flatSemantics)
      json.value(nameOf(semantic));
  });
}

void writeVarying(Writer &json, const Varying &varying) {
  json.text("direction", varying.direction == Direction::In ? "input" : "output");
  json.text("binding", nameOf(varying.semantic));
}

void writeResources(Writer &json, const Program &program) {
  json.attribute("instructions", instructionCount(program));
  json.attribute("slots", slotCount(program));
  json.attribute("temporaries", registerCount(program, RegisterFile::Temporary));
  json.attribute("constants", registerCount(program, RegisterFile::Constant));
  json.attribute("samplers", static_cast<unsigned>(program.samplers.size()));
}

void writeProgram(Writer &json, const Program &program, std::span<const std::string> targetNames) {
  std::vector<Constant> literals, state;
  for (const Constant &constant : program.constants)
    (constant.state.empty() ? literals : state).push_back(constant);
  json.text("profile", program.profile.name);
  json.text("stage", nameOf(program.profile.stage));
  json.text("entry", program.entry);
  json.objects("parameters", program.parameters, [&](Writer &out, const Parameter &parameter) {
    writeParameter(out, program.profile, parameter);
    if (const auto index = static_cast<size_t>(&parameter - program.parameters.data());
        index < targetNames.size() && !targetNames[index].empty())
      out.text("targetName", targetNames[index]);
  });
  json.objects("varyings", program.varyings, writeVarying);
  json.objects("literals", literals, writeConstant);
  json.objects("state", state, writeConstant);
  if (program.profile.stage == Stage::Primitive)
    json.attributeObject("primitive", [&] { writePrimitive(json, program.primitive); });
  if (writesSource(program.profile))
    json.attribute("version", program.profile.languageVersion);
  else
    json.attributeObject("resources", [&] { writeResources(json, program); });
}

void writePlace(Writer &json, SourceRange range, const SourceManager &sources) {
  if (!range.isValid())
    return;
  const Position begin = sources.position(range), end = sources.position({range.file, range.end, range.end});
  json.text("file", begin.path);
  json.attribute("line", begin.line);
  json.attribute("column", begin.column);
  json.attribute("endLine", end.line);
  json.attribute("endColumn", end.column);
}

void writeDiagnostic(Writer &json, const Diagnostic &diagnostic, const SourceManager &sources) {
  json.text("severity", diagnostic.severity == Severity::Error ? "error" : "warning");
  json.text("code", fmt::format("F{:04}", diagnostic.code));
  json.text("message", diagnostic.message);
  writePlace(json, diagnostic.range, sources);
  json.objects("notes", diagnostic.notes, [&](Writer &out, const Note &note) {
    out.text("message", note.message);
    writePlace(out, note.range, sources);
  });
  json.objects("fixes", diagnostic.fixIts, [&](Writer &out, const FixIt &fix) {
    out.text("replacement", fix.replacement);
    writePlace(out, fix.range, sources);
  });
}

} // namespace

std::string reflectionJson(const Program &program, std::span<const std::string> targetNames) {
  return document([&](Writer &json) { json.object([&] { writeProgram(json, program, targetNames); }); });
}

std::string reflectionJson(std::span<const PassReflection> programs) {
  return document([&](Writer &json) {
    json.array([&] {
      for (const PassReflection &item : programs)
        json.object([&] {
          json.text("pass", item.pass);
          writeProgram(json, item.program, item.targetNames);
        });
    });
  });
}

std::string diagnosticsJson(const Diagnostics &diagnostics, const SourceManager &sources) {
  return document([&](Writer &json) {
    json.array([&] {
      for (const Diagnostic &diagnostic : diagnostics.all())
        json.object([&] { writeDiagnostic(json, diagnostic, sources); });
    });
  });
}

} // namespace facet::driver
