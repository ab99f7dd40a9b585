#include "microcode/text/fxc_tables.h"

#include "microcode/text/comment_words.h"
#include "support/text.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <map>

namespace facet::microcode {
namespace {

using llvm::StringRef;
using Words = llvm::SmallVector<StringRef>;

/// More than any device has, so that a faulty table costs little.
constexpr unsigned mostRegisters = 1024;
constexpr size_t deepestStructure = 16;
constexpr size_t mostParameters = 8192;
constexpr size_t mostElements = size_t{1} << 16;

struct Declaration {
  std::string name;
  /// Empty for a structure.
  std::string type;
  bool rowMajor = false;
  /// Zero if it is no array. fxc lists an array of several dimensions as one.
  unsigned elements = 0;
  std::vector<Declaration> members;
};

struct Shape {
  unsigned rows = 1;
  unsigned columns = 1;
  bool isMatrix = false;
};

Shape shapeOf(StringRef type) {
  auto sizeAt = [&](size_t fromEnd) {
    char digit = type.size() > fromEnd ? type[type.size() - fromEnd] : '\0';
    return digit >= '1' && digit <= '4' ? static_cast<unsigned>(digit - '0') : 0;
  };
  if (sizeAt(1) != 0 && sizeAt(3) != 0 && type[type.size() - 2] == 'x')
    return {sizeAt(3), sizeAt(1), true};
  return {.columns = std::max(sizeAt(1), 1U)};
}

class TableReader {
public:
  void read(StringRef line) {
    static constexpr Word<Table> titles[] = {
        {"Parameters:", Table::Parameters}, {"Registers:", Table::Registers}, {"Default values:", Table::Defaults}};
    Words words;
    llvm::SplitString(line, words, " \t\r,;={}");
    if (auto titled = valueOf(titles, line))
      table = *titled;
    else if (table == Table::Parameters)
      readDeclaration(line, words);
    else if (table == Table::Registers && words.size() == 3)
      readRegisters(words);
    else if (table == Table::Defaults && line.contains('='))
      readDefault(words);
  }

  std::vector<Parameter> finish() && {
    for (Parameter &parameter : parameters)
      if (parameter.kind == Parameter::Kind::Uniform)
        parameter.defaultValue = defaultOf(parameter);
    return std::move(parameters);
  }

private:
  enum class Table : uint8_t { None, Parameters, Registers, Defaults };

  void readDeclaration(StringRef line, const Words &words) {
    if (!words.empty() && words[0] == "struct") {
      if (scopes.size() <= deepestStructure)
        scopes.emplace_back();
      return;
    }
    bool closes = line.starts_with("}") && scopes.size() > 1;
    if (!line.ends_with(";") || words.size() < (closes ? 1U : 2U))
      return;
    auto [name, subscript] = words.back().split('[');
    Declaration declaration{.name = name.ltrim('$').str(), .elements = parseUnsigned(subscript.rtrim(']')).value_or(0)};
    if (closes) {
      declaration.members = std::move(scopes.back());
      scopes.pop_back();
      if (declaration.members.empty())
        return;
    } else {
      declaration.type = words[words.size() - 2];
      declaration.rowMajor = llvm::is_contained(words, "row_major");
    }
    scopes.back().push_back(std::move(declaration));
  }

  void readRegisters(const Words &words) {
    auto declared = std::ranges::find(scopes[0], words[0].ltrim('$').str(), &Declaration::name);
    auto first = parseUnsigned(words[1].drop_front());
    auto count = parseUnsigned(words[2]);
    if (declared == scopes[0].end() || !first || !count || *first > mostRegisters || *count > mostRegisters)
      return;
    RegisterRange left{*first, *count};
    place(*declared, declared->name, valueOf(uniformFileWords, words[1].take_front()), left);
  }

  /// Gives registers from `left` to each member in turn, until none are left. Samplers have no file.
  void place(const Declaration &declaration, const std::string &name, std::optional<RegisterFile> file,
             RegisterRange &left) {
    for (unsigned i = 0; i < std::max(declaration.elements, 1U) && left.count != 0 && ++elementsSeen < mostElements;
         ++i) {
      std::string element = declaration.elements == 0 ? name : fmt::format("{}[{}]", name, i);
      for (const Declaration &member : declaration.members)
        place(member, element + "." + member.name, file, left);
      if (declaration.members.empty())
        placeLeaf(declaration, std::move(element), file, left);
    }
  }

  void placeLeaf(const Declaration &declaration, std::string name, std::optional<RegisterFile> file,
                 RegisterRange &left) {
    // A structure of samplers and numbers has a row for each kind of register.
    if (StringRef(declaration.type).contains("sampler") == file.has_value())
      return;
    Shape shape = shapeOf(declaration.type);
    bool columnMajor = shape.isMatrix && !declaration.rowMajor;
    unsigned count = columnMajor ? shape.columns : shape.rows;
    if (file == RegisterFile::BoolConstant)
      count = shape.rows * shape.columns;
    count = std::min(count, left.count);
    if (parameters.size() < mostParameters)
      parameters.push_back({.kind = file ? Parameter::Kind::Uniform : Parameter::Kind::Sampler,
                            .name = std::move(name),
                            .typeName = declaration.type,
                            .used = true,
                            .registers = {left.first, count},
                            .file = file.value_or(RegisterFile::Constant),
                            .columnMajor = columnMajor});
    left = {left.first + count, left.count - count};
  }

  /// Reads "c4 = { 1, 0, 0, 0 };".
  void readDefault(const Words &words) {
    auto file = words.empty() ? std::nullopt : valueOf(uniformFileWords, words[0].take_front());
    auto index = file ? parseUnsigned(words[0].drop_front()) : std::nullopt;
    for (size_t lane = 0; index && lane < 4 && lane + 1 < words.size(); ++lane) {
      StringRef word = words[lane + 1];
      defaults[{*file, *index}][lane] = word.equals_insensitive("true") ? 1 : parseFloat(word).value_or(0);
    }
  }

  std::vector<double> defaultOf(const Parameter &parameter) const {
    if (!defaults.contains({parameter.file, parameter.registers.first}))
      return {};
    Shape shape = shapeOf(parameter.typeName);
    std::vector<double> values;
    for (unsigned i = 0; i < shape.rows * shape.columns; ++i) {
      unsigned reg = i / shape.columns;
      unsigned lane = i % shape.columns;
      if (parameter.columnMajor)
        std::swap(reg, lane);
      if (parameter.file == RegisterFile::BoolConstant) {
        reg = i;
        lane = 0;
      }
      auto found = defaults.find({parameter.file, parameter.registers.first + reg});
      values.push_back(reg < parameter.registers.count && found != defaults.end() ? found->second[lane] : 0);
    }
    return values;
  }

  Table table = Table::None;
  size_t elementsSeen = 0;
  /// The declarations so far: those of the program, and then those of each structure that is open.
  std::vector<std::vector<Declaration>> scopes{1};
  std::vector<Parameter> parameters;
  std::map<std::pair<RegisterFile, unsigned>, std::array<float, 4>> defaults;
};

} // namespace

std::vector<Parameter> readFxcTables(std::span<const Comment> comments) {
  TableReader reader;
  for (const Comment &comment : comments)
    reader.read(StringRef(comment.text).trim());
  return std::move(reader).finish();
}

} // namespace facet::microcode
