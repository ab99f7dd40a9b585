// Draws one scene with one renderer, and prints its times as JSON. Mesa chooses its driver once for a process, and a
// first frame is only first once, so executor.py starts this for each measurement.
#include "runtime-sim/engine/executor.h"
#include "test/bench/executor/workload.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <map>

namespace facet::bench {
namespace {

template <typename Work> double millisecondsOf(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

std::unique_ptr<Renderer> makeRenderer(const Workload &workload, const std::string &name, unsigned threads,
                                       unsigned width) {
  const std::map<std::string, sim::Engine> engines{
      {"auto", sim::Engine::Auto}, {"interpreter", sim::Engine::Interpreter}, {"jit", sim::Engine::Jit}};
  const auto engine = engines.find(name);
  if (engine == engines.end())
    return makeMesaRenderer(workload, name, threads);
  return makeFacetRenderer(workload, {engine->second, threads, width});
}

void measure(const std::vector<std::string> &arguments) {
  const Workload workload = makeWorkload(arguments[0]).value();
  const std::unique_ptr<Renderer> renderer =
      makeRenderer(workload, arguments[1], static_cast<unsigned>(std::stoul(arguments[2])),
                   static_cast<unsigned>(std::stoul(arguments[3])));
  const double first = millisecondsOf([&] {
    renderer->prepare();
    renderer->drawFrame();
  });
  std::vector<double> frames;
  for (double left = std::stod(arguments[4]); left > 0 || frames.empty(); left -= frames.back())
    frames.push_back(millisecondsOf([&] { renderer->drawFrame(); }));
  std::ranges::sort(frames);

  const std::vector<Rgba8> pixels = renderer->pixels();
  std::ofstream(arguments[5], std::ios::binary)
      .write(reinterpret_cast<const char *>(pixels.data()),
             static_cast<std::streamsize>(pixels.size() * sizeof(Rgba8)));
  fmt::print("{{\"first\": {}, \"frame\": {}}}\n", first, frames[frames.size() / 2]);
}

} // namespace
} // namespace facet::bench

int main(int argc, char **argv) {
  if (argc != 7) {
    fmt::print(stderr, "Usage: facet-bench-executor SCENE RENDERER THREADS VECTOR-WIDTH MILLISECONDS PIXELS.rgba\n");
    return 2;
  }
  try {
    facet::bench::measure({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception &error) {
    fmt::print(stderr, "facet-bench-executor: {}\n", error.what());
    return 1;
  }
}
