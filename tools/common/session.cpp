#include "tools/common/session.h"

#include "support/bytecode_file.h"
#include "support/file_cache.h"
#include "support/print_diagnostics.h"
#include "tools/common/codes.h"

#include <llvm/Support/ErrorHandling.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <system_error>
#include <unistd.h>

namespace facet::tools {
namespace {

bool isSet(const char *variable) {
  const char *value = std::getenv(variable);
  return value != nullptr && *value != '\0';
}

bool wantsColor() {
  return isatty(STDERR_FILENO) != 0 && !isSet("NO_COLOR") && isSet("TERM") &&
         std::string_view(std::getenv("TERM")) != "dumb";
}

/// Returns the reason for a failure, or an empty string.
std::string writeStream(std::FILE *stream, std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size() && std::fflush(stream) == 0)
    return {};
  return std::generic_category().message(errno);
}

/// Ends the process from any thread, without allocating. An exception would not get out of a thread pool or LLVM.
[[noreturn]] void giveUp(const char *reason) {
  // It is never released, so that only the first thread to fail speaks.
  flockfile(stderr);
  std::fprintf(stderr, "error F%04u: %s\n", codes::exhausted.number, reason);
  std::_Exit(static_cast<int>(ExitStatus::BadInput));
}

[[noreturn]] void runOutOfMemory() { giveUp("out of memory: this input needs more than the system allows"); }

void handleExhaustion() {
  std::set_new_handler(runOutOfMemory);
  llvm::remove_bad_alloc_error_handler();
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) { std::get_new_handler()(); });
  // LLVM reports a thread that cannot be started in this way.
  llvm::remove_fatal_error_handler();
  llvm::install_fatal_error_handler([](void *, const char *reason, bool) { giveUp(reason); });
}

} // namespace

Session::Session(std::string_view program)
    : program(program), files(std::make_shared<WatchedFiles>(std::make_shared<FileCache>(makeDiskFileSystem()))) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  handleExhaustion();
}

std::optional<FileId> Session::load(const std::string &path) {
  const std::string name = path == "-" ? "<stdin>" : path;
  const FileContents contents = path == "-" ? readStandardInput() : files->read(path);
  if (!contents.bytes) {
    diagnostics.error(codes::cannotRead, {}, "cannot read '{}': {}", name, contents.error);
    return std::nullopt;
  }
  if (path == "-")
    files->remember("/dev/stdin");
  return sources.addFile(name, decodeUnlessBytecode(*contents.bytes));
}

bool Session::checkOutput(const std::string &path) {
  const std::optional<std::string> input = path == "-" ? std::nullopt : files->inputAt(path);
  if (input)
    diagnostics.error(codes::outputClash, {}, "writing '{}' would overwrite the input '{}'", path, *input);
  refusedOutput |= input.has_value();
  return !input;
}

bool Session::write(const std::string &path, std::string_view bytes) {
  if (!checkOutput(path))
    return false;
  if (transcript) {
    if (path == "-")
      transcript->output += bytes;
    else
      transcript->files.push_back({path, std::string(bytes)});
    return true;
  }
  const std::string error = path == "-" ? writeStream(stdout, bytes) : writeFileAtomically(path, bytes);
  if (!error.empty())
    diagnostics.error(codes::cannotWrite, {}, "cannot write '{}': {}", path == "-" ? "<stdout>" : path, error);
  return error.empty();
}

void Session::writeError(std::string_view text) const {
  if (transcript)
    transcript->errors += text;
  else
    writeStream(stderr, text);
}

int Session::finish(ExitStatus onError) const {
  return finishWith(printDiagnostics(diagnostics, sources, {.program = program, .color = wantsColor()}), onError);
}

int Session::finishWith(std::string_view report, ExitStatus onError) const {
  writeError(report);
  if (refusedOutput)
    return static_cast<int>(ExitStatus::BadCommandLine);
  return static_cast<int>(diagnostics.hasErrors() ? onError : ExitStatus::Success);
}

std::string versionLine(std::string_view program) { return fmt::format("{} (Facet) {}\n", program, FACET_VERSION); }

} // namespace facet::tools
