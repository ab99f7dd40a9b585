#include "runtime-sim/jit/optimize.h"

#include <llvm/Analysis/AssumptionCache.h>
#include <llvm/Analysis/PostDominators.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/TargetTransformInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/PassInstrumentation.h>
#include <llvm/Transforms/Scalar/ADCE.h>
#include <llvm/Transforms/Scalar/EarlyCSE.h>
#include <llvm/Transforms/Utils/Mem2Reg.h>

namespace facet::sim {
namespace {

using llvm::Instruction;
using llvm::isa;

bool isIntrinsic(const Instruction &instruction, llvm::Intrinsic::ID id) {
  const auto *call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
  return call && call->getIntrinsicID() == id;
}

bool handsBitsOn(const Instruction &instruction) {
  return isa<llvm::PHINode, llvm::SelectInst, llvm::ShuffleVectorInst, llvm::UnaryOperator>(instruction) ||
         isIntrinsic(instruction, llvm::Intrinsic::fabs);
}

bool showsBits(const Instruction &instruction) {
  return isa<llvm::BitCastInst, llvm::StoreInst>(instruction) ||
         isIntrinsic(instruction, llvm::Intrinsic::masked_scatter);
}

/// Returns the floats whose bits can be seen, and not only their values.
llvm::DenseSet<const Instruction *> findExposed(llvm::Function &kernel) {
  llvm::DenseSet<const Instruction *> exposed;
  std::vector<const Instruction *> pending;
  for (const Instruction &instruction : llvm::instructions(kernel))
    if (showsBits(instruction))
      pending.push_back(&instruction);
  while (!pending.empty()) {
    const Instruction *user = pending.back();
    pending.pop_back();
    for (const llvm::Value *operand : user->operand_values())
      if (const auto *source = llvm::dyn_cast<Instruction>(operand);
          source && source->getType()->isFPOrFPVectorTy() && exposed.insert(source).second && handsBitsOn(*source))
        pending.push_back(source);
  }
  return exposed;
}

/// The definition makes every NaN canonical, but most results only go into more arithmetic, where it cannot matter.
void resolveCanonicalNaNs(llvm::Function &kernel) {
  const llvm::DenseSet<const Instruction *> exposed = findExposed(kernel);
  for (Instruction &instruction : llvm::make_early_inc_range(llvm::instructions(kernel))) {
    if (!isIntrinsic(instruction, llvm::Intrinsic::canonicalize))
      continue;
    llvm::Value *value = instruction.getOperand(0);
    if (exposed.contains(&instruction)) {
      llvm::IRBuilder<> builder(&instruction);
      value =
          builder.CreateSelect(builder.CreateFCmpUNO(value, value), llvm::ConstantFP::getQNaN(value->getType()), value);
    }
    instruction.replaceAllUsesWith(value);
    instruction.eraseFromParent();
  }
}

} // namespace

void optimize(llvm::Function &kernel) {
  llvm::FunctionAnalysisManager analyses;
  [&](auto... analysis) {
    (analyses.registerPass([&] { return std::move(analysis); }), ...);
  }(llvm::PassInstrumentationAnalysis(), llvm::AssumptionAnalysis(), llvm::DominatorTreeAnalysis(),
    llvm::PostDominatorTreeAnalysis(), llvm::TargetLibraryAnalysis(), llvm::TargetIRAnalysis());
  const auto run = [&](auto pass) { analyses.invalidate(kernel, pass.run(kernel, analyses)); };
  run(llvm::PromotePass());
  run(llvm::ADCEPass());
  // Before anything folds, since LLVM's own idea of a canonical number differs.
  resolveCanonicalNaNs(kernel);
  run(llvm::EarlyCSEPass());
}

} // namespace facet::sim
