// The choice of a target, in the words of cgc's command line.
#include "microcode/source_profiles.h"
#include "support/text.h"
#include "tools/driver/codes.h"
#include "tools/driver/compile.h"

#include <llvm/ADT/StringExtras.h>

namespace facet::driver {
namespace {

struct ProfileOption {
  enum class Kind : uint8_t {
    /// A Cg modifier, for an entry that has none.
    Primitive,
    Vertices,
    PositionInvariant,
    Version,
    /// The profile table applies it, for the profiles that have it.
    OfProfile,
    /// It asks for what Facet does anyway, or permits what Facet need not do.
    Accepted,
    Unsupported,
  };
  std::string_view name;
  Kind kind;
  /// Why it is unsupported.
  std::string_view reason;
};

using Kind = ProfileOption::Kind;

constexpr ProfileOption profileOptions[] = {
    {"POINT", Kind::Primitive},
    {"LINE", Kind::Primitive},
    {"LINE_ADJ", Kind::Primitive},
    {"TRIANGLE", Kind::Primitive},
    {"TRIANGLE_ADJ", Kind::Primitive},
    {"POINT_OUT", Kind::Primitive},
    {"LINE_OUT", Kind::Primitive},
    {"TRIANGLE_OUT", Kind::Primitive},
    {"Vertices", Kind::Vertices},
    {"MaxDrawBuffers", Kind::Accepted},
    {"dcls", Kind::Accepted},
    {"NumTemps", Kind::OfProfile},
    {"MaxLocalParams", Kind::OfProfile},
    {"NumInstructionSlots", Kind::OfProfile},
    {"MaxInstructions", Kind::OfProfile},
    {"MaxOutputVertices", Kind::OfProfile},
    {"MaxOutputComponents", Kind::OfProfile},
    {"fastimul", Kind::OfProfile},
    {"ARB_draw_buffers", Kind::OfProfile},
    {"ATI_draw_buffers", Kind::OfProfile},
    {"PosInv", Kind::PositionInvariant},
    {"NV_parameter_buffer_object2", Kind::Unsupported, "buffers are read as NV_parameter_buffer_object has it"},
    {"PaBO2", Kind::Unsupported, "buffers are read as NV_parameter_buffer_object has it"},
    {"NV_shader_buffer_load", Kind::Unsupported, "Facet has no pointers"},
    {"OutColorPrec", Kind::Unsupported, "declare the output 'half4' or 'float4' instead"},
    {"origin_upper_left", Kind::Unsupported, "WPOS has the API's own origin; flip its y in the program"},
    {"pixel_center_integer", Kind::Unsupported, "WPOS has the API's own pixel centres; subtract 0.5 in the program"},
    {"MaxAddressRegs", Kind::Unsupported, "it is for arbvp1 and vp40"},
    {"MaxTexIndirections", Kind::Unsupported, "it is for arbfp1"},
    {"NumMathInstructionSlots", Kind::Unsupported, "it is for arbfp1"},
    {"NumTexInstructionSlots", Kind::Unsupported, "it is for arbfp1"},
    {"appleKilWAR", Kind::Unsupported, "it works around a fault of one old driver"},
    {"NV_early_fragment_tests", Kind::Unsupported, "it is for gp5fp"},
    {"MaxPixelShaderValue", Kind::OfProfile},
    {"version", Kind::Version},
    {"userTexCoord", Kind::Accepted},
    {"EXT_gpu_shader4", Kind::Unsupported, "its features come with '-po version=130'"},
};

class OptionReader {
public:
  OptionReader(SourceRange range, CompileOptions &options, Diagnostics &diagnostics)
      : range(range), options(options), diagnostics(diagnostics) {}

  void read(llvm::StringRef text) {
    const std::string_view name = text.split('=').first.trim(), value = text.split('=').second.trim();
    switch (microcode::applyProfileOption(options.profile, text.trim())) {
    case microcode::OptionResult::Applied: return;
    case microcode::OptionResult::BadValue: return reportBadValue(name, value);
    case microcode::OptionResult::Unknown: break;
    }
    ClosestSpelling spelling(name);
    for (const ProfileOption &option : profileOptions) {
      if (equalsIgnoringCase(option.name, name))
        return apply(option, value);
      spelling.consider(option.name);
    }
    reportUnknown(name, spelling.suggestion());
  }

private:
  void apply(const ProfileOption &option, std::string_view value) {
    switch (option.kind) {
    case Kind::Primitive:
      if (isForPrimitives(option))
        setPrimitive(option, value);
      break;
    case Kind::Vertices:
      if (isForPrimitives(option))
        setVertices(option, value);
      break;
    case Kind::PositionInvariant: setPositionInvariant(option, value); break;
    case Kind::Version: setVersion(value); break;
    case Kind::OfProfile: reportUnknown(option.name, ""); break;
    case Kind::Accepted: break;
    case Kind::Unsupported:
      diagnostics.error(codes::unsupportedProfileOption, range, "profile option '{}' is not supported: {}", option.name,
                        option.reason);
      break;
    }
  }

