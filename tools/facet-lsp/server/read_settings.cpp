#include "tools/facet-lsp/server/read_settings.h"

#include "frontend/preprocess/include_search.h"
#include "frontend/preprocess/lexer.h"
#include "microcode/source_profiles.h"
#include "support/text.h"
#include "tools/facet-lsp/server/codes.h"

#include <algorithm>
#include <span>

namespace facet::lsp {
namespace {

using Kind = TomlNode::Kind;

constexpr unsigned formatVersion = 1;
constexpr std::string_view projectKeys[] = {"version", "include_paths", "defines", "flat", "variants"};
constexpr std::string_view variantKeys[] = {"file", "entry", "profile", "defines", "profile_options", "flat"};

const TomlNode *member(const TomlNode &table, std::string_view key) {
  const auto found = std::ranges::find(table.children, key, &TomlNode::key);
  return found == table.children.end() ? nullptr : &*found;
}

bool isIdentifier(std::string_view text) {
  return frontend::kindOfSingleToken(text) == frontend::TokenKind::Identifier;
}

class SettingsReader {
public:
  SettingsReader(const std::string &directory, Diagnostics &diagnostics)
      : directory(directory), diagnostics(diagnostics) {}

  Settings read(const TomlNode &root) {
    const TomlNode *version = member(root, "version");
    if (version && expect(*version, Kind::Number, "a number") && version->number != formatVersion) {
      diagnostics.error(codes::projectVersion, version->range, "this Facet reads version {} of the format, not {}",
                        formatVersion, version->number);
      return {};
    }
    checkKeys(root, projectKeys);
    Settings settings{.defines = readDefines(root), .flat = readFlatRule(root)};
    for (const TomlNode *path : list(root, "include_paths", Kind::String))
      settings.includePaths.push_back(resolve(path->text));
    for (const TomlNode *table : list(root, "variants", Kind::Table))
      if (std::optional<Variant> variant = readVariant(*table))
        settings.variants.push_back(std::move(*variant));
    return settings;
  }

private:
  /// An unknown key is only a warning, so that a file may hold the keys of a later release.
  void checkKeys(const TomlNode &table, std::span<const std::string_view> known) {
    for (const TomlNode &child : table.children)
      if (std::ranges::find(known, child.key) == known.end())
        diagnostics.warning(codes::unknownSetting, child.keyRange, "unknown setting '{}'{}", child.key,
                            didYouMean(child.key, known));
  }

  bool expect(const TomlNode &node, Kind kind, std::string_view description) {
    if (node.kind != kind)
      diagnostics.error(codes::badSetting, node.range, "'{}' must be {}", node.key, description);
    return node.kind == kind;
  }

  std::vector<const TomlNode *> list(const TomlNode &table, std::string_view key, Kind kind) {
    const std::string_view description = kind == Kind::Table ? "an array of tables" : "an array of strings";
    std::vector<const TomlNode *> items;
    if (const TomlNode *array = member(table, key); array && expect(*array, Kind::Array, description))
      for (const TomlNode &item : array->children)
        if (expect(item, kind, description))
          items.push_back(&item);
    return items;
  }

  const TomlNode *string(const TomlNode &table, std::string_view key) {
    const TomlNode *node = member(table, key);
    return node && expect(*node, Kind::String, "a string") && !node->text.empty() ? node : nullptr;
  }

  std::string resolve(const std::string &path) const {
    return frontend::normalizedPath(path.starts_with('/') || directory.empty() ? path : directory + '/' + path);
  }

  std::vector<std::string> readDefines(const TomlNode &table) {
    std::vector<std::string> defines;
    for (const TomlNode *define : list(table, "defines", Kind::String)) {
      if (isIdentifier(define->text.substr(0, define->text.find_first_of("=("))))
        defines.push_back(define->text);
      else
        diagnostics.error(codes::badSetting, define->range, "a define is NAME or NAME=VALUE, not '{}'", define->text);
    }
    return defines;
  }

  std::optional<FlatRule> readFlatRule(const TomlNode &table) {
    const TomlNode *name = string(table, "flat");
    const std::optional<FlatRule> rule = name ? parseFlatRule(name->text) : std::nullopt;
    if (name && !rule)
      diagnostics.error(codes::badSetting, name->range, "'flat' is 'leading' or 'completing', not '{}'", name->text);
    return rule;
  }

  void checkProfile(const TomlNode &name) {
    if (microcode::findProfile(name.text))
      return;
    ClosestSpelling spelling(name.text);
    for (const microcode::Profile *profile : microcode::selectableProfiles())
      spelling.consider(profile->name);
    diagnostics.error(codes::badSetting, name.range, "unknown profile '{}'{}", name.text, spelling.suggestion());
  }

  /// A variant with a fault is left out whole, since what remained would compile something else.
  std::optional<Variant> readVariant(const TomlNode &table) {
    const unsigned errors = diagnostics.errorCount();
    checkKeys(table, variantKeys);
    Variant variant{.entry = "main", .defines = readDefines(table), .flat = readFlatRule(table)};
    if (const TomlNode *file = string(table, "file"))
      variant.file = resolve(file->text);
    if (const TomlNode *entry = string(table, "entry")) {
      variant.entry = entry->text;
      if (!isIdentifier(entry->text))
        diagnostics.error(codes::badSetting, entry->range, "'{}' is not the name of a function", entry->text);
    }
    if (const TomlNode *profile = string(table, "profile")) {
      variant.profile = profile->text;
      checkProfile(*profile);
    }
    for (const TomlNode *option : list(table, "profile_options", Kind::String))
      variant.profileOptions.push_back(option->text);
    return diagnostics.errorCount() == errors ? std::optional(variant) : std::nullopt;
  }

  const std::string &directory;
  Diagnostics &diagnostics;
};

} // namespace

Settings readSettings(const TomlNode &root, const std::string &directory, Diagnostics &diagnostics) {
  return SettingsReader(directory, diagnostics).read(root);
}

} // namespace facet::lsp
