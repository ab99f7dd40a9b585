// What every command-line program does with its files, diagnostics and exit status.
#pragma once

#include "support/diagnostics.h"
#include "tools/common/watched_files.h"

#include <optional>
#include <string>
#include <vector>

namespace facet::tools {

enum class ExitStatus : uint8_t { Success = 0, BadInput = 1, BadCommandLine = 2 };

/// What a session would have printed and written, for another to pass on.
struct Transcript {
  struct File {
    std::string path;
    std::string bytes;
  };
  std::string output;
  std::string errors;
  std::vector<File> files;
};

/// One run of a program.
class Session {
public:
  /// From here on, a closed pipe or a file size limit is a failed write and not a signal, and a lack of memory or
  /// threads ends the process with an error and not an abort.
  explicit Session(std::string_view program);
  /// Shares the parent's files, and prints and writes only to `transcript`.
  Session(const Session &parent, Transcript &transcript)
      : program(parent.program), files(std::make_shared<WatchedFiles>(*parent.files)), transcript(&transcript) {}

  /// Reads a text file into `sources`. "-" is standard input. Returns nothing after an error.
  std::optional<FileId> load(const std::string &path);
  /// Writes a whole file or leaves it as it was. "-" is standard output. Returns false after an error.
  /// A file that the session has read is refused, as a fault of the command line.
  bool write(const std::string &path, std::string_view bytes);
  /// Reports the fault that `write` would find in a file that the session has read. Returns whether there is none.
  bool checkOutput(const std::string &path);
  void writeError(std::string_view text) const;
  /// Prints the diagnostics to standard error. Returns what `main` should: `onError` if there was an error, or else 0.
  [[nodiscard]] int finish(ExitStatus onError = ExitStatus::BadInput) const;
  /// The same, with `report` printed in the place of the diagnostics.
  [[nodiscard]] int finishWith(std::string_view report, ExitStatus onError) const;

  std::string_view program;
  SourceManager sources;
  std::shared_ptr<WatchedFiles> files;
  Diagnostics diagnostics;

private:
  Transcript *transcript = nullptr;
  bool refusedOutput = false;
};

/// Returns the line that `--version` prints.
std::string versionLine(std::string_view program);

} // namespace facet::tools
