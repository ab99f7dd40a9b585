// What the fuzzer does with an input. Each target may refuse it, but must not crash, hang or break a `require`.
#pragma once

#include "support/file_system.h"

#include <map>

namespace facet::fuzz {

/// Cg source. The profile and entry are those that it names after "-profile " and "-entry ", as a RUN line does.
void compileSource(std::string_view input);
void readIr(std::string_view input);
/// A listing of any dialect, or Direct3D 9 bytecode.
void readProgram(std::string_view input);
/// It is given the right checksum first.
void readDxbc(std::string_view input);
void readRasterProgram(std::string_view input);
/// A scene, followed by the files that it names, each after a line "#--- NAME".
void readScene(std::string_view input);
/// A JSON message on each line, or else the bytes of the protocol itself. The files of the workspace follow, each
/// after a line "#--- PATH".
void serveMessages(std::string_view input);

/// Aborts with `what` unless `holds`.
void require(bool holds, std::string_view what);

/// An input's parts, as `split-file` cuts them. No path leads to the disk.
class Bundle final : public FileSystem {
public:
  explicit Bundle(std::string_view input);

  /// What stands before the first named part.
  const std::string &main() const { return *parts.at(""); }
  FileContents read(const std::string &path) override;
  std::vector<std::string> list(const std::string &directory) override;

private:
  std::map<std::string, std::shared_ptr<const std::string>> parts;
};

} // namespace facet::fuzz
