// The program's interface: the uniforms, inputs and outputs through which an application sees it.
#pragma once

#include "frontend/lower/leaves.h"
#include "frontend/lower/program.h"

namespace facet::lower {

/// A parameter of the entry, its return value, or a global, as a whole.
struct InterfaceObject {
  Leaf whole;
  /// As in `ir::Parameter`.
  int position = -1;
  /// A uniform's default: one number for each component, or none.
  std::vector<double> defaultValue;
};

/// Objects are added in the order of their declarations, and code goes where the program's builder stands.
class Interface {
public:
  struct Output {
    ir::Variable *variable = nullptr;
    /// The parts of the object that the variable holds.
    std::vector<Leaf> leaves;
  };

  explicit Interface(Program &program) : program(program) {}

  /// Returns the object from which the program reads a uniform or an input. That is a private copy if it `mayChange`,
  /// or if the machine's view differs from Cg's: a struct of both uniforms and inputs, or an id that is not declared
  /// `int`.
  Place addInput(const InterfaceObject &object, bool mayChange);
  /// The uniform members of a struct are no outputs, and are left out.
  Output addOutput(const InterfaceObject &object);
  /// Gives a semantic to each varying that has none, once all are added.
  void bindTheRest();
  void storeOutput(const Output &output, const Value &value);

private:
  /// A varying that waits for its semantic, by its place in the module's parameters.
  struct Unbound {
    size_t parameter;
    /// The parameter of the previous vertex, whose semantic it shares.
    std::optional<size_t> twin;
  };

  ir::Parameter &addParameter(const InterfaceObject &object, const Leaf &leaf, ir::Storage storage,
                              ir::Variable *&variable);
  void bindUniform(const Leaf &leaf, ir::Parameter &parameter);
  void bindState(const Leaf &leaf, ir::Parameter &parameter);
  void bindBuffer(const Leaf &leaf, ir::Parameter &parameter);
  /// Gives each plain `BUFFER` the lowest unit that is free.
  void numberBuffers();
  void bindVarying(const Leaf &leaf, ir::Parameter &parameter);
  void setSemantic(const ir::Parameter &parameter, std::optional<Semantic> first);
  std::optional<uint8_t> vertexOf(const Leaf &leaf, Semantic semantic);
  Rows loadAsDeclared(const Leaf &leaf, const ir::Parameter &parameter);

  Program &program;
  SemanticSet inputs;
  SemanticSet outputs;
  std::vector<Unbound> unbound;
  /// Each is a place in the module's parameters, and that of the semantic, which the members of a block share.
  std::vector<std::pair<size_t, SourceRange>> unnumberedBuffers;
};

} // namespace facet::lower
