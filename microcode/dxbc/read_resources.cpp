#include "microcode/dxbc/resources.h"

#include <algorithm>
#include <bit>
#include <map>

namespace facet::microcode::dxbc {
namespace {

using namespace resources;
using bytecode::table::Class, bytecode::table::Shape;

constexpr uint64_t largestBuffer = uint64_t{bufferElements} * bufferElementBytes;
constexpr unsigned mostParts = 1U << 18, mostSlots = 128;
constexpr size_t longestPath = 4096;

class Reader {
public:
  explicit Reader(ChunkReader &chunk) : chunk(chunk) {}

  std::vector<Parameter> run() && {
    for (const uint32_t at : chunk.records(8, 12, bindingBytes))
      readBinding(at);
    for (const uint32_t at : chunk.records(0, 4, bufferBytes)) {
      // A buffer that is not bound is not read.
      if (const auto slot = slots.find(chunk.name(at)); slot != slots.end())
        for (const uint32_t variable : chunk.records(at + 4, at + 8, variableBytes))
          readVariable(variable, slot->second);
    }
    return std::move(parameters);
  }

private:
  struct Variable {
    uint32_t slot;
    uint32_t offset;
    bool used;
    uint32_t defaultValue;
  };

  /// fxc marks the parameters of the entry function with a dollar.
  std::string nameAt(uint32_t at) {
    const std::string_view name = chunk.name(at);
    return std::string(name.substr(name.starts_with('$') && name.size() > 1 ? 1 : 0));
  }

  void readBinding(uint32_t at) {
    const uint32_t kind = chunk.token(at + 4), slot = chunk.token(at + 20);
    if (slot >= mostSlots)
      chunk.fail(at + 20, fmt::format("there is no slot {}", slot));
    if (kind == bufferKind)
      slots[chunk.name(at)] = slot;
    if (kind != textureKind)
      return;
    const Dimension *dimension = std::ranges::find(dimensions, chunk.token(at + 12), &Dimension::binding);
    parameters.push_back({.kind = Parameter::Kind::Sampler,
                          .name = nameAt(at),
                          .typeName = std::string(dimension == std::end(dimensions) ? "sampler" : dimension->typeName),
                          .used = true,
                          .registers = {slot, 1}});
  }

  void readVariable(uint32_t at, uint32_t slot) {
    variable = {slot, chunk.token(at + 4), (chunk.token(at + 12) & usedFlag) != 0, chunk.token(at + 20)};
    readType(nameAt(at), chunk.token(at + 16), variable.offset, 0);
  }

  /// Returns where in the buffer the value ends.
  uint64_t readType(const std::string &path, size_t at, uint64_t offset, unsigned depth) {
    const auto low = [&](size_t field) { return static_cast<uint16_t>(chunk.token(at + field)); };
    const auto high = [&](size_t field) { return static_cast<uint16_t>(chunk.token(at + field) >> 16); };
    const Shape shape{static_cast<Class>(low(0)), high(0), low(4), high(4)};
    const unsigned elements = low(8);
    uint64_t end = offset;
    for (unsigned i = 0; chunk.ok() && i < std::max(elements, 1U); ++i, offset = wholeRegisters(end)) {
      const std::string element = elements == 0 ? path : fmt::format("{}[{}]", path, i);
      if (++parts > mostParts || depth > bytecode::table::maxDepth || path.size() > longestPath)
        chunk.fail(at, "a type is too large or contains itself");
      else if (shape.kind != Class::Struct)
        end = addLeaf(element, shape, at, offset);
      else
        for (const uint32_t member : chunk.countedRecords(high(8), at + 12, memberBytes)) {
          const std::string path = element + '.' + nameAt(member);
          const uint32_t type = chunk.token(member + 4);
          end = readType(path, type, offset + chunk.token(member + 8), depth + 1);
        }
    }
    return end;
  }

  /// Returns nothing for what is no scalar, vector or matrix.
  static std::optional<std::string> typeNameOf(const Shape &shape) {
    const std::string_view base = shape.base == unsignedType ? "uint" : wordFor(bytecode::table::baseTypes, shape.base);
    const auto isSize = [](unsigned size) { return size >= 1 && size <= 4; };
    if (base.empty() || base.starts_with("sampler") || shape.kind >= Class::Object || !isSize(shape.rows) ||
        !isSize(shape.columns))
      return std::nullopt;
    if (shape.kind >= Class::RowMatrix)
      return fmt::format("{}{}x{}", base, shape.rows, shape.columns);
    return shape.kind == Class::Scalar ? std::string(base) : fmt::format("{}{}", base, shape.columns);
  }

  uint64_t addLeaf(const std::string &path, const Shape &shape, size_t at, uint64_t offset) {
    const std::optional<std::string> typeName = typeNameOf(shape);
    if (!typeName || offset % 4 != 0 || offset + sizeOf(shape) > largestBuffer) {
      chunk.fail(at, fmt::format("'{}' {}", path, typeName ? "has no place in a buffer" : "has an unknown type"));
      return offset;
    }
    Parameter leaf{.name = path, .typeName = *typeName, .used = variable.used};
    leaf.file = RegisterFile::Buffer;
    leaf.registers = {bufferRegister(variable.slot, static_cast<unsigned>(offset / bufferElementBytes)),
                      shape.registers(bytecode::table::RegisterSet::Float4)};
    leaf.firstLane = static_cast<uint8_t>(offset % bufferElementBytes / 4);
    leaf.columnMajor = shape.kind == Class::ColumnMatrix;
    for (unsigned i = 0; variable.defaultValue != 0 && i < shape.components(); ++i)
      leaf.defaultValue.push_back(
          numberOf(shape, chunk.token(variable.defaultValue + (offset - variable.offset) + offsetOf(shape, i))));
    parameters.push_back(std::move(leaf));
    return offset + sizeOf(shape);
  }

  static double numberOf(const Shape &shape, uint32_t bits) {
    if (shape.base == bytecode::table::floatType)
      return static_cast<double>(std::bit_cast<float>(bits));
    if (shape.base == valueOf(bytecode::table::baseTypes, "bool"))
      return bits != 0 ? 1 : 0;
    return shape.base == unsignedType ? static_cast<double>(bits) : static_cast<int32_t>(bits);
  }

  ChunkReader &chunk;
  std::map<std::string_view, uint32_t> slots;
  Variable variable{};
  unsigned parts = 0;
  std::vector<Parameter> parameters;
};

} // namespace

std::vector<Parameter> readResources(ChunkReader &chunk) { return Reader(chunk).run(); }

} // namespace facet::microcode::dxbc
