#include "microcode/binary.h"
#include "microcode/text/comments.h"
#include "support/print_diagnostics.h"
#include "tools/common/codes.h"
#include "tools/driver/json.h"
#include "tools/facetc/command_line.h"
#include "tools/libfacet/handles.h"

#include <bit>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/ErrorHandling.h>
#include <mutex>
#include <new>
#include <pthread.h>

namespace facet::tools {
namespace {

/// The compiler's limits on nesting assume the stack of a main thread, and the caller's may be far smaller.
constexpr size_t stackBytes = size_t{64} << 20;

class CallbackFiles : public FileSystem {
public:
  explicit CallbackFiles(const facet_options &options) : options(options) {}

  FileContents read(const std::string &path) override {
    facet_file file;
    const int status = options.callback ? options.callback(options.user, path.c_str(), &file) : FACET_FILE_ON_DISK;
    if (file.isIncomplete)
      throw std::bad_alloc();
    if (status == FACET_FILE_WRITTEN)
      return {std::make_shared<const std::string>(std::move(file.bytes))};
    return status == FACET_FILE_ON_DISK ? disk->read(path) : FileContents{.error = "No such file or directory"};
  }

  std::vector<std::string> list(const std::string &directory) override {
    return options.callback ? std::vector<std::string>() : disk->list(directory);
  }

private:
  const facet_options &options;
  std::unique_ptr<FileSystem> disk = makeDiskFileSystem();
};

bool isOneCompileInMemory(const CompilerCommand &command) {
  return command.action == CompilerCommand::Action::Compile && command.input == "-" &&
         (command.output == "-" || command.output.empty()) && command.technique.empty() && command.typeFiles.empty() &&
         command.reflection.empty() && command.header.empty() && command.dependencies.empty() && command.log.empty();
}

void reflect(const microcode::Program &program, std::span<const std::string> targetNames, facet_result &result) {
  result.reflection = driver::reflectionJson(program, targetNames);
  for (const microcode::Parameter &parameter : program.parameters)
    result.parameters.push_back({parameter, targetNames.empty() ? microcode::resourceFields(program, parameter).front()
                                                                : targetNames[result.parameters.size()]});
  for (const microcode::Constant &constant : program.constants)
    if (constant.file == microcode::RegisterFile::Constant && constant.state.empty() &&
        constant.type == microcode::DataType::Float)
      result.literals.push_back({constant.index, std::bit_cast<std::array<float, 4>>(constant.value)});
}

class Job {
public:
  explicit Job(const facet_options &options) : files(options) {
    for (const std::string &argument : options.arguments)
      arguments.push_back(argument.c_str());
  }

  /// Without `text`, it reads the file `path`.
  facet_result run(const std::string &path, std::optional<std::string_view> text) {
    const CompilerCommand command = readCompilerCommand(arguments, diagnostics);
    if (!diagnostics.hasErrors() && !isOneCompileInMemory(command))
      diagnostics.error(codes::badUsage, {},
                        "the library compiles one program in memory, so it takes no file name, no flag that names or "
                        "writes a file, and neither -technique nor -batch");
    if (const std::optional<FileId> file = load(path, text); file && !diagnostics.hasErrors())
      compile(command, *file);
    collectDiagnostics();
    return std::move(result);
  }

private:
  std::optional<FileId> load(const std::string &path, std::optional<std::string_view> text) {
    const FileContents contents = text ? FileContents() : files.read(path);
    if (!text && !contents.bytes) {
      diagnostics.error(codes::cannotRead, {}, "cannot read '{}': {}", path, contents.error);
      return std::nullopt;
    }
    result.source = decodeText(text ? *text : *contents.bytes);
    return sources.addFile(path, *result.source);
  }

  void compile(const CompilerCommand &command, FileId file) {
    std::optional<driver::CompileResult> compiled = driver::compile(file, command.options, sources, files, diagnostics);
    if (compiled && compiled->program && command.bytecode)
      compiled->text = microcode::writeBytecode(*compiled->program, diagnostics).value_or("");
    if (!compiled || diagnostics.hasErrors())
      return;
    result.succeeded = true;
    if (!command.output.empty())
      result.output = std::move(compiled->text);
    if (compiled->program)
      reflect(*compiled->program, compiled->targetNames, result);
  }

  void collectDiagnostics() {
    result.log = printDiagnostics(diagnostics, sources, {.program = "facet"});
    for (const Diagnostic &diagnostic : diagnostics.all()) {
      const Position place = diagnostic.range.isValid() ? sources.position(diagnostic.range) : Position{};
      result.diagnostics.push_back(
          {diagnostic.severity == Severity::Error ? FACET_SEVERITY_ERROR : FACET_SEVERITY_WARNING, diagnostic.code,
           diagnostic.message, std::string(place.path), place.line, place.column});
    }
  }

  std::vector<const char *> arguments;
  CallbackFiles files;
  SourceManager sources;
  Diagnostics diagnostics;
  facet_result result;
};

/// Returns null if there is no thread to be had, or if `work` throws. llvm::thread would abort.
facet_result *runOnLargeStack(llvm::function_ref<facet_result()> work) {
  const auto start = [](void *argument) -> void * {
    try {
      return new facet_result((*static_cast<decltype(work) *>(argument))());
    } catch (...) {
      return nullptr;
    }
  };
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0)
    return nullptr;
  pthread_t thread{};
  void *result = nullptr;
  if (pthread_attr_setstacksize(&attributes, stackBytes) == 0 &&
      pthread_create(&thread, &attributes, start, &work) == 0)
    pthread_join(thread, &result);
  pthread_attr_destroy(&attributes);
  return static_cast<facet_result *>(result);
}

/// LLVM's containers abort when memory runs out. The library's copy of LLVM is its own, so no one else sees the
/// handler.
void makeContainersThrow() {
  static std::once_flag once;
  std::call_once(
      once, [] { llvm::install_bad_alloc_error_handler([](void *, const char *, bool) { throw std::bad_alloc(); }); });
}

facet_result *compile(const facet_options *options, const char *path, std::optional<std::string_view> text) {
  makeContainersThrow();
  const facet_options none;
  return runOnLargeStack([&] { return Job(options ? *options : none).run(path, text); });
}

} // namespace
} // namespace facet::tools

facet_result *facet_compile(const facet_options *options, const char *name, const char *source, size_t size) {
  return facet::tools::compile(options, name ? name : "<source>", source ? std::string_view(source, size) : "");
}

facet_result *facet_compile_file(const facet_options *options, const char *path) {
  return facet::tools::compile(options, path ? path : "", std::nullopt);
}

void facet_result_destroy(facet_result *result) { delete result; }
