// Micro-code as text, in every dialect.
#pragma once

#include "microcode/program.h"
#include "support/diagnostics.h"

namespace facet::microcode {

/// Returns the listing of a valid program, with cgc's `#var` header and count line.
std::string printListing(const Program &program);

/// Reads a listing of any dialect, and tells the profile from its header. It does not validate, but reports with
/// the severity `driverRules` the spellings that only a driver refuses.
std::optional<Program> parseListing(const SourceManager &sources, FileId file, Diagnostics &diagnostics,
                                    Severity driverRules = Severity::Warning);

/// Reports each way in which `program` breaks the rules or limits of its profile. Returns whether there was no error.
/// A program that passes can be printed and executed.
///
/// Some rules only a driver enforces: a program that breaks one still has a meaning. `driverRules` says how much such
/// a fault weighs.
bool validate(const Program &program, Diagnostics &diagnostics, Severity driverRules = Severity::Error);

} // namespace facet::microcode
