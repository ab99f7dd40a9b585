// The faults that listing parsers and the validator report.
#pragma once

#include "support/diagnostics.h"

namespace facet::microcode::codes {

/// How a warning begins when it is of a rule that only a driver enforces.
inline constexpr std::string_view driverWarning = "a driver would refuse this program: ";

inline constexpr DiagnosticCode unknownHeader{4000, "a listing does not begin with the header of a known profile"};
inline constexpr DiagnosticCode syntax{4001, "a listing breaks its grammar"};
inline constexpr DiagnosticCode unknownOpcode{4002, "an instruction or one of its modifiers is unknown"};
inline constexpr DiagnosticCode unknownName{4003, "a variable, binding, register or label is unknown"};
inline constexpr DiagnosticCode redefinition{4004, "a name, label or register is declared twice"};
inline constexpr DiagnosticCode badNumber{4005, "a number is out of range or of the wrong type"};
inline constexpr DiagnosticCode badSwizzle{4006, "a swizzle or write mask is not allowed"};
inline constexpr DiagnosticCode unsupported{4007, "a listing uses a feature that Facet does not have"};
inline constexpr DiagnosticCode badComment{4008, "a #var line or its like cannot be read"};

inline constexpr DiagnosticCode notInProfile{4100, "the profile has no such instruction, modifier or operand"};
inline constexpr DiagnosticCode badOperand{4101, "an operand is of the wrong kind, or their number is wrong"};
inline constexpr DiagnosticCode badDeclaration{4102, "a declaration is missing, or contradicts another"};
inline constexpr DiagnosticCode badFlow{4103, "flow control is not properly nested"};
inline constexpr DiagnosticCode readPorts{4104, "an instruction reads too many different registers of one file"};
inline constexpr DiagnosticCode limit{4105, "a program needs more of a resource than the profile has"};
inline constexpr DiagnosticCode badOrder{4120, "an instruction of pixel shader model 1 stands where it cannot"};
inline constexpr DiagnosticCode undefinedRead{4121, "a register is read where it has no value"};
inline constexpr DiagnosticCode divergentQuad{4122, "a derivative is taken where pixels may have gone different ways"};
inline constexpr DiagnosticCode liberty{4123, "a listing is spelled in a way that a driver refuses"};

inline constexpr DiagnosticCode truncatedBytecode{4200, "a bytecode file ends too early"};
inline constexpr DiagnosticCode badBytecode{4201, "a token of a bytecode file has no meaning"};
inline constexpr DiagnosticCode badConstantTable{4202, "the constant table of a bytecode file is corrupt"};
inline constexpr DiagnosticCode noEncoding{4203, "a program cannot be written as bytecode"};
inline constexpr DiagnosticCode badContainer{4204, "the header or a table of a DXBC file is corrupt"};

} // namespace facet::microcode::codes
