// The programs that a document is compiled to.
#pragma once

#include "tools/driver/compile.h"
#include "tools/facet-lsp/snapshot.h"

namespace facet::lsp {

/// A variant of one document, with nothing left to infer.
struct Target {
  /// Has a profile, and all of its defines.
  Variant variant;
  /// For a program of a CgFX pass.
  std::optional<unsigned> effectProgram;
  /// The entry's name, the `#include` that brings it in, or else the start of the document. It is not valid for
  /// an entry of the program that includes the document.
  SourceRange place;

  /// Says whether both mean the same program, maybe in different versions of the document.
  bool matches(const Target &other) const { return variant == other.variant && effectProgram == other.effectProgram; }
};

/// One target, compiled. It owns its sources, so that it can pass from one thread to another.
struct Build {
  Target target;
  SourceManager sources;
  /// The document. Zero for a header that this build did not read.
  FileId file = 0;
  Diagnostics diagnostics;
  /// Nothing after an error.
  std::optional<driver::CompileResult> result;
  /// Whether the ranges of the instructions are places in `sources`.
  bool hasSourceRanges = false;

  const microcode::Program *program() const { return result && result->program ? &*result->program : nullptr; }
  /// Returns the message of the first error.
  std::string failure() const;
};

/// Returns the configured variants and, for the entries that those leave out, the programs of CgFX passes or else the
/// inferred ones. They are in the order of the document.
std::vector<Target> findTargets(const Snapshot &snapshot);

Build buildTarget(const Snapshot &snapshot, const Target &target);

} // namespace facet::lsp
