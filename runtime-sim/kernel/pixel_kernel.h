// The kernel that takes a block of pixels from their interpolation, through their program, into the framebuffer.
#pragma once

#include "runtime-sim/kernel/interpolator.h"
#include "runtime-sim/kernel/machine.h"

FACET_MODE_BEGIN

/// `job` points to a `PixelJob`. Quads that are sure to leave no trace are not shaded.
void shadeBlock(const PixelSetup &setup, Machine &machine, Pointer job);

/// The last step of that: takes the outputs that `machine` holds for the pixels that are `alive` to the framebuffer.
/// Returns the `Fate` of each covered pixel, which is that of its sample that got furthest.
Int mergeFragments(const PixelSetup &setup, const Machine &machine, const Fragments &fragments,
                   const Interpolator &interpolator, const Mask &alive);

FACET_MODE_END
