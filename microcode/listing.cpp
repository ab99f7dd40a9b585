#include "microcode/listing.h"

#include "microcode/arb/arb.h"
#include "microcode/codes.h"
#include "microcode/combiners/combiners.h"
#include "microcode/d3d/d3d.h"
#include "microcode/d3d10/d3d10.h"
#include "microcode/nv/nv.h"
#include "microcode/source_profiles.h"
#include "microcode/text/spelling.h"
#include "microcode/text/tokens.h"

#include <algorithm>

namespace facet::microcode {
namespace {

constexpr std::string_view whiteSpace = " \t\r\n";

struct Grammar {
  std::string (*print)(const Program &);
  void (*parse)(TokenStream &, Program &);
};

Grammar grammarOf(Dialect dialect) {
  switch (dialect) {
  case Dialect::Nv:
  case Dialect::NvPixel: return {nv::print, nv::parse};
  case Dialect::Arb: return {arb::print, arb::parse};
  case Dialect::Combiners: return {combiners::print, combiners::parse};
  case Dialect::Direct3D10: return {d3d10::print, d3d10::parse};
  case Dialect::Direct3D9:
  case Dialect::Glsl:
  case Dialect::Hlsl: break;
  }
  return {d3d::print, d3d::parse};
}

/// Returns the offset of the first text that is not a comment in any dialect.
size_t findHeader(std::string_view text) {
  size_t at = text.find_first_not_of(whiteSpace);
  while (at != std::string_view::npos) {
    std::string_view rest = text.substr(at);
    bool block = rest.starts_with("/*");
    if (!block && !rest.starts_with("//") && !rest.starts_with('#') && !rest.starts_with(';'))
      return at;
    size_t end = block ? text.find("*/", at + 2) : text.find('\n', at);
    at = end == std::string_view::npos ? end : text.find_first_not_of(whiteSpace, end + (block ? 2 : 1));
  }
  return text.size();
}

std::optional<Profile> profileWithHeader(std::string_view header) {
  if (header == nv::firstVertexHeader)
    return nv::firstVertexProfile();
  // Either of the two scripts may come first, or alone.
  if (header == combiners::combinerHeader)
    header = combiners::textureShaderHeader;
  // Direct3D also takes "VS.3.0", and the other names of a profile.
  std::string version = lowerCase(header);
  std::ranges::replace(version, '.', '_');
  if (const Profile *profile = findProfile(version);
      profile && profile->family == Family::Direct3D && !writesSource(*profile))
    return *profile;
  for (const Profile &profile : allProfiles())
    if (profile.headerOption.empty() && profile.header == header)
      return profile;
  return std::nullopt;
}

void reportUnknownHeader(SourceRange range, Diagnostics &diagnostics) {
  std::string headers;
  for (const Profile &profile : allProfiles())
    if (profile.headerOption.empty() && headers.find(profile.header) == std::string::npos)
      headers.append(headers.empty() ? "" : ", ").append(profile.header);
  diagnostics.error(codes::unknownHeader, range, "a listing must begin with one of the headers {}", headers);
}

} // namespace

std::string printListing(const Program &program) { return grammarOf(program.profile.dialect).print(program); }

std::optional<Program> parseListing(const SourceManager &sources, FileId file, Diagnostics &diagnostics,
                                    Severity driverRules) {
  std::string_view text = sources.text(file);
  size_t begin = findHeader(text);
  size_t end = std::min(text.find_first_of(" \t\r\n#;/", begin), text.size());
  // A statement may follow an ARB header with no space between them.
  for (const std::string_view arbHeader : {"!!ARBvp1.0", "!!ARBfp1.0"})
    if (text.substr(begin).starts_with(arbHeader))
      end = begin + arbHeader.size();
  SourceRange header{file, static_cast<uint32_t>(begin), static_cast<uint32_t>(end)};
  std::optional<Profile> profile = profileWithHeader(sources.text(header));
  if (!profile) {
    reportUnknownHeader(header, diagnostics);
    return std::nullopt;
  }

  Program program{.profile = *profile, .range = header};
  // fxc writes its tables before the header.
  std::vector<Comment> comments = lex(text.substr(0, begin), file, 0, profile->dialect).comments;
  const bool isScripts = profile->dialect == Dialect::Combiners;
  LexedListing body = lex(text, file, isScripts ? begin : end, profile->dialect);
  comments.insert(comments.end(), body.comments.begin(), body.comments.end());
  if (profile->dialect == Dialect::Arb)
    program.profile = arb::extendedProfile(*profile, body.tokens);
  if (profile->dialect == Dialect::Direct3D10) {
    program.primitive.provoking = ProvokingVertex::First;
    if (!d3d10::parseSignatures(comments, program, diagnostics))
      return std::nullopt;
  }
  parseInterface(comments, program, diagnostics);

  TokenStream tokens(std::move(body.tokens), diagnostics, driverRules);
  grammarOf(profile->dialect).parse(tokens, program);
  if (tokens.hadFaults())
    return std::nullopt;
  if (isScripts)
    combiners::bindUniforms(comments, program, diagnostics);
  return program;
}

} // namespace facet::microcode
