#include "tools/facet-run/render.h"

#include "runtime-sim/debug/codes.h"
#include "runtime-sim/debug/pictures.h"
#include "support/numbers.h"
#include "tools/common/codes.h"
#include "tools/facet-run/handheld_report.h"
#include "tools/facet-run/picture_scene.h"
#include "tools/facet-run/progress_bar.h"

#include <cmath>

namespace facet::tools {
namespace {

using sim::PixelPlace;

std::string describePixel(const sim::Framebuffer &picture, PixelPlace place) {
  const auto x = static_cast<int>(place.x);
  const int y = picture.height() - 1 - static_cast<int>(place.y);
  const auto [red, green, blue, alpha] = picture.resolvedColor(x, y);
  return fmt::format("pixel {},{}: color {} {} {} {}, depth {}\n", place.x, place.y, sim::toByte(red),
                     sim::toByte(green), sim::toByte(blue), sim::toByte(alpha), formatFloat(picture.depth({x, y})));
}

std::string describePicture(const sim::Image &image, sim::Channels channels) {
  std::string text;
  for (int y = image.height() - 1; y >= 0; --y)
    for (int x = 0; x < image.width(); ++x) {
      for (unsigned lane = 0; lane < static_cast<unsigned>(channels); ++lane)
        text += fmt::format("{:02x}", sim::toByte(image.at(x, y)[lane]));
      text += x + 1 == image.width() ? '\n' : ' ';
    }
  return text;
}

std::string describeDifference(const sim::PictureDifference &difference) {
  if (difference.largest == 0)
    return "compare: the pictures are equal\n";
  return fmt::format("compare: {} of {} pixels differ; largest error {}/255 at {},{}; mean {:.3f}/255; RMS {:.3f}/255; "
                     "PSNR {:.1f} dB\n",
                     difference.pixelsBeyond(0), difference.image.width() * difference.image.height(),
                     difference.largest, difference.largestX, difference.largestY, difference.mean,
                     difference.rootMeanSquare, 20 * std::log10(UINT8_MAX / difference.rootMeanSquare));
}

class Render {
public:
  Render(const RunCommand &command, sim::Executor &executor, Session &session)
      : command(command), executor(executor), session(session) {}

  ExitStatus run() {
    if (!loadScene() || !loadReference())
      return ExitStatus::BadInput;
    if (!checkOutputs() || !checkPlaces(command.pixelsToPrint) || !checkPlaces(command.debug.pixels))
      return ExitStatus::BadCommandLine;
    scene->provoking = command.provoking ? command.provoking : scene->provoking;
    scene->instructionBudget = command.instructionBudget.value_or(scene->instructionBudget);
    draw();
    return ExitStatus::BadInput;
  }

private:
  bool loadScene() {
    if (!command.image.empty())
      scene = makePictureScene(command, session, lines);
    else if (const std::optional<FileId> file = session.load(command.input))
      scene = sim::readScene(*file, session.sources, *session.files, session.diagnostics);
    return scene && compileSources(*scene, command, session, lines);
  }

  bool loadReference() {
    if (command.reference.empty())
      return true;
    reference = loadPicture(command.reference, session);
    if (reference && (reference->width() != width() || reference->height() != height()))
      session.diagnostics.error(sim::codes::pictureSizesDiffer, {}, "'{}' is {} x {}, but the picture is {} x {}",
                                command.reference, reference->width(), reference->height(), width(), height());
    return !session.diagnostics.hasErrors();
  }

  /// Only now are all inputs known: the scene's programs with their includes, its meshes and its textures.
  bool checkOutputs() {
    for (const std::string &path : {command.output, command.heatmap, command.difference})
      session.checkOutput(path);
    return !session.diagnostics.hasErrors();
  }

  template <typename Places> bool checkPlaces(const Places &places) {
    for (const auto [x, y] : places)
      if (x >= static_cast<unsigned>(width()) || y >= static_cast<unsigned>(height()))
        session.diagnostics.error(codes::badFlagValue, {}, "pixel {},{} lies outside the picture, which is {} x {}", x,
                                  y, width(), height());
    return !session.diagnostics.hasErrors();
  }

  void draw() {
    std::optional<ProgressBar> bar;
    sim::DebugOptions options = command.debug;
    options.watchesAll = command.checksAll || command.printStatistics || !command.heatmap.empty();
    if (ProgressBar::hasTerminal())
      options.onProgress = std::bind_front(&ProgressBar::show, &bar.emplace());
    sim::Debugger debugger(std::move(options), session.sources, lines, session.diagnostics);
    const std::optional<sim::Framebuffer> picture =
        sim::renderScene(*scene, session.sources, executor, session.diagnostics, &debugger);
    bar.reset();

    // The transcript of a program that does not end is the one most wanted.
    print(debugger.transcripts());
    if (!picture || !print(debugger.unseenThreads()))
      return;
    if (command.printStatistics)
      print(debugger.statistics());
    writePicture(*picture);
    if (command.output != "-")
      print(describeHandheld(*scene, *picture, session.sources, executor));
    if (!command.heatmap.empty())
      writeHeatmap(debugger.costs());
    if (reference)
      compare(picture->resolve());
  }

  void writePicture(const sim::Framebuffer &picture) {
    std::string text = command.printPicture ? describePicture(picture.resolve(), scene->channels) : "";
    for (const PixelPlace place : command.pixelsToPrint)
      text += describePixel(picture, place);
    if (print(text) && !command.output.empty())
      session.write(command.output, sim::encodePng(picture.resolve(), scene->channels));
  }

  void writeHeatmap(const sim::Grid<uint64_t> &costs) {
    const sim::Heatmap map = sim::makeHeatmap(costs.width() == 0 ? sim::Grid<uint64_t>(width(), height()) : costs);
    if (session.write(command.heatmap, sim::encodePng(map.image, sim::Channels::Rgb)))
      print(fmt::format("heatmap: white is {} instructions\n", map.highest));
  }

  void compare(const sim::Image &picture) {
    const sim::PictureDifference difference =
        sim::comparePictures(picture, *reference, static_cast<unsigned>(scene->channels));
    print(describeDifference(difference));
    if (!command.difference.empty() &&
        session.write(command.difference, sim::encodePng(difference.image, sim::Channels::Rgb)))
      print(fmt::format("compare: the difference is in {}\n", command.difference));
    const unsigned tolerance = command.tolerance.value_or(0);
    if (const uint64_t count = difference.pixelsBeyond(tolerance))
      session.diagnostics.error(sim::codes::picturesDiffer, {},
                                "the picture differs from '{}' by more than --tolerance {} in {} pixel{}",
                                command.reference, tolerance, count, count == 1 ? "" : "s");
  }

  bool print(std::string_view text) { return text.empty() || session.write("-", text); }
  int width() const { return scene->picture().width; }
  int height() const { return scene->picture().height; }

  const RunCommand &command;
  sim::Executor &executor;
  Session &session;
  sim::LineMap lines;
  std::optional<sim::Scene> scene;
  std::optional<sim::Image> reference;
};

} // namespace

ExitStatus render(const RunCommand &command, sim::Executor &executor, Session &session) {
  return Render(command, executor, session).run();
}

} // namespace facet::tools
