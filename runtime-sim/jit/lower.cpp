#include "runtime-sim/jit/lower.h"

#include <llvm/Analysis/VectorUtils.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

namespace facet::sim {
namespace {

using llvm::Value;
using Op = Node::Op;
using Type = Node::Type;
namespace Intrinsic = llvm::Intrinsic;

void callHostFunction(const Recording::HostFunction *function, void *data, ThreadMask threads) {
  (*function)(data, threads);
}

/// Whatever no store, call or branch depends on is left out, which is cheaper than having LLVM remove it.
std::vector<bool> findNeeded(const std::vector<Node> &nodes) {
  std::vector<bool> needed(nodes.size());
  for (size_t id = nodes.size(); id-- > 1;) {
    const Node &node = nodes[id];
    if (needed[id] || (node.type == Type::None && node.op != Op::GatherVectors))
      needed[id] = needed[node.a] = needed[node.b] = needed[node.c] = true;
  }
  return needed;
}

class Lowering {
public:
  Lowering(const Recording &recording, unsigned width, llvm::Function &kernel)
      : nodes(recording.nodes), width(width), kernel(kernel), function(&kernel), builder(kernel.getContext()),
        values(nodes.size()) {}

  void run() {
    builder.SetInsertPoint(newBlock());
    llvm::BasicBlock *group = newBlock();
    builder.CreateBr(group);
    builder.SetInsertPoint(group);
    llvm::PHINode *counter = width == batchThreads ? nullptr : builder.CreatePHI(builder.getInt32Ty(), 2);
    firstThread = counter ? static_cast<Value *>(counter) : builder.getInt32(0);

    const std::vector<bool> needed = findNeeded(nodes);
    for (NodeId id = 1; id < nodes.size(); ++id)
      if (needed[id])
        values[id] = lower(nodes[id]);

    if (counter) {
      Value *next = builder.CreateAdd(counter, builder.getInt32(width));
      counter->addIncoming(builder.getInt32(0), &kernel.getEntryBlock());
      counter->addIncoming(next, builder.GetInsertBlock());
      branchOrGoOn(builder.CreateICmpULT(next, builder.getInt32(batchThreads)), group);
    }
    builder.CreateRetVoid();
  }

private:
  llvm::BasicBlock *newBlock() { return llvm::BasicBlock::Create(kernel.getContext(), "", function); }
  llvm::VectorType *vectorOf(llvm::Type *element) const { return llvm::FixedVectorType::get(element, width); }
  llvm::Type *typeOf(Type type) { return type == Type::Pointer ? elementOf(type) : vectorOf(elementOf(type)); }
  Value *ints(uint64_t value) { return llvm::ConstantInt::get(typeOf(Type::Int), value); }
  Value *splat(Value *scalar) { return builder.CreateVectorSplat(width, scalar); }
  Value *iota() { return builder.CreateStepVector(typeOf(Type::Int)); }

  llvm::Type *elementOf(Type type) {
    switch (type) {
    case Type::Mask: return builder.getInt1Ty();
    case Type::Int: return builder.getInt32Ty();
    case Type::Float: return builder.getFloatTy();
    case Type::Double: return builder.getDoubleTy();
    case Type::None:
    case Type::Pointer: break;
    }
    return builder.getPtrTy();
  }

  Value *constant(const Node &node) {
    llvm::Type *type = typeOf(node.type);
    if (node.number == 0)
      return llvm::Constant::getNullValue(type);
    return builder.CreateBitCast(
        llvm::ConstantInt::get(vectorOf(builder.getIntNTy(type->getScalarSizeInBits())), node.number), type);
  }

  void branchOrGoOn(Value *condition, llvm::BasicBlock *target) {
    llvm::BasicBlock *next = newBlock();
    builder.CreateCondBr(condition, target, next);
    builder.SetInsertPoint(next);
  }

