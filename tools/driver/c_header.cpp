#include "tools/driver/c_header.h"

#include "microcode/buffers.h"
#include "microcode/combiners/combiners.h"
#include "support/numbers.h"

#include <bit>
#include <cmath>
#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <set>

namespace facet::driver {
namespace {

using namespace microcode;

/// Joins the runs of letters and digits with single underscores, since C++ reserves names that have two in a row.
std::string identifierOf(std::string_view text) {
  std::string name;
  for (const char letter : text)
    if (llvm::isAlnum(letter))
      name += letter;
    else if (!name.empty() && !name.ends_with('_'))
      name += '_';
  if (name.ends_with('_'))
    name.pop_back();
  return name;
}

std::string floatLiteral(float number) {
  if (std::isnan(number))
    return "NAN";
  if (std::isinf(number))
    return number < 0 ? "-INFINITY" : "INFINITY";
  const std::string digits = formatFloat(number);
  return digits + (digits.find_first_of(".e") == std::string::npos ? ".0f" : "f");
}

class HeaderWriter {
public:
  explicit HeaderWriter(std::string_view name) : prefix(identifierOf(name)) {
    if (prefix.empty() || llvm::isDigit(prefix.front()))
      prefix.insert(0, "shader");
  }

  std::string write(const Program &program) {
    define("PROFILE", fmt::format("\"{}\"", program.profile.name));
    if (program.profile.stage == Stage::Primitive)
      define("MAX_VERTICES", program.primitive.verticesOut);
    for (const Parameter &parameter : program.parameters)
      if (parameter.registers.count != 0)
        writeParameter(program, parameter);
    writeLiterals(program, "LITERAL", /*integers=*/false);
    writeLiterals(program, "INT_LITERAL", /*integers=*/true);
    return fmt::format("/* The interface of a Cg program, written by Facet. Do not edit. */\n"
                       "#ifndef FACET_{0}_H\n#define FACET_{0}_H\n\n{1}{2}\n#endif\n",
                       prefix, needsMath ? "#include <math.h>\n\n" : "", body);
  }

private:
  template <typename Value> void define(std::string_view name, const Value &value) {
    body += fmt::format("#define {}_{} {}\n", prefix, name, value);
  }

  std::string real(float number) {
    needsMath |= !std::isfinite(number);
    return floatLiteral(number);
  }

  /// `a.b` and `a_b` come to the same identifier, so the later one gets a number.
  std::string uniqueName(const Parameter &parameter) {
    const std::string plain = identifierOf(parameter.name);
    std::string name = plain;
    for (unsigned number = 2; name.empty() || !taken.insert(name).second; ++number)
      name = fmt::format("{}{}{}", plain, plain.empty() ? "" : "_", number);
    return name;
  }

  /// Register combiners have no constant registers. A uniform goes into each setting that its `var` lines name.
  void writeSettings(const std::string &name, llvm::ArrayRef<std::string> resources) {
    std::vector<std::string> quoted;
    for (const std::string &resource : resources)
      if (!resource.empty())
        quoted.push_back('"' + resource + '"');
    define(name + "_SETTING_COUNT", quoted.size());
    if (!quoted.empty())
      define(name + "_SETTINGS", fmt::format("{{{}}}", llvm::join(quoted, ", ")));
  }

  void writeParameter(const Program &program, const Parameter &parameter) {
    if (parameter.kind != Parameter::Kind::Uniform && parameter.kind != Parameter::Kind::Sampler)
      return;
    const std::string name = uniqueName(parameter);
    std::string comment = fmt::format("{} {}{}{}", parameter.typeName, parameter.name,
                                      parameter.columnMajor ? ", by columns" : "", parameter.used ? "" : ", unused");
    std::erase(comment, '*');
    body += fmt::format("\n/* {} */\n", comment);
    if (parameter.kind == Parameter::Kind::Sampler)
      return define(name + "_UNIT", parameter.registers.first);
    if (parameter.file == RegisterFile::Buffer) {
      define(name + "_BUFFER", bufferUnitOf(parameter.registers.first));
      define(name + "_OFFSET",
             bufferElementOf(parameter.registers.first) * bufferElementBytes + parameter.firstLane * 4U);
    } else {
      define(name + "_REGISTER", parameter.registers.first);
      define(name + "_REGISTERS", parameter.registers.count);
    }
    if (parameter.environment)
      define(name + "_ENV", *parameter.environment);
    if (program.combiners)
      writeSettings(name, combiners::resourcesOf(program, parameter));
    std::vector<std::string> values;
    for (const double number : parameter.defaultValue)
      values.push_back(real(static_cast<float>(number)));
    if (!values.empty())
      define(name + "_DEFAULT", fmt::format("{{{}}}", llvm::join(values, ", ")));
  }

  /// C has no empty arrays, so a table without literals holds one row that its count leaves out.
  void writeLiterals(const Program &program, std::string_view table, bool integers) {
    std::vector<std::string> rows;
    for (const Constant &constant : program.constants) {
      if (constant.file != RegisterFile::Constant || !constant.state.empty() ||
          (constant.type != DataType::Float) != integers)
        continue;
      std::vector<std::string> lanes;
      for (const uint32_t bits : constant.value)
        lanes.push_back(integers ? fmt::format("{:#x}u", bits) : real(std::bit_cast<float>(bits)));
      rows.push_back(fmt::format("    {{{}, {{{}}}}},\n", constant.index, llvm::join(lanes, ", ")));
    }
    body += fmt::format("\n/* The constant registers that the program expects to hold {}. */\n",
                        integers ? "these bits" : "these numbers");
    define(fmt::format("{}_COUNT", table), rows.size());
    body += fmt::format(
        "static const struct {0}_{1} {{\n    int index;\n    {2} value[4];\n}} {0}_{1}S[] = {{\n{3}}};\n", prefix,
        table, integers ? "unsigned" : "float", rows.empty() ? "    {-1, {0, 0, 0, 0}},\n" : llvm::join(rows, ""));
  }

  std::string prefix;
  std::string body;
  std::set<std::string> taken;
  bool needsMath = false;
};

} // namespace

std::string cHeader(const Program &program, std::string_view prefix) { return HeaderWriter(prefix).write(program); }

} // namespace facet::driver
