#include "runtime-sim/debug/debugger.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/debug/codes.h"

namespace facet::sim {
namespace {

/// For each program of a draw. It keeps a render that is full of NaN from running everything twice.
constexpr unsigned maxSampledBatches = 32;

ThreadMask withoutHelpers(ThreadMask active, const Subjects &subjects) {
  return active & threadsWhere([&](unsigned thread) { return !subjects[thread].isHelper; });
}

} // namespace

Debugger::Debugger(DebugOptions options, const SourceManager &sources, const LineMap &lines, Diagnostics &diagnostics)
    : options(options), unseen(std::move(options)), sources(sources), lines(lines), diagnostics(diagnostics) {}

bool Debugger::watchesEverything() const {
  return options.watchesAll || !options.pixels.empty() || !options.vertices.empty() || !options.primitives.empty();
}

bool Debugger::wantsSample(Stage stage) const {
  return state.samplesTaken[static_cast<size_t>(stage)] < maxSampledBatches;
}

void Debugger::drawBegins(const DrawFacts &facts) {
  draw = facts;
  state = {};
  counts.emplace_back();
  if (options.watchesAll && draw.drawsPicture && pixelCosts.width() == 0)
    pixelCosts = Grid<uint64_t>(draw.width, draw.height);
}

void Debugger::drawAdvanced(double share) {
  if (options.onProgress)
    options.onProgress((static_cast<double>(draw.index) + share) / static_cast<double>(draw.drawCount));
}

PixelPlace Debugger::placeOf(const ThreadSubject &subject) const {
  return {static_cast<unsigned>(subject.x), static_cast<unsigned>(draw.height - 1 - subject.y)};
}

std::string Debugger::describe(Stage stage, const ThreadSubject &subject) const {
  const std::string owner = subject.instance == 0 ? fmt::format("draw {}", draw.index)
                                                  : fmt::format("instance {} of draw {}", subject.instance, draw.index);
  if (stage != Stage::Pixel)
    return fmt::format("{} {} of {}", nameOf(stage), subject.number, owner);
  const PixelPlace place = placeOf(subject);
  return fmt::format("pixel {},{} of primitive {} of {}", place.x, place.y, subject.number, owner);
}

/// Says whether the thread gets a transcript, and notes that it was seen.
bool Debugger::follow(Stage stage, const ThreadSubject &subject) {
  switch (stage) {
  case Stage::Vertex:
    unseen.vertices.erase(subject.number);
    return options.vertices.contains(subject.number) &&
           state.followedVertices.emplace(subject.number, subject.instance).second;
  case Stage::Primitive: unseen.primitives.erase(subject.number); return options.primitives.contains(subject.number);
  case Stage::Pixel: break;
  }
  if (options.pixels.empty() || subject.isHelper || !draw.drawsPicture)
    return false;
  unseen.pixels.erase(placeOf(subject));
  return options.pixels.contains(placeOf(subject));
}

/// Takes a program's first batch, and those that put out NaN.
bool Debugger::sample(Stage stage, ThreadMask givingNaN) {
  unsigned &taken = state.samplesTaken[static_cast<size_t>(stage)];
  if (!wantsSample(stage) || (taken != 0 && givingNaN == 0))
    return false;
  ++taken;
  return true;
}

void Debugger::batchRan(const microcode::Program &program, const Batch &batch, const Subjects &subjects,
                        ThreadMask givingNaN) {
  const Stage stage = program.profile.stage;
  if (stage == Stage::Pixel)
    awaitingVerdict.clear();
  std::vector<Transcript> followed;
  forEachBit(batch.active, [&](unsigned thread) {
    if (follow(stage, subjects[thread]))
      followed.emplace_back(program, batch, thread, sources, lines);
  });
  if (!options.watchesAll && followed.empty() && !sample(stage, givingNaN))
    return;

  const Replay run = replay(program, batch, followed);
  count(stage, batch.active, subjects, run);
  ThreadMask mindsNaN = options.watchesAll ? batch.active : run.givingNaN;
  for (size_t i = 0; i < followed.size(); ++i) {
    const unsigned thread = followed[i].thread;
    mindsNaN |= ThreadMask{1} << thread;
    if (stage == Stage::Pixel)
      awaitingVerdict[thread] = entries.size();
    entries.push_back(
        fmt::format("{} ({}):\n{}", describe(stage, subjects[thread]), program.profile.name, run.texts[i]));
  }
  for (const Fault &fault : run.faults) {
    const ThreadMask minding = fault.kind == Fault::Kind::NotANumber ? mindsNaN : batch.active;
    if (const ThreadMask threads = fault.threads & minding & withoutHelpers(batch.active, subjects))
      report(fault, describe(stage, subjects[static_cast<size_t>(std::countr_zero(threads))]));
  }
}

void Debugger::count(Stage stage, ThreadMask active, const Subjects &subjects, const Replay &run) {
  counts.back().addBatch(stage, active, subjects, run);
  if (options.watchesAll && stage == Stage::Pixel && draw.drawsPicture)
    forEachBit(withoutHelpers(active, subjects), [&](unsigned thread) {
      pixelCosts.at(subjects[thread].x, subjects[thread].y) += run.instructions[thread];
    });
}

void Debugger::report(const Fault &fault, const std::string &subject) {
  const SourceRange listing = fault.instruction->range;
  const SourceRange place = lines.originOf(listing);
  if (!reported.emplace(fault.kind, place.file, place.begin).second)
    return;
  Diagnostic &warning =
      fault.kind == Fault::Kind::NotANumber
          ? diagnostics.warning(codes::makesNaN, place, "this gives NaN, first for {}", subject)
          : diagnostics.warning(codes::undefinedRead, place,
                                "source {} of this instruction reads an undefined register, first for {}",
                                fault.source + 1, subject);
  if (place != listing)
    warning.note(listing, "this is the instruction");
}

void Debugger::primitiveSetUp(uint32_t id, PrimitiveFate fate) {
  counts.back().addPrimitive(fate);
  if (!options.primitives.contains(id))
    return;
  unseen.primitives.erase(id);
  entries.push_back(fmt::format("primitive {} of draw {}: {}\n", id, draw.index, nameOf(fate)));
}

void Debugger::fragmentMerged(unsigned thread, std::string_view rejectedBy) {
  counts.back().addFragment(rejectedBy);
  if (const auto found = awaitingVerdict.find(thread); found != awaitingVerdict.end())
    entries[found->second] +=
        rejectedBy.empty() ? "  passed every test\n" : fmt::format("  rejected by {}\n", rejectedBy);
}

std::string Debugger::transcripts() const {
  std::string text;
  for (const std::string &entry : entries)
    text += entry;
  return text;
}

std::string Debugger::unseenThreads() const {
  std::string text;
  for (const uint32_t vertex : unseen.vertices)
    text += fmt::format("vertex {}: no draw uses it\n", vertex);
  for (const uint32_t primitive : unseen.primitives)
    text += fmt::format("primitive {}: no draw has it\n", primitive);
  for (const auto [x, y] : unseen.pixels)
    text += fmt::format("pixel {},{}: no primitive covers it; --stats counts those that are clipped or culled\n", x, y);
  return text;
}

std::string Debugger::statistics() const {
  std::string text;
  for (size_t index = 0; index < counts.size(); ++index)
    text += fmt::format("draw {}:\n{}", index, counts[index].describe());
  return text;
}

} // namespace facet::sim