  /// Bit 0 is the group's first thread.
  Value *bitsOf(Value *mask) {
    return builder.CreateZExt(builder.CreateBitCast(mask, builder.getIntNTy(width)), builder.getInt32Ty());
  }
  Value *isEmpty(Value *mask) { return builder.CreateIsNull(builder.CreateBitCast(mask, builder.getIntNTy(width))); }

  llvm::AllocaInst *allocate(llvm::Type *type) {
    llvm::BasicBlock &entry = function->getEntryBlock();
    llvm::AllocaInst *room = llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(type);
    room->setAlignment(llvm::Align(alignof(BatchVector)));
    return room;
  }

  Value *loadInvariant(llvm::Type *type, Value *place) {
    llvm::LoadInst *load = builder.CreateAlignedLoad(type, place, llvm::Align(4));
    load->setMetadata(llvm::LLVMContext::MD_invariant_load, llvm::MDNode::get(kernel.getContext(), {}));
    return load;
  }

  /// These work on the group's part of an array that has an element for each thread of the batch.
  Value *loadGroup(llvm::Type *element, Value *array) {
    return builder.CreateAlignedLoad(vectorOf(element), builder.CreateGEP(element, array, firstThread), llvm::Align(1));
  }
  Value *storeGroup(Value *array, Value *value) {
    return builder.CreateAlignedStore(value, builder.CreateGEP(value->getType()->getScalarType(), array, firstThread),
                                      llvm::Align(1));
  }

  /// A cast from bits to a mask would be shorter, but LLVM 19 can combine logic on such casts without end.
  Value *loadMask(Value *place) {
    Value *bits = builder.CreateLShr(builder.CreateLoad(builder.getInt32Ty(), place), firstThread);
    return builder.CreateIsNotNull(builder.CreateAnd(splat(bits), builder.CreateShl(ints(1), iota())));
  }

  Value *storeMask(Value *place, Value *mask) {
    Value *bits = builder.CreateShl(bitsOf(mask), firstThread);
    if (width != batchThreads) {
      Value *others = builder.CreateNot(builder.CreateShl(builder.getInt32(firstThreads(width)), firstThread));
      bits = builder.CreateOr(bits, builder.CreateAnd(builder.CreateLoad(builder.getInt32Ty(), place), others));
    }
    return builder.CreateStore(bits, place);
  }

  /// The threads of each quad take the members in `pattern`. From 4 on, those are of `second`.
  Value *shuffleQuads(Value *first, Value *second, std::array<unsigned, 4> pattern) {
    llvm::SmallVector<int, batchThreads> order;
    for (unsigned thread = 0; thread < width; ++thread)
      order.push_back(static_cast<int>((thread & ~3U) + pattern[thread % 4] % 4 + pattern[thread % 4] / 4 * width));
    return builder.CreateShuffleVector(first, second, order);
  }

  /// Loads each thread's vector whole, and transposes, which beats four gathers. The result is an array of lanes.
  Value *gatherVectors(Value *array, Value *index) {
    llvm::Type *vector = llvm::FixedVectorType::get(builder.getFloatTy(), 4);
    std::array<Value *, 4> rows{};
    for (unsigned member = 0; member < 4; ++member) {
      llvm::SmallVector<Value *, 4> loaded;
      for (unsigned thread = member; thread < width; thread += 4) {
        Value *place = builder.CreateZExt(builder.CreateExtractElement(index, thread), builder.getInt64Ty());
        loaded.push_back(loadInvariant(vector, builder.CreateGEP(vector, array, place)));
      }
      rows[member] = loaded.size() == 1 ? loaded[0] : llvm::concatenateVectors(builder, loaded);
    }
    const auto zip = [&](Value *p, Value *q, unsigned half) {
      return shuffleQuads(p, q, {2 * half, 2 * half + 4, 2 * half + 1, 2 * half + 5});
    };
    Value *lanes = llvm::PoisonValue::get(llvm::ArrayType::get(typeOf(Type::Float), 4));
    for (unsigned lane = 0; lane < 4; ++lane)
      lanes = builder.CreateInsertValue(
          lanes, zip(zip(rows[0], rows[2], lane / 2), zip(rows[1], rows[3], lane / 2), lane % 2), lane);
    return lanes;
  }

