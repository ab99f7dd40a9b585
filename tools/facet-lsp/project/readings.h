// Reads a program in enough configurations to see what some names mean in every arm of its conditionals.
//
// One analysis knows only the arms that it takes. In
//
//   #ifdef PARAMETER_UNIFORM
//   uniform float gain;
//   #else
//   #define gain 0.8
//   #endif
//
// a later `gain` is the macro in one reading and the uniform in another, so the two must keep one name.
#pragma once

#include "tools/facet-lsp/project/written_files.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <tuple>

namespace facet::lsp {

/// One way to read a program.
struct Reading {
  const WrittenFile *program = nullptr;
  /// The name by which the program was found, beside which its includes are.
  std::string path;
  /// With one variant at most.
  Settings settings;
  /// The conditions that are forced.
  Choices choices;
  /// The project does not name this configuration, and it may be one that cannot compile.
  bool isInvented = false;
};

/// Reads the programs of one search.
class ConfigurationReader {
public:
  /// `names` must outlive it.
  ConfigurationReader(const std::vector<std::string> &names, WrittenFiles &files) : names(names), files(files) {}

  /// Visits the analysis of each variant of the program, and then others with forced conditions. Between them they take
  /// each arm that can bear on the names, both with and without each declaration that it may see. A small program is
  /// also read with every setting of its options.
  ///
  /// Returns false when that would take too many readings.
  bool read(const std::string &path, const Settings &settings,
            llvm::function_ref<void(const Reading &, std::shared_ptr<const Snapshot>)> visit);

private:
  class Planner;
  /// Two arms, and whether the second was taken together with the first.
  using Combination = std::tuple<const WrittenFile *, ArmId, const WrittenFile *, ArmId, bool>;

  const std::vector<std::string> &names;
  WrittenFiles &files;
  size_t forcedReadings = 0;
  /// Once a search has grown long, the arms of a header that one program has combined are not combined for the next.
  std::set<Combination> combined;
};

} // namespace facet::lsp
