// The diagnostics of the checker.
#pragma once

#include "support/diagnostics.h"

namespace facet::frontend::codes {

inline constexpr DiagnosticCode undeclaredName{2000, "a name is not declared"};
inline constexpr DiagnosticCode unknownType{2001, "a type is not declared"};
inline constexpr DiagnosticCode redefinition{2002, "a name is defined twice in one scope"};
inline constexpr DiagnosticCode invalidType{2003, "a type cannot be used here"};
inline constexpr DiagnosticCode invalidSize{2004, "a size is not a positive integer constant"};
inline constexpr DiagnosticCode typeTooLarge{2005, "an array or struct is too large or too deeply nested"};
inline constexpr DiagnosticCode invalidQualifier{2006, "a qualifier cannot be used here"};
inline constexpr DiagnosticCode missingInitializer{2007, "a constant has no value"};
inline constexpr DiagnosticCode invalidInterface{2008, "an interface is declared or implemented wrongly"};
inline constexpr DiagnosticCode conflictingDeclaration{2009, "two declarations of a function disagree"};
inline constexpr DiagnosticCode invalidModifier{2010, "a function's modifier is unknown or conflicts with another"};
inline constexpr DiagnosticCode invalidDefault{2011, "a parameter cannot have a default value"};
inline constexpr DiagnosticCode nestedFunction{2012, "a function is declared inside another"};
inline constexpr DiagnosticCode ignoredStatic{2013, "a static local is initialized on every call"};
inline constexpr DiagnosticCode malformedBinding{2014, "a packoffset is malformed"};
inline constexpr DiagnosticCode ignoredBinding{2015, "a register or packoffset has no effect where it stands"};
inline constexpr DiagnosticCode ignoredQualifier{2016, "a qualifier has no effect on a typedef"};

inline constexpr DiagnosticCode invalidConversion{2100, "a value cannot be converted to the type needed"};
inline constexpr DiagnosticCode implicitTruncation{2101, "an implicit conversion drops components"};
inline constexpr DiagnosticCode implicitReshape{2102, "an implicit conversion turns a vector into a matrix or back"};
inline constexpr DiagnosticCode invalidOperands{2103, "an operator does not take these operands"};
inline constexpr DiagnosticCode notAssignable{2104, "an expression cannot be written to"};
inline constexpr DiagnosticCode unknownMember{2105, "a value has no such member"};
inline constexpr DiagnosticCode invalidSwizzle{2106, "a swizzle is malformed"};
inline constexpr DiagnosticCode notIndexable{2107, "a value cannot be indexed"};
inline constexpr DiagnosticCode constantIndexOutOfRange{2108, "a constant index is out of range"};
inline constexpr DiagnosticCode wrongValueCount{2109, "a constructor or initializer has too few or too many values"};
inline constexpr DiagnosticCode misplacedExpression{2110, "an expression of this form cannot stand here"};
inline constexpr DiagnosticCode integerDivisionByZero{2111, "an integer is divided by zero"};
inline constexpr DiagnosticCode unknownStateVariable{2112, "there is no such OpenGL state"};

inline constexpr DiagnosticCode noMatchingOverload{2200, "no function takes these arguments"};
inline constexpr DiagnosticCode ambiguousCall{2201, "several functions fit a call equally well"};
inline constexpr DiagnosticCode undefinedFunction{2202, "a function is called but has no body"};
inline constexpr DiagnosticCode recursion{2203, "a function calls itself"};
inline constexpr DiagnosticCode callsTooDeep{2204, "calls nest too deeply"};

inline constexpr DiagnosticCode misplacedJump{2300, "a break or continue has nothing to leave"};
inline constexpr DiagnosticCode invalidReturn{2301, "a return does not fit its function"};
inline constexpr DiagnosticCode missingReturn{2302, "a function can end without returning its value"};
inline constexpr DiagnosticCode invalidCase{2303, "a case label is not a distinct integer constant"};
inline constexpr DiagnosticCode unknownAttribute{2304, "an attribute is unknown"};
inline constexpr DiagnosticCode ignoredAttribute{2305, "an attribute, or its argument, has no effect where it stands"};

inline constexpr DiagnosticCode missingEntry{2400, "the entry function is not defined"};
inline constexpr DiagnosticCode invalidEntry{2401, "a function cannot be the entry"};
inline constexpr DiagnosticCode wrongStage{2402, "a construct belongs to another kind of program"};
inline constexpr DiagnosticCode missingInputPrimitive{2403, "a primitive program has no input primitive"};
inline constexpr DiagnosticCode primitiveEntryOutput{2404, "a primitive program returns a value or has an output"};
inline constexpr DiagnosticCode plainVertexInput{2405, "an input of several vertices is not an AttribArray"};
inline constexpr DiagnosticCode outputModifierMismatch{2406, "a called function has another output modifier"};
inline constexpr DiagnosticCode vertexCountMismatch{2407, "code assumes another number of input vertices"};

} // namespace facet::frontend::codes
