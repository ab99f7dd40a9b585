// The functions that find parameters and describe them.
#include "tools/libCg/objects.h"

#include <algorithm>
#include <climits>
#include <cmath>

using namespace facet::cg;

namespace {

CGparameter handleOf(const Parameter *parameter) { return parameter ? parameter->handle : nullptr; }
bool isArray(const Parameter &parameter) { return parameter.type->type == CG_ARRAY; }

template <typename Test> CGparameter findFirst(CGprogram program, CGenum space, Test test) {
  return with(program, nullptr, [&](const Program &own) {
    require(space == CG_PROGRAM || space == CG_GLOBAL, CG_INVALID_ENUMERANT_ERROR);
    const auto found = std::ranges::find_if(
        own.parameters, [&](const Parameter &parameter) { return parameter.space == space && test(parameter); });
    return found == own.parameters.end() ? nullptr : found->handle;
  });
}

/// Returns the first element of an array of any depth, or the parameter itself if it is no array.
const Parameter &elementOf(const Parameter &parameter) {
  return isArray(parameter) ? elementOf(*parameter.children.front()) : parameter;
}

std::vector<int> dimensionsOf(const Parameter &parameter) {
  std::vector<int> sizes;
  for (const Parameter *level = &parameter; isArray(*level); level = level->children.front())
    sizes.push_back(static_cast<int>(level->children.size()));
  return sizes;
}

/// There a parameter has a name, which may look like a register's.
bool writesSource(CGprofile profile) {
  const std::string_view name = cgGetProfileString(profile);
  return name.starts_with("glsl") || name.starts_with("hlsl");
}

Resource resourceOf(CGparameter parameter) {
  return with(parameter, Resource{}, [](const Parameter &own) {
    require(own.children.empty(), CG_INVALID_PARAMETER_ERROR);
    // A uniform of fp30 has a name there too, and the register that holds it tells it from the others.
    if (own.program->profile == CG_PROFILE_FP30 && facet_parameter_kind(own.leaf) == FACET_PARAMETER_UNIFORM &&
        facet_parameter_register_count(own.leaf) != 0)
      return Resource{CG_C, CG_C, facet_parameter_register(own.leaf)};
    return writesSource(own.program->profile) ? Resource{} : parseResource(facet_parameter_resource(own.leaf));
  });
}

enum class Order : uint8_t { ByRows, ByColumns };

/// A parameter without a default has zeros.
void appendDefaults(const Parameter &parameter, Order order, std::vector<double> &values) {
  for (const Parameter *element : parameter.children)
    appendDefaults(*element, order, values);
  const auto rows = static_cast<size_t>(parameter.type->rows), columns = static_cast<size_t>(parameter.type->columns);
  for (size_t place = 0; place < rows * columns; ++place) {
    const size_t index = order == Order::ByRows ? place : place % rows * columns + place / rows;
    values.push_back(
        index < facet_parameter_default_count(parameter.leaf) ? facet_parameter_default(parameter.leaf)[index] : 0);
  }
}

template <typename Number> Number convert(double value) {
  if constexpr (std::is_integral_v<Number>)
    value = std::isnan(value) ? 0 : std::clamp<double>(value, INT_MIN, INT_MAX);
  return static_cast<Number>(value);
}

template <typename Number> int getDefaults(CGparameter parameter, Order order, int room, Number *values) {
  return with(parameter, 0, [&](const Parameter &own) {
    require(values, CG_INVALID_POINTER_ERROR);
    require(elementOf(own).type->rows != 0, CG_NON_NUMERIC_PARAMETER_ERROR);
    std::vector<double> defaults;
    appendDefaults(own, order, defaults);
    require(std::ssize(defaults) <= room, CG_NOT_ENOUGH_DATA_ERROR);
    std::ranges::transform(defaults, values, convert<Number>);
    return static_cast<int>(defaults.size());
  });
}

} // namespace