  bool isForPrimitives(const ProfileOption &option) {
    const microcode::Profile &profile = options.profile;
    if (profile.stage != Stage::Primitive)
      diagnostics.error(codes::badProfileOption, range, "profile option '{}' needs a primitive profile, such as gp4gp",
                        option.name);
    return profile.stage == Stage::Primitive;
  }

  void setPrimitive(const ProfileOption &option, std::string_view value) {
    if (!value.empty())
      reportBadValue(option.name, value);
    else if (const std::optional<InputPrimitive> input = parseInputPrimitive(option.name))
      options.frontend.inputPrimitive = input;
    else
      options.frontend.outputPrimitive = parseOutputPrimitive(option.name);
  }

  void setVertices(const ProfileOption &option, std::string_view value) {
    options.passes.vertices = parseUnsigned(value);
    if (options.passes.vertices.value_or(0) == 0)
      reportBadValue(option.name, value);
  }

  void setVersion(std::string_view value) {
    if (microcode::setLanguageVersion(options.profile, parseUnsigned(value).value_or(0)))
      return;
    std::vector<std::string> versions;
    for (const unsigned version : microcode::languageVersions(options.profile))
      versions.push_back(std::to_string(version));
    if (versions.empty())
      diagnostics.error(codes::badProfileOption, range, "profile option 'version' is for the GLSL and HLSL profiles");
    else
      diagnostics.error(codes::badProfileOption, range, "profile {} has no version '{}'; the versions are {}",
                        options.profile.name, value, llvm::join(versions, ", "));
  }

  void setPositionInvariant(const ProfileOption &option, std::string_view value) {
    if (options.profile.stage != Stage::Vertex || options.profile.dialect != microcode::Dialect::Arb)
      diagnostics.error(codes::badProfileOption, range,
                        "profile option '{}' needs an OpenGL vertex profile with ARB syntax: arbvp1, vp40 or gp4vp",
                        option.name);
    else if (!value.empty())
      reportBadValue(option.name, value);
    else
      options.positionInvariant = true;
  }

  void reportUnknown(std::string_view name, std::string_view suggestion) {
    diagnostics.error(codes::unknownProfileOption, range, "profile {} has no option '{}'{}", options.profile.name, name,
                      suggestion);
  }

  void reportBadValue(std::string_view name, std::string_view value) {
    if (value.empty())
      diagnostics.error(codes::badProfileOption, range, "profile option '{0}' needs a number, as in {0}=8", name);
    else
      diagnostics.error(codes::badProfileOption, range, "profile option '{}' cannot be '{}'", name, value);
  }

  SourceRange range;
  CompileOptions &options;
  Diagnostics &diagnostics;
};

} // namespace

bool selectProfile(std::string_view name, SourceRange range, CompileOptions &options, Diagnostics &diagnostics) {
  if (const microcode::Profile *profile = microcode::findProfile(name)) {
    options.profile = *profile;
    return true;
  }
  ClosestSpelling spelling(name);
  std::vector<llvm::StringRef> names;
  for (const microcode::Profile *profile : microcode::selectableProfiles()) {
    spelling.consider(profile->name);
    names.emplace_back(profile->name);
  }
  diagnostics.error(codes::unknownProfile, range, "unknown profile '{}'{}", name, spelling.suggestion())
      .note({}, "the profiles are {}", llvm::join(names, ", "));
  return false;
}

bool applyProfileOptions(std::string_view list, SourceRange range, CompileOptions &options, Diagnostics &diagnostics) {
  const unsigned errorsBefore = diagnostics.errorCount();
  OptionReader reader(range, options, diagnostics);
  for (const llvm::StringRef option : llvm::split(list, ','))
    if (!option.trim().empty())
      reader.read(option);
  return diagnostics.errorCount() == errorsBefore;
}

std::optional<ProvokingVertex> parseApi(std::string_view name) {
  if (equalsIgnoringCase(name, "opengl"))
    return ProvokingVertex::Last;
  if (equalsIgnoringCase(name, "d3d"))
    return ProvokingVertex::First;
  return std::nullopt;
}

} // namespace facet::driver
