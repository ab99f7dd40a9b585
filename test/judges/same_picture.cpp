#include "test/judges/same_picture.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/ScopeExit.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Program.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <optional>

namespace facet::test {
namespace {

constexpr int pixelCount = pictureEdge * pictureEdge;
constexpr int tolerance = 2;
constexpr int mostDisagreements = pixelCount * 5 / 1000;

/// Red is the highest byte, as `--print-picture` writes it.
using Pixel = uint32_t;

/// Rows from the top, or the reason for having none.
struct Picture {
  std::vector<Pixel> pixels;
  std::string error;
};

Pixel pack(const Rgba &color) {
  Pixel pixel = 0;
  for (const float channel : color)
    pixel = pixel << 8U | static_cast<Pixel>(std::lround(channel * 255));
  return pixel;
}

bool agree(Pixel a, Pixel b) {
  return std::ranges::all_of(std::array{0U, 8U, 16U, 24U}, [&](unsigned shift) {
    return std::abs(static_cast<int>(a >> shift & 255U) - static_cast<int>(b >> shift & 255U)) <= tolerance;
  });
}

Picture drawWithFacet(const PictureCase &picture) {
  llvm::SmallString<128> folder;
  if (const std::error_code error = llvm::sys::fs::createUniqueDirectory("facet-judge", folder))
    return {.error = error.message()};
  const auto removeFolder = llvm::make_scope_exit([&] { (void)llvm::sys::fs::remove_directories(folder); });
  const std::string base = folder.str().str();
  const std::string scene = base + "/scene.toml", output = base + "/output", errors = base + "/errors";
  std::ofstream(scene) << "version = 2\n"
                       << picture.topLevel << '\n'
                       << fmt::format("[image]\nsize = [{0}, {0}]\nalpha = true\nbackground = {1}\n{2}\n", pictureEdge,
                                      tomlList(pictureBackground), picture.scene);
  std::ofstream(base + "/programs.cg") << picture.programs;

  if (llvm::sys::ExecuteAndWait(FACET_RUN, {FACET_RUN, scene, "--print-picture"}, std::nullopt,
                                {std::nullopt, llvm::StringRef(output), llvm::StringRef(errors)}) != 0) {
    std::ifstream text(errors);
    return {.error = "facet-run failed: " + std::string(std::istreambuf_iterator<char>(text), {})};
  }
  std::ifstream text(output);
  Picture result{.pixels = {std::istream_iterator<Pixel>(text >> std::hex), std::istream_iterator<Pixel>()}};
  if (std::ssize(result.pixels) != pixelCount)
    result.error = "facet-run printed a picture of another size";
  return result;
}

Picture drawWithMesa(const PictureCase &picture) {
  Mesa mesa(pictureEdge, pictureEdge, Mesa::Storage::Bytes);
  if (!mesa.error().empty())
    return {.error = mesa.error()};
  mesa.clear(pictureBackground);
  picture.draw(mesa);
  if (const GLenum error = glGetError(); error != GL_NO_ERROR)
    return {.error = fmt::format("OpenGL reports error {:#x}", error)};
  const std::vector<Rgba> colors = mesa.colors();
  Picture result;
  for (auto row = colors.end(); row != colors.begin(); row -= pictureEdge)
    std::transform(row - pictureEdge, row, std::back_inserter(result.pixels), pack);
  return result;
}

/// Draws `X` where the pictures disagree and `o` where both show the same thing, and lists the first of the former.
std::string describeDifference(const Picture &ours, const Picture &theirs) {
  std::string map, values;
  for (size_t at = 0; at < ours.pixels.size(); ++at) {
    const bool isSame = agree(ours.pixels[at], theirs.pixels[at]);
    const char plain = agree(theirs.pixels[at], pack(pictureBackground)) ? '.' : 'o';
    map += at % pictureEdge == 0 ? "\n" : "";
    map += isSame ? plain : 'X';
    if (!isSame && std::ranges::count(values, '\n') < 6)
      values += fmt::format("\n{},{}: Facet {:08x}, Mesa {:08x}", at % pictureEdge, at / pictureEdge, ours.pixels[at],
                            theirs.pixels[at]);
  }
  return values + map;
}

} // namespace

::testing::AssertionResult drawsTheSame(const PictureCase &picture) {
  const Picture ours = drawWithFacet(picture), theirs = drawWithMesa(picture);
  if (!ours.error.empty() || !theirs.error.empty())
    return ::testing::AssertionFailure() << ours.error << theirs.error;

  int covered = 0, disagreements = 0;
  for (size_t at = 0; at < ours.pixels.size(); ++at) {
    covered += agree(theirs.pixels[at], pack(pictureBackground)) ? 0 : 1;
    disagreements += agree(ours.pixels[at], theirs.pixels[at]) ? 0 : 1;
  }
  ::testing::Test::RecordProperty("covered", covered);
  ::testing::Test::RecordProperty("disagreements", disagreements);
  if (covered < picture.leastCovered)
    return ::testing::AssertionFailure() << "Mesa's picture covers only " << covered << " pixels";
  if (disagreements > mostDisagreements)
    return ::testing::AssertionFailure() << disagreements << " pixels disagree" << describeDifference(ours, theirs);
  return ::testing::AssertionSuccess();
}

std::string tomlList(std::span<const float> numbers) { return fmt::format("[{}]", fmt::join(numbers, ", ")); }

} // namespace facet::test