CGparameter cgGetNamedProgramParameter(CGprogram program, CGenum space, const char *name) {
  return findFirst(program, space, [&](const Parameter &parameter) { return name && parameter.name == name; });
}

CGparameter cgGetNamedParameter(CGprogram program, const char *name) {
  const CGparameter own = cgGetNamedProgramParameter(program, CG_PROGRAM, name);
  return own || !cgIsProgram(program) ? own : cgGetNamedProgramParameter(program, CG_GLOBAL, name);
}

CGparameter cgGetFirstParameter(CGprogram program, CGenum space) {
  return findFirst(program, space, [](const Parameter &) { return true; });
}

CGparameter cgGetFirstLeafParameter(CGprogram program, CGenum space) {
  return findFirst(program, space, [](const Parameter &parameter) { return parameter.children.empty(); });
}

CGparameter cgGetFirstStructParameter(CGparameter parameter) {
  return with(parameter, nullptr, [](const Parameter &own) {
    require(own.type->type == CG_STRUCT, CG_INVALID_PARAMETER_TYPE_ERROR);
    return own.children.front()->handle;
  });
}

CGparameter cgGetNamedStructParameter(CGparameter parameter, const char *name) {
  return with(parameter, nullptr, [&](const Parameter &own) -> CGparameter {
    require(own.type->type == CG_STRUCT, CG_INVALID_PARAMETER_TYPE_ERROR);
    for (const Parameter *member : own.children)
      if (name && std::string_view(member->name).substr(own.name.size() + 1) == name)
        return member->handle;
    return nullptr;
  });
}

CGparameter cgGetArrayParameter(CGparameter parameter, int index) {
  return with(parameter, nullptr, [&](const Parameter &own) {
    require(isArray(own), CG_ARRAY_PARAM_ERROR);
    require(index >= 0 && index < std::ssize(own.children), CG_OUT_OF_ARRAY_BOUNDS_ERROR);
    return own.children[static_cast<size_t>(index)]->handle;
  });
}

int cgGetArrayDimension(CGparameter parameter) {
  return with(parameter, 0, [](const Parameter &own) {
    require(isArray(own), CG_ARRAY_PARAM_ERROR);
    return static_cast<int>(dimensionsOf(own).size());
  });
}

int cgGetArraySize(CGparameter parameter, int dimension) {
  return with(parameter, 0, [&](const Parameter &own) {
    if (!isArray(own))
      return 0;
    const std::vector<int> sizes = dimensionsOf(own);
    require(dimension >= 0 && dimension < std::ssize(sizes), CG_INVALID_DIMENSION_ERROR);
    return sizes[static_cast<size_t>(dimension)];
  });
}

int cgGetArrayTotalSize(CGparameter parameter) {
  return with(parameter, 0, [](const Parameter &own) {
    int total = isArray(own) ? 1 : 0;
    for (const int size : dimensionsOf(own))
      total *= size;
    return total;
  });
}

CGtype cgGetArrayType(CGparameter parameter) {
  return with(parameter, CG_UNKNOWN_TYPE, [](const Parameter &own) {
    require(isArray(own), CG_ARRAY_PARAM_ERROR);
    return elementOf(own).type->type;
  });
}

CGbool cgIsParameter(CGparameter parameter) { return exists(parameter); }

CGenum cgGetParameterVariability(CGparameter parameter) {
  return with(parameter, CG_ERROR, [](const Parameter &own) {
    const int kind = facet_parameter_kind(own.leaf);
    return kind == FACET_PARAMETER_UNIFORM || kind == FACET_PARAMETER_SAMPLER ? CG_UNIFORM : CG_VARYING;
  });
}

CGresource cgGetParameterResource(CGparameter parameter) { return resourceOf(parameter).resource; }
CGresource cgGetParameterBaseResource(CGparameter parameter) { return resourceOf(parameter).base; }
unsigned long cgGetParameterResourceIndex(CGparameter parameter) { return resourceOf(parameter).index; }

