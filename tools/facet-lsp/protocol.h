// The JSON forms that many messages share.
#pragma once

#include "tools/facet-lsp/positions.h"

#include <llvm/Support/JSON.h>

#include <stdexcept>
#include <string>

namespace facet::lsp {

/// A `json::Value` only borrows a `StringRef` or a `const char *`: pass text that is not a literal through `jsonText`.
namespace json = llvm::json;

enum class ErrorCode : int32_t {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  RequestFailed = -32803,
};

/// A handler throws this, and the server turns it into the error response.
struct RequestError : std::runtime_error {
  RequestError(ErrorCode code, const std::string &message) : std::runtime_error(message), code(code) {}
  ErrorCode code;
};

/// Returns a string value that owns its text and is valid UTF-8.
json::Value jsonText(std::string_view text);
json::Value toJSON(TextPosition position);
json::Value toJSON(TextRange range);
json::Value textEdit(TextRange range, std::string_view newText);
json::Value markdown(std::string_view text);

/// Follows a path of keys such as "textDocument.uri". Returns null when one is missing.
const json::Value *lookUp(const json::Object &object, std::string_view path);

// These take such a path, and throw `InvalidParams` when the member is missing or has another type.
const json::Object &requireObject(const json::Object &object, std::string_view path);
const json::Array &requireArray(const json::Object &object, std::string_view path);
std::string requireString(const json::Object &object, std::string_view path);
int64_t requireInteger(const json::Object &object, std::string_view path);
TextPosition requirePosition(const json::Object &object, std::string_view path);
TextRange requireRange(const json::Object &object, std::string_view path);

} // namespace facet::lsp