  Value *callHost(Value *callee, Value *data, Value *threads) {
    llvm::Type *pointer = builder.getPtrTy();
    Value *target = builder.CreateIntToPtr(builder.getInt64(reinterpret_cast<uintptr_t>(&callHostFunction)), pointer);
    return builder.CreateCall(
        llvm::FunctionType::get(builder.getVoidTy(), {pointer, pointer, builder.getInt32Ty()}, false), target,
        {callee, data, builder.CreateShl(bitsOf(threads), firstThread)});
  }

  Value *beginSubroutine() {
    llvm::Type *vector = typeOf(Type::Float);
    function = llvm::Function::Create(llvm::FunctionType::get(vector, {builder.getPtrTy(), vector, vector}, false),
                                      llvm::Function::InternalLinkage, "", kernel.getParent());
    function->setAttributes(kernel.getAttributes());
    function->setDoesNotRecurse();
    values[parametersNode] = function->getArg(0);
    open.push_back(builder.GetInsertBlock());
    builder.SetInsertPoint(newBlock());
    return function;
  }

  Value *endSubroutine(Value *result) {
    builder.CreateRet(result);
    function = open.back()->getParent();
    values[parametersNode] = function->getArg(0);
    builder.SetInsertPoint(open.back());
    open.pop_back();
    return nullptr;
  }

  Value *lowerStorage(const Node &node, Value *a, Value *b, Value *c);
  Value *lowerControl(const Node &node, Value *a);
  Value *lower(const Node &node);

