// Whatever is done to the text of a listing, it gets an error with a place, or it prints as a listing that is valid.
#include "microcode/listing.h"

#include <gtest/gtest.h>

#include <random>

namespace facet::microcode {
namespace {

constexpr std::string_view listings[] = {
    R"(!!NVgp4.0
PRIMITIVE_IN TRIANGLES; PRIMITIVE_OUT LINE_STRIP; VERTICES_OUT 4;
#var float4x4 m :  : c[0], 4 : 1 : 1
#default m = 1 2
PARAM c[6] = { program.local[0..3], {1, 2}, state.matrix.mvp.row[1] };
INT PARAM k[] = { 1, 2 };
ATTRIB p = vertex.position; ATTRIB t[] = { vertex.texcoord[0..2] };
OUTPUT o[] = { result.clip[1..2] };
TEMP a, b[3], RC;
f: MOV.S a, k[a.x];
main: REP.S 3; SLT.CC1 RC.x, -|p[a.x + 1]|, c[a.y + 2].w;
IF NE1.x; BRK; ELSE; TXL b[a.z], t[2][a.x], texture[1], 2D, (1, -1); ENDIF;
SWZ o[a.x], b[1], -x, 0, 1, w; EMIT; ENDREP; CAL f (GT);
END
)",
    R"(!!NVfp4.0
OPTION ARB_draw_buffers;
FLAT ATTRIB n = fragment.texcoord[1]; SHORT TEMP h; ALIAS g = h;
DIVH_SAT g.xy (LT.xyxy), n, 1e39; KIL h; KIL EQ.x;
DP2A result.color[1], fragment.color.secondary, program.env[2], state.fog.color;
END
)",
    R"(vs_3_0
//var float4 tint :  : c[3] : -1 : 1
def c0, 1, -2.5, 3, 4
defi i0, 3, 0, 1, 0
defb b1, true
dcl_position v0
dcl_texcoord1 o1.xy
dcl_2d s1
mova a0.x, v0.y
loop aL, i0
m3x2 o[aL + 1].xy, -r1_abs, c[a0.x + 2]
break_lt r0.x, c0.y
endloop
callnz l1, !b1
ret
label l1
setp_gt p0, r0, c0
(p0.x) texldl r0, v0, s1.yxzw
ret
)",
    R"(ps_3_0
dcl_color_centroid v0
dcl vFace
dcl vPos.xy
if_ne vFace, c0.x
texkill v0.xy
else
cmp_sat_pp oC1.xy, vPos, r0, c1
endif
mov oDepth, r0.z
)"};

/// Returns the printed form of a valid listing.
std::optional<std::string> reprint(const std::string &text) {
  SourceManager sources;
  Diagnostics diagnostics;
  auto program = parseListing(sources, sources.addFile("listing", text), diagnostics);
  bool valid = program && validate(*program, diagnostics);
  EXPECT_EQ(valid, !diagnostics.hasErrors()) << text;
  for (const Diagnostic &diagnostic : diagnostics.all())
    EXPECT_TRUE(diagnostic.range.isValid() && diagnostic.range.end <= text.size()) << text;
  return valid ? std::optional(printListing(*program)) : std::nullopt;
}

void expectErrorOrValidOutput(const std::string &text) {
  if (auto printed = reprint(text)) {
    EXPECT_TRUE(reprint(*printed)) << text << "was printed as\n" << *printed;
  }
}

TEST(Listings, EveryTruncationIsHandled) {
  for (std::string_view listing : listings) {
    ASSERT_TRUE(reprint(std::string(listing))) << listing;
    for (size_t length = 0; length < listing.size(); ++length)
      expectErrorOrValidOutput(std::string(listing.substr(0, length)));
  }
}

TEST(Listings, RandomEditsAreHandled) {
  std::mt19937 random(1);
  for (std::string_view listing : listings) {
    for (unsigned round = 0; round < 1000; ++round) {
      std::string text(listing);
      const size_t start = random() % text.size();
      std::string piece = text.substr(start, random() % 8);
      if (round % 4 == 0)
        piece = std::to_string(random() >> random() % 32);
      size_t place = random() % text.size();
      expectErrorOrValidOutput(text.replace(place, random() % 4, piece));
    }
  }
}

} // namespace
} // namespace facet::microcode
