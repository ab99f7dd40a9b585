#include "runtime-sim/jit/jit.h"

#include "runtime-sim/jit/lower.h"
#include "runtime-sim/jit/optimize.h"

#include <llvm/ExecutionEngine/Orc/CompileUtils.h>
#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/TargetParser/Host.h>

#include <mutex>
#include <unordered_map>

namespace facet::sim {
namespace {

namespace orc = llvm::orc;

static_assert(std::has_unique_object_representations_v<Node>);

std::string keyOf(const Recording &recording) {
  return {reinterpret_cast<const char *>(recording.nodes.data()), recording.nodes.size() * sizeof(Node)};
}

unsigned hostWidth() {
  const llvm::StringMap<bool> features = llvm::sys::getHostCPUFeatures();
  return features.lookup("avx512vl") ? 16 : features.lookup("avx2") ? 8 : 4;
}

/// A width below the host's also gives up the wider instructions, so that it shows what a lesser machine would do.
llvm::Expected<orc::JITTargetMachineBuilder> describeHost(unsigned width) {
  static std::once_flag initialized;
  std::call_once(initialized, [] {
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
  });
  llvm::Expected<orc::JITTargetMachineBuilder> host = orc::JITTargetMachineBuilder::detectHost();
  if (!host)
    return host;
  if (width < hostWidth())
    host->getFeatures().AddFeature(width == 8 ? "avx512f" : "avx", false);
  host->setRelocationModel(llvm::Reloc::PIC_).setCodeModel(llvm::CodeModel::Small);
  host->setCodeGenOptLevel(llvm::CodeGenOptLevel::Less);
  host->getOptions().AllowFPOpFusion = llvm::FPOpFusion::Strict;
  // A call then costs only the registers that its subroutine uses.
  host->getOptions().EnableIPRA = true;
  return host;
}

} // namespace

struct Jit::State {
  unsigned width;
  std::mutex lock{};
  std::unique_ptr<orc::LLJIT> linker{};
  std::unordered_map<std::string, KernelEntry> kernels{};
  size_t named = 0;
  std::string failure{};

  llvm::Expected<KernelEntry> compile(const Recording &recording);
};

/// Only linking holds the lock, so the kernels of a draw can be compiled side by side.
llvm::Expected<KernelEntry> Jit::State::compile(const Recording &recording) {
  llvm::Expected<orc::JITTargetMachineBuilder> host = describeHost(width);
  if (!host)
    return host.takeError();
  llvm::Expected<std::unique_ptr<llvm::TargetMachine>> machine = host->createTargetMachine();
  if (!machine)
    return machine.takeError();

  std::unique_lock guard(lock);
  const std::string name = "kernel" + std::to_string(named++);
  guard.unlock();

  llvm::LLVMContext context;
  context.setDiscardValueNames(true);
  llvm::Module module(name, context);
  module.setDataLayout((*machine)->createDataLayout());
  module.setTargetTriple((*machine)->getTargetTriple().str());
  lower(recording, width, name, module);
  for (llvm::Function &function : module)
    if (!function.isDeclaration())
      optimize(function);
  llvm::Expected<std::unique_ptr<llvm::MemoryBuffer>> object = orc::SimpleCompiler(**machine)(module);
  if (!object)
    return object.takeError();

  guard.lock();
  if (!linker)
    if (llvm::Error error = orc::LLJITBuilder().setJITTargetMachineBuilder(*host).create().moveInto(linker))
      return error;
  if (llvm::Error error = linker->addObjectFile(std::move(*object)))
    return error;
  llvm::Expected<orc::ExecutorAddr> address = linker->lookup(name);
  if (!address)
    return address.takeError();
  return kernels[keyOf(recording)] = address->toPtr<KernelEntry>();
}

Jit::Jit(unsigned vectorWidth) : state(new State{vectorWidth == 0 ? hostWidth() : vectorWidth}) {}

Jit::~Jit() = default;

KernelEntry Jit::find(const Recording &recording) const {
  const std::scoped_lock guard(state->lock);
  const auto found = state->kernels.find(keyOf(recording));
  return found == state->kernels.end() ? nullptr : found->second;
}

KernelEntry Jit::compile(const Recording &recording) {
  llvm::Expected<KernelEntry> entry = state->compile(recording);
  if (entry)
    return *entry;
  const std::scoped_lock guard(state->lock);
  state->failure = llvm::toString(entry.takeError());
  return nullptr;
}

size_t Jit::compiledCount() const {
  const std::scoped_lock guard(state->lock);
  return state->kernels.size();
}

std::string Jit::failure() const {
  const std::scoped_lock guard(state->lock);
  return state->failure;
}

} // namespace facet::sim