const double *cgGetParameterValues(CGparameter parameter, CGenum which, int *count) {
  if (count)
    *count = 0;
  return with(parameter, nullptr, [&](const Parameter &own) {
    require(count && own.children.empty(), CG_INVALID_PARAMETER_ERROR);
    require(which == CG_DEFAULT, CG_INVALID_ENUMERANT_ERROR);
    *count = static_cast<int>(facet_parameter_default_count(own.leaf));
    return *count == 0 ? nullptr : facet_parameter_default(own.leaf);
  });
}

CGparameter cgGetNextParameter(CGparameter parameter) {
  return with(parameter, nullptr, [](const Parameter &own) { return handleOf(own.next); });
}

CGparameter cgGetNextLeafParameter(CGparameter parameter) {
  return with(parameter, nullptr, [](const Parameter &own) { return handleOf(own.nextLeaf); });
}

CGprogram cgGetParameterProgram(CGparameter parameter) {
  return with(parameter, nullptr, [](const Parameter &own) { return own.program->handle; });
}

const char *cgGetParameterName(CGparameter parameter) {
  return with(parameter, nullptr, [](const Parameter &own) { return own.name.c_str(); });
}

const char *cgGetParameterSemantic(CGparameter parameter) {
  return with(parameter, nullptr, [](const Parameter &own) {
    return elementOf(own).children.empty() ? facet_parameter_semantic(own.leaf) : "";
  });
}

const char *cgGetParameterResourceName(CGparameter parameter) {
  return with(parameter, nullptr, [](const Parameter &own) { return facet_parameter_resource(own.leaf); });
}

CGtype cgGetParameterType(CGparameter parameter) {
  return with(parameter, CG_UNKNOWN_TYPE, [](const Parameter &own) { return own.type->type; });
}

CGtype cgGetParameterBaseType(CGparameter parameter) {
  return with(parameter, CG_UNKNOWN_TYPE, [](const Parameter &own) { return elementOf(own).type->base; });
}

CGparameterclass cgGetParameterClass(CGparameter parameter) {
  return with(parameter, CG_PARAMETERCLASS_UNKNOWN, [](const Parameter &own) { return own.type->kind; });
}

int cgGetParameterRows(CGparameter parameter) {
  return with(parameter, 0, [](const Parameter &own) { return elementOf(own).type->rows; });
}

int cgGetParameterColumns(CGparameter parameter) {
  return with(parameter, 0, [](const Parameter &own) { return elementOf(own).type->columns; });
}

CGenum cgGetParameterDirection(CGparameter parameter) {
  return with(parameter, CG_ERROR, [](const Parameter &own) { return own.direction; });
}

CGbool cgIsParameterGlobal(CGparameter parameter) {
  return with(parameter, false, [](const Parameter &own) { return own.space == CG_GLOBAL; });
}

CGbool cgIsParameterReferenced(CGparameter parameter) {
  return with(parameter, false, [](const Parameter &own) { return own.isReferenced; });
}

int cgGetParameterDefaultValuedr(CGparameter parameter, int room, double *values) {
  return getDefaults(parameter, Order::ByRows, room, values);
}

int cgGetParameterDefaultValuedc(CGparameter parameter, int room, double *values) {
  return getDefaults(parameter, Order::ByColumns, room, values);
}

int cgGetParameterDefaultValuefr(CGparameter parameter, int room, float *values) {
  return getDefaults(parameter, Order::ByRows, room, values);
}

int cgGetParameterDefaultValuefc(CGparameter parameter, int room, float *values) {
  return getDefaults(parameter, Order::ByColumns, room, values);
}

int cgGetParameterDefaultValueir(CGparameter parameter, int room, int *values) {
  return getDefaults(parameter, Order::ByRows, room, values);
}

int cgGetParameterDefaultValueic(CGparameter parameter, int room, int *values) {
  return getDefaults(parameter, Order::ByColumns, room, values);
}
