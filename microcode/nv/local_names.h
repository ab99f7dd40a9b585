// The names under which NV_fragment_program declares uniforms, and by which an application sets them.
#pragma once

#include "microcode/program.h"

#include <string>
#include <string_view>
#include <vector>

namespace facet::microcode::nv {

/// Says whether the profile's listings declare their uniforms by name.
bool namesLocals(const Profile &profile);
/// Says whether the grammar keeps this word for itself (NV_fragment_program, section 3.11.2).
bool isReserved(const Profile &profile, std::string_view name);
/// Says whether a parameter of this name would make an operand or a statement ambiguous.
bool isAmbiguous(std::string_view name);

/// Returns a parameter's name as an identifier. As in cgc, `lights[1].color` is `lights$1$color`.
std::string identifierOf(const Parameter &uniform);
/// Returns the name that a uniform is declared with: its identifier, with a `$` at the end if that is reserved. The
/// rows of a matrix add `$0` and so on.
std::string localName(const Profile &profile, const Parameter &uniform);
/// The same for each parameter, and empty unless it is a uniform. A name that is taken gets another `$`.
std::vector<std::string> localNames(const Program &program);

/// Says whether the source gave the uniform a register, as in `: C3`, so that it is p[n] and is not declared.
bool isNumberedLocal(const Parameter &uniform);
/// Returns the field of a `#var` line: "gain", "m$0, 4" or "p[3]".
std::string localResource(const Parameter &uniform, std::string_view name);

} // namespace facet::microcode::nv
