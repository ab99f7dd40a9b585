// The kernel that runs a program on inputs in memory, and leaves its outputs there.
#pragma once

#include "runtime-sim/kernel/machine.h"

FACET_MODE_BEGIN

/// `job` points to a `BatchJob`.
void runBatch(const Plan &plan, const Environment &environment, Machine &machine, Pointer job);

FACET_MODE_END
