#include "tools/facet-lsp/server/configuration.h"

#include "frontend/preprocess/include_search.h"
#include "tools/facet-lsp/server/codes.h"
#include "tools/facet-lsp/server/read_settings.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace facet::lsp {
namespace {

constexpr std::string_view projectFileSuffix = "/facet.toml";

/// Gives the client's settings the form of a facet.toml, so that one reader checks both.
TomlNode toNode(const json::Value &value, const std::string &key) {
  TomlNode node{.kind = TomlNode::Kind::Boolean, .key = key};
  if (const json::Object *object = value.getAsObject()) {
    node.kind = TomlNode::Kind::Table;
    for (const auto &[name, member] : *object)
      if (!member.getAsNull())
        node.children.push_back(toNode(member, llvm::convertToSnakeFromCamelCase(name)));
    std::ranges::sort(node.children, {}, &TomlNode::key);
  } else if (const json::Array *array = value.getAsArray()) {
    node.kind = TomlNode::Kind::Array;
    for (const json::Value &item : *array)
      node.children.push_back(toNode(item, key));
  } else if (const std::optional<llvm::StringRef> text = value.getAsString()) {
    node.kind = TomlNode::Kind::String;
    node.text = text->str();
  } else if (const std::optional<double> number = value.getAsNumber()) {
    node.kind = TomlNode::Kind::Number;
    node.number = *number;
  }
  return node;
}

} // namespace

bool isProjectFile(std::string_view path) { return path.ends_with(projectFileSuffix); }

void Configuration::setClientSettings(const json::Value &value, const std::string &directory) {
  const json::Object *object = value.getAsObject();
  if (!object || object->empty())
    return;
  const json::Value &section = object->getObject("facet") ? *object->get("facet") : value;
  formatter = section.getAsObject()->getString("clangFormat").value_or("").str();

  Diagnostics diagnostics;
  clientSettings = readSettings(toNode(section, ""), directory, diagnostics);
  constexpr int warningMessage = 2;
  // Unknown keys pass in silence, since the section also holds the editor's own settings.
  for (const Diagnostic &diagnostic : diagnostics.all())
    if (diagnostic.severity == Severity::Error)
      client.notify(
          "window/showMessage",
          json::Object{{"type", warningMessage}, {"message", jsonText("Facet's settings: " + diagnostic.message)}});
}

Settings Configuration::settingsFor(const std::string &path, const std::set<std::string> &folders, FileSystem &files) {
  std::string directory = path.starts_with('/') || folders.empty() ? path : *folders.begin() + '/';
  std::optional<Settings> project;
  while (!project && directory.starts_with('/')) {
    directory.resize(directory.rfind('/'));
    project = readProjectFile(directory + std::string(projectFileSuffix), files);
  }
  Settings settings = project.value_or(Settings{});
  llvm::append_range(settings.includePaths, clientSettings.includePaths);
  llvm::append_range(settings.defines, clientSettings.defines);
  llvm::append_range(settings.variants, clientSettings.variants);
  if (clientSettings.flat)
    settings.flat = clientSettings.flat;
  return settings;
}

std::optional<Settings> Configuration::readProjectFile(const std::string &path, FileSystem &files) {
  const FileContents contents = files.read(path);
  if (!contents.bytes) {
    publish(path, {});
    return std::nullopt;
  }
  SourceManager sources;
  Diagnostics diagnostics;
  const FileId file = sources.addFile(path, decodeText(*contents.bytes));
  const std::optional<TomlNode> root = parseToml(sources, file, codes::projectSyntax, diagnostics);
  Settings settings = root ? readSettings(*root, frontend::directoryOf(path), diagnostics) : Settings{};
  settings.projectFolder = frontend::directoryOf(path);
  publish(path, workspace.convertDiagnostics(diagnostics, sources, file));
  return settings;
}

void Configuration::publish(const std::string &path, json::Array diagnostics) {
  if (json::Array &shown = published[path]; !(shown == diagnostics)) {
    shown = diagnostics;
    client.notify("textDocument/publishDiagnostics",
                  json::Object{{"uri", jsonText(workspace.uriOf(path))}, {"diagnostics", std::move(diagnostics)}});
  }
  if (published[path].empty())
    published.erase(path);
}

} // namespace facet::lsp
