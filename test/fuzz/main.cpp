// `facet-fuzz --target=NAME`, with libFuzzer's arguments. In a build without libFuzzer, it runs each file once.
#include "test/fuzz/targets.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <span>

namespace facet::fuzz {
namespace {

using Target = void (*)(std::string_view);

/// The dialects share a reader, and differ in their seeds.
constexpr std::pair<std::string_view, Target> targets[] = {
    {"cg", compileSource},      {"ir", readIr},        {"arb", readProgram},   {"nv", readProgram},
    {"combiners", readProgram}, {"d3d9", readProgram}, {"d3d10", readProgram}, {"raster", readRasterProgram},
    {"bytecode", readProgram},  {"dxbc", readDxbc},    {"scene", readScene},   {"lsp", serveMessages}};

Target chosen = nullptr;

void choose(std::span<char *> arguments) {
  setenv("FACET_VERIFY_IR", "1", 0);
  for (const auto &[name, target] : targets)
    if (std::ranges::count(arguments, fmt::format("--target={}", name)) != 0)
      chosen = target;
  require(chosen != nullptr, "name a target, as in --target=cg");
}

} // namespace

void require(bool holds, std::string_view what) {
  if (holds)
    return;
  fmt::print(stderr, "facet-fuzz: {}\n", what);
  std::abort();
}

Bundle::Bundle(std::string_view input) {
  constexpr std::string_view mark = "\n#--- ";
  for (std::string name; true;) {
    const size_t end = input.find(mark), nameEnd = input.find('\n', end == std::string_view::npos ? end : end + 1);
    parts.try_emplace(name, std::make_shared<std::string>(input.substr(0, end)));
    if (nameEnd == std::string_view::npos)
      return;
    name = input.substr(end + mark.size(), nameEnd - end - mark.size());
    input.remove_prefix(nameEnd + 1);
  }
}

FileContents Bundle::read(const std::string &path) {
  const auto part = parts.find(path);
  return part == parts.end() ? FileContents{.error = "No such file or directory"} : FileContents{part->second};
}

std::vector<std::string> Bundle::list(const std::string &directory) {
  const std::string prefix = directory.ends_with('/') ? directory : directory + '/';
  std::vector<std::string> names;
  for (auto part = parts.upper_bound(prefix); part != parts.end() && part->first.starts_with(prefix); ++part) {
    const std::string rest = part->first.substr(prefix.size());
    const std::string name = rest.substr(0, std::min(rest.find('/'), rest.size()) + 1);
    if (names.empty() || names.back() != name)
      names.push_back(name);
  }
  return names;
}

} // namespace facet::fuzz

#ifdef FACET_LIBFUZZER
extern "C" int LLVMFuzzerInitialize(int *argc, char ***argv) {
  facet::fuzz::choose({*argv, *argv + *argc});
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  facet::fuzz::chosen({reinterpret_cast<const char *>(data), size});
  return 0;
}
#else
int main(int argc, char **argv) {
  facet::fuzz::choose({argv, argv + argc});
  for (const std::string_view path : std::span(argv + 1, argv + argc)) {
    if (path.starts_with('-'))
      continue;
    const facet::FileContents file = facet::makeDiskFileSystem()->read(std::string(path));
    facet::fuzz::require(file.bytes != nullptr, file.error);
    facet::fuzz::chosen(*file.bytes);
    fmt::print(stderr, "Executed {}\n", path);
  }
}
#endif