  const std::vector<Node> &nodes;
  unsigned width;
  llvm::Function &kernel;
  /// The kernel, or a subroutine of it.
  llvm::Function *function;
  llvm::IRBuilder<> builder;
  std::vector<Value *> values;
  Value *firstThread = nullptr;
  /// For each open `When` the block after it, for each open `Repeat` its start, and for a subroutine where to go on.
  std::vector<llvm::BasicBlock *> open;
};

Value *Lowering::lowerStorage(const Node &node, Value *a, Value *b, Value *c) {
  const Node &storage = nodes[node.a];
  llvm::Type *type = typeOf(storage.type);
  if (node.op == Op::Clear) {
    if (storage.number == 1)
      return builder.CreateStore(llvm::Constant::getNullValue(type), a);
    return builder.CreateMemSet(a, builder.getInt8(0), storage.number * width * sizeof(float), llvm::Align(4));
  }
  if (node.op == Op::Get || node.op == Op::Set) {
    Value *place = node.number == 0 ? a : builder.CreateConstGEP1_64(type, a, node.number);
    return node.op == Op::Get ? static_cast<Value *>(builder.CreateLoad(type, place)) : builder.CreateStore(c, place);
  }
  Value *isInside = builder.CreateICmpULT(b, ints(storage.number));
  Value *places =
      builder.CreateGEP(type->getScalarType(), a, builder.CreateAdd(builder.CreateMul(b, ints(width)), iota()));
  if (node.op == Op::GetByThread)
    return builder.CreateMaskedGather(type, places, llvm::Align(4), isInside, llvm::Constant::getNullValue(type));
  return builder.CreateMaskedScatter(c, places, llvm::Align(4), isInside);
}

Value *Lowering::lowerControl(const Node &node, Value *a) {
  if (node.op == Op::When) {
    branchOrGoOn(isEmpty(a), open.emplace_back(newBlock()));
    return nullptr;
  }
  llvm::BasicBlock *block = node.op == Op::Repeat ? open.emplace_back(newBlock()) : open.back();
  if (node.op != Op::Repeat)
    open.pop_back();
  if (node.op == Op::EndRepeat) {
    branchOrGoOn(builder.CreateNot(isEmpty(a)), block);
    return nullptr;
  }
  builder.CreateBr(block);
  block->moveAfter(builder.GetInsertBlock());
  builder.SetInsertPoint(block);
  return nullptr;
}

Value *Lowering::lower(const Node &node) {
  Value *a = values[node.a], *b = values[node.b], *c = values[node.c];
  const bool isInt = nodes[node.a].type == Type::Int;
  const auto unary = [&](Intrinsic::ID id) { return builder.CreateUnaryIntrinsic(id, a); };
  const auto binary = [&](Intrinsic::ID id, Value *x, Value *y) { return builder.CreateBinaryIntrinsic(id, x, y); };
  switch (node.op) {
  case Op::Constant: return constant(node);
  case Op::Parameters: return kernel.getArg(0);
  case Op::Item: return kernel.getArg(1);
  case Op::Subroutine: return beginSubroutine();
  case Op::Return: return endSubroutine(a);
  case Op::Argument: return function->getArg(static_cast<unsigned>(node.number) + 1);
  case Op::Call: return builder.CreateCall(llvm::cast<llvm::Function>(a), {function->getArg(0), b, c});
  case Op::Add: return isInt ? builder.CreateAdd(a, b) : builder.CreateFAdd(a, b);
  case Op::Subtract: return isInt ? builder.CreateSub(a, b) : builder.CreateFSub(a, b);
  case Op::Multiply: return isInt ? builder.CreateMul(a, b) : builder.CreateFMul(a, b);
  case Op::Divide: return isInt ? builder.CreateUDiv(a, b) : builder.CreateFDiv(a, b);
  case Op::MultiplyHigh: {
    llvm::Type *wide = vectorOf(builder.getInt64Ty());
    Value *product = builder.CreateMul(builder.CreateZExt(a, wide), builder.CreateZExt(b, wide));
    return builder.CreateTrunc(builder.CreateLShr(product, 32), a->getType());
  }
  case Op::Lesser:
    return isInt ? binary(Intrinsic::smin, a, b) : builder.CreateSelect(builder.CreateFCmpOLT(a, b), a, b);
  case Op::Greater:
    return isInt ? binary(Intrinsic::smax, a, b) : builder.CreateSelect(builder.CreateFCmpOGT(a, b), a, b);
  case Op::Negate: return builder.CreateFNeg(a);
  case Op::Abs: return unary(Intrinsic::fabs);
  case Op::Sqrt: return unary(Intrinsic::sqrt);
  case Op::Nearest: return unary(Intrinsic::nearbyint);
  case Op::Floor: return unary(Intrinsic::floor);
  case Op::Ceil: return unary(Intrinsic::ceil);
  case Op::Trunc: return unary(Intrinsic::trunc);
  case Op::Canonical: return unary(Intrinsic::canonicalize);
  case Op::And: return builder.CreateAnd(a, b);
  case Op::Or: return builder.CreateOr(a, b);
  case Op::Xor: return builder.CreateXor(a, b);
  case Op::ShiftLeft: return builder.CreateShl(a, b);
  case Op::ShiftRight: return builder.CreateAShr(a, b);
  case Op::ShiftRightUnsigned: return builder.CreateLShr(a, b);
  case Op::Equal: return isInt ? builder.CreateICmpEQ(a, b) : builder.CreateFCmpOEQ(a, b);
  case Op::NotEqual: return isInt ? builder.CreateICmpNE(a, b) : builder.CreateFCmpUNE(a, b);
  case Op::Less: return isInt ? builder.CreateICmpSLT(a, b) : builder.CreateFCmpOLT(a, b);
  case Op::LessOrEqual: return isInt ? builder.CreateICmpSLE(a, b) : builder.CreateFCmpOLE(a, b);
  case Op::LessUnsigned: return builder.CreateICmpULT(a, b);
  case Op::Select: return builder.CreateSelect(a, b, c);
  case Op::Convert:
    return builder.CreateCast(llvm::CastInst::getCastOpcode(a, true, typeOf(node.type), true), a, typeOf(node.type));
  case Op::Reinterpret: return builder.CreateBitCast(a, typeOf(node.type));
  case Op::MantissaToExponent:
    return builder.CreateBitCast(builder.CreateShl(builder.CreateBitCast(a, vectorOf(builder.getInt64Ty())), 52),
                                 a->getType());
  case Op::ThreadIndex: return builder.CreateAdd(splat(firstThread), iota());
  case Op::LeastOfGroup: return splat(builder.CreateIntMinReduce(a, true));
  case Op::ShuffleQuads: {
    const auto bits = static_cast<unsigned>(node.number);
    return shuffleQuads(a, a, {bits & 3, bits >> 2 & 3, bits >> 4 & 3, bits >> 6 & 3});
  }
  case Op::Offset: return builder.CreateConstGEP1_64(builder.getInt8Ty(), a, node.number);
  case Op::Advance: {
    Value *count = builder.CreateZExt(loadInvariant(builder.getInt32Ty(), b), builder.getInt64Ty());
    return builder.CreateGEP(llvm::ArrayType::get(builder.getInt8Ty(), node.number), a, count);
  }
  case Op::Follow: return loadInvariant(builder.getPtrTy(), a);
  case Op::Splat: return splat(loadInvariant(elementOf(node.type), a));
  case Op::Load: return loadGroup(elementOf(node.type), a);
  case Op::Store: return storeGroup(a, b);
  case Op::LoadBytes: return builder.CreateZExt(loadGroup(builder.getInt8Ty(), a), typeOf(Type::Int));
  case Op::StoreBytes: return storeGroup(a, builder.CreateTrunc(b, vectorOf(builder.getInt8Ty())));
  case Op::LoadMask: return loadMask(a);
  case Op::StoreMask: return storeMask(a, b);
  case Op::Gather:
    return builder.CreateMaskedGather(
        typeOf(Type::Int), builder.CreateGEP(builder.getInt32Ty(), a, binary(Intrinsic::umin, b, c)), llvm::Align(4));
  case Op::GatherVectors: return gatherVectors(a, binary(Intrinsic::umin, b, c));
  case Op::LaneOfVectors: return builder.CreateExtractValue(a, static_cast<unsigned>(node.number));
  case Op::CallHost: return callHost(a, b, c);
  case Op::Scratch: return allocate(llvm::ArrayType::get(builder.getInt8Ty(), node.number));
  case Op::Storage:
    return allocate(node.number == 1 ? typeOf(node.type) : llvm::ArrayType::get(typeOf(node.type), node.number));
  case Op::Get:
  case Op::Set:
  case Op::GetByThread:
  case Op::SetByThread:
  case Op::Clear: return lowerStorage(node, a, b, c);
  case Op::When:
  case Op::EndWhen:
  case Op::Repeat:
  case Op::EndRepeat: break;
  }
  return lowerControl(node, a);
}

} // namespace

void lower(const Recording &recording, unsigned width, const std::string &name, llvm::Module &module) {
  llvm::Type *pointer = llvm::PointerType::getUnqual(module.getContext());
  llvm::Function &function = *llvm::Function::Create(
      llvm::FunctionType::get(llvm::Type::getVoidTy(module.getContext()), {pointer, pointer}, false),
      llvm::Function::ExternalLinkage, name, module);
  function.setDoesNotThrow();
  // UndefinedBehaviorSanitizer reads the bytes before a function that it calls, and code may start a page.
  function.setPrefixData(llvm::ConstantInt::get(llvm::Type::getInt128Ty(module.getContext()), 0));
  // Some hosts would rather split their widest vectors.
  function.addFnAttr("min-legal-vector-width", std::to_string(32 * width));
  function.addFnAttr("prefer-vector-width", std::to_string(32 * width));
  Lowering(recording, width, function).run();
}

} // namespace facet::sim
