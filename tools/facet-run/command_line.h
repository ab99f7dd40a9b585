// What facet-run is asked to do.
#pragma once

#include "microcode/profile.h"
#include "runtime-sim/debug/debugger.h"
#include "runtime-sim/engine/executor.h"
#include "support/diagnostics.h"
#include "support/flat_rule.h"

namespace facet::tools {

struct RunCommand {
  enum class Action : uint8_t { Render, Evaluate, Help, Version };
  Action action = Action::Render;
  /// The scene, or the program to evaluate or to run over `image`.
  std::string input;
  std::string output;

  /// These take the place of what a scene says.
  std::optional<ProvokingVertex> provoking;
  std::optional<FlatRule> flatRule;
  std::vector<const microcode::Profile *> profiles;
  std::optional<unsigned> optimizationLevel;
  std::optional<uint64_t> instructionBudget;

  sim::ExecutorOptions executor;

  std::vector<sim::PixelPlace> pixelsToPrint;
  bool printPicture = false;
  sim::DebugOptions debug;
  bool printStatistics = false;
  bool checksAll = false;
  std::string heatmap;

  /// The picture to compare with.
  std::string reference;
  std::string difference;
  std::optional<unsigned> tolerance;

  /// The picture to run a shader over.
  std::string image;
  std::optional<unsigned> scale;
  std::string filter;

  /// For `Evaluate`.
  std::string values;
  /// For `Evaluate` and `image`.
  std::string entry;
};

RunCommand readRunCommand(std::span<const char *const> arguments, Diagnostics &diagnostics);
std::string runHelp();

} // namespace facet::tools
