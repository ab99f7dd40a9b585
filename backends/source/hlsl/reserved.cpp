#include "backends/source/hlsl/writer.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringRef.h>

namespace facet::backends::source::hlsl {
namespace {

constexpr llvm::StringRef keywords =
    "AppendStructuredBuffer BlendState Buffer ByteAddressBuffer CompileShader ComputeShader ConstantBuffer "
    "ConsumeStructuredBuffer DepthStencilState DepthStencilView DomainShader GeometryShader HullShader InputPatch "
    "LineStream NULL OutputPatch PixelShader PointStream RWBuffer RWByteAddressBuffer RWStructuredBuffer RWTexture1D "
    "RWTexture1DArray RWTexture2D RWTexture2DArray RWTexture3D RasterizerState RenderTargetView "
    "SamplerComparisonState SamplerState StructuredBuffer SubpassInput Texture Texture1D Texture1DArray Texture2D "
    "Texture2DArray Texture2DMS Texture2DMSArray Texture3D TextureBuffer TextureCube TextureCubeArray TriangleStream "
    "VertexShader asm_fragment auto break case catch cbuffer centroid char class column_major compile "
    "compile_fragment const const_cast continue default delete discard do dynamic_cast else enum explicit export "
    "extern false for friend fxgroup globallycoherent goto groupshared if in inline inout interface layout line "
    "lineadj linear long main matrix mutable namespace new nointerpolation noperspective operator out packoffset "
    "pixelfragment pixelshader point precise private protected public register reinterpret_cast return row_major "
    "sample sampler sampler1D sampler2D sampler3D samplerCUBE sampler_state shared short signed sizeof snorm "
    "stateblock stateblock_state static static_cast string String struct switch tbuffer technique10 technique11 "
    "template "
    "texture texture1D texture2D texture3D textureCUBE this throw triangle triangleadj true try typedef typename "
    "uniform union unorm unsigned using vector vertexfragment vertexshader virtual void volatile while";

/// Those that the output may call, and that a variable would hide.
constexpr llvm::StringRef functions = "abs all any asfloat asint asuint ceil clamp cos cross ddx ddy distance dot exp "
                                      "exp2 floor frac length lerp lit log log2 max min mul normalize "
                                      "pow round rsqrt saturate sign sin sqrt step trunc";

constexpr llvm::StringRef keywordsInAnyCase = "asm decl pass technique";
constexpr llvm::StringRef scalarTypes =
    "bool double dword float half int min10float min12int min16float min16int min16uint uint";
constexpr llvm::StringRef lookups = "tex1D tex2D tex3D texCUBE";

bool isAmong(llvm::StringRef words, llvm::StringRef name) { return llvm::is_contained(llvm::split(words, ' '), name); }

/// Says whether `text` is what follows a scalar's name in that of a type: nothing, "3" or "3x4".
bool isShape(llvm::StringRef text) {
  const auto isSize = [](char digit) { return digit >= '1' && digit <= '4'; };
  return text.empty() ||
         (isSize(text.front()) && (text.size() == 1 || (text.size() == 3 && text[1] == 'x' && isSize(text[2]))));
}

} // namespace

bool isReservedWord(std::string_view word) {
  const llvm::StringRef name = word;
  for (const llvm::StringRef scalar : llvm::split(scalarTypes, ' '))
    if (name.starts_with(scalar) && isShape(name.substr(scalar.size())))
      return true;
  for (const llvm::StringRef lookup : llvm::split(lookups, ' '))
    if (name == lookup || (name.starts_with(lookup) && isAmong("bias grad lod proj", name.substr(lookup.size()))))
      return true;
  return isAmong(keywords, name) || isAmong(functions, name) || isAmong(keywordsInAnyCase, name.lower());
}

} // namespace facet::backends::source::hlsl
