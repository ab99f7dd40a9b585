// All that the server asks of the machine that it runs on.
#pragma once

#include "support/file_system.h"
#include "tools/facet-lsp/replacements.h"

#include <memory>
#include <vector>

namespace facet::lsp {

/// The error of reading a path that leads to nothing, or to a folder, a pipe or a device.
inline constexpr std::string_view notAFile = "not a regular file";

class Host : public FileSystem {
public:
  /// Returns the normalized path without symbolic links, which is the same for all names of one file.
  virtual std::string realPath(const std::string &path) = 0;
  virtual bool isReadOnly(const std::string &path) = 0;
  /// Returns the edits that `program`, or if that is empty the clang-format on the PATH, makes to `text`. They are
  /// sorted and do not overlap. Throws `RequestError` when the program is missing or fails.
  virtual std::vector<Replacement> format(const std::string &program, const std::vector<std::string> &flags,
                                          std::string_view text) = 0;
};

std::shared_ptr<Host> makeSystemHost();

} // namespace facet::lsp
