#include "runtime-sim/kernel/interpolator.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/kernel/numbers.h"

#include <cstddef>

FACET_MODE_BEGIN
namespace {

using Source = Link::Source;

/// In place of a corner's number.
constexpr unsigned provokingVertex = 3;

Pointer surfaceOf(Pointer job) { return job + offsetof(PixelJob, surface); }

/// These count from the origin of the surface's slopes.
Float columnOf(const Fragments &pixels) {
  return toFloat(pixels.x - splat<Int>(surfaceOf(pixels.job) + offsetof(Surface, x)));
}
Float rowOf(const Fragments &pixels) {
  return toFloat(pixels.y - splat<Int>(surfaceOf(pixels.job) + offsetof(Surface, y)));
}

Double rise(Pointer slope, const Double &columns, const Double &rows) {
  return splat<Double>(slope + offsetof(Slope, perColumn)) * columns +
         splat<Double>(slope + offsetof(Slope, perRow)) * rows;
}

Double valueAt(Pointer slope, const Double &column, const Double &row) {
  return splat<Double>(slope + offsetof(Slope, origin)) + rise(slope, column, row);
}

Float weigh(const Shares &shares, const Float &a, const Float &b, const Float &c) {
  return narrow(shares[0] * widen(a) + shares[1] * widen(b) + shares[2] * widen(c));
}

} // namespace

Fragments::Fragments(const PixelSetup &setup, Pointer job) : job(job) {
  const Pointer surface = surfaceOf(job);
  const Int thread = reordered(setup, threadIndex());
  x = splat<Int>(job + offsetof(PixelJob, x)) + ((thread >> 1 & 2) | (thread & 1));
  y = splat<Int>(job + offsetof(PixelJob, y)) + ((thread >> 2 & 2) | (thread >> 1 & 1));
  isFront = splat<Int>(surface + offsetof(Surface, isFront)) != 0;

  const Pointer slope = surface + offsetof(Surface, depth);
  planeDepth = depth = narrow(valueAt(slope, widen(columnOf(*this)), widen(rowOf(*this))));
  if (setup.state.polygonOffset.factor != 0 || setup.state.polygonOffset.units != 0)
    depth = narrow(widen(depth) + splat<Double>(surface + offsetof(Surface, depthOffset)));

  const std::span<const SubpixelOffset> pattern = samplePattern(setup.target.layout().samples);
  for (size_t sample = 0; sample < pattern.size(); ++sample) {
    coverage[sample] = reordered(setup, loadMask(job + (offsetof(PixelJob, coverage) + sample * sizeof(ThreadMask))));
    const auto [right, up] = pattern[sample];
    depths[sample] = pattern.size() == 1
                         ? depth
                         : narrow(widen(depth) + rise(slope, right / double{subpixels}, up / double{subpixels}));
  }
}

Interpolator::Interpolator(const PixelSetup &setup, const Fragments &fragments)
    : setup(setup), fragments(fragments), surface(surfaceOf(fragments.job)),
      centre(sampleAt(columnOf(fragments), rowOf(fragments))) {}

/// Depth and 1/w are linear in the window, and attributes only when divided by w: equations 3 of US 6,532,013.
Interpolator::Sample Interpolator::sampleAt(const Float &column, const Float &row) const {
  Sample sample;
  for (unsigned i = 0; i < 3; ++i)
    sample.shares[i] = valueAt(surface + (offsetof(Surface, shares) + i * sizeof(Slope)), widen(column), widen(row)) *
                       splat<Double>(surface + (offsetof(Surface, scales) + i * sizeof(double)));
  sample.inverseW = sample.shares[0] + sample.shares[1] + sample.shares[2];
  const Double w = 1 / sample.inverseW;
  for (Double &share : sample.shares)
    share = share * w;
  return sample;
}

/// The mean of a pixel's covered samples lies inside the primitive. A helper has its centre.
Interpolator::Sample Interpolator::centroid() const {
  const std::span<const SubpixelOffset> pattern = samplePattern(setup.target.layout().samples);
  Float right, up, count;
  for (size_t sample = 0; sample < pattern.size(); ++sample) {
    const Float isIn = oneWhere(fragments.coverage[sample]);
    right = right + isIn * static_cast<float>(pattern[sample].x);
    up = up + isIn * static_cast<float>(pattern[sample].y);
    count = count + isIn;
  }
  const auto mean = [&](const Float &sum) { return trunc(sum / greater(count, 1.0F)) * (1.0F / subpixels); };
  return sampleAt(columnOf(fragments) + mean(right), rowOf(fragments) + mean(up));
}

Float Interpolator::vertexLane(unsigned index, unsigned slot, unsigned lane) const {
  const size_t vertex = index == provokingVertex ? offsetof(Surface, provoking)
                                                 : offsetof(Surface, corners) + index * sizeof(const Float4 *);
  return splat<Float>((surface + vertex).follow() + (slot * sizeof(Float4) + lane * sizeof(float)));
}

Float Interpolator::corner(size_t slot, unsigned index, unsigned lane) const {
  const Link &link = setup.links[slot];
  if (link.source == Source::Face && lane == 0)
    return select(fragments.isFront, 1.0F, -1.0F);
  if (link.source == Source::PrimitiveId)
    return lane == 0 ? splat<Float>(surface + offsetof(Surface, id)) : Float();
  if (link.source == Source::White)
    return 1.0F;
  // For fog, ARB_fragment_program, table X.1.
  if (link.source != Source::Slot || (link.semantic.kind == Semantic::Kind::Fog && lane != 0 && !setup.rowsRunDown()))
    return defaultLanes[lane];
  const unsigned vertex = link.interpolation.flat ? provokingVertex : index;
  Float value = vertexLane(vertex, link.slot, lane);
  if (link.backSlot)
    value = select(fragments.isFront, value, vertexLane(vertex, *link.backSlot, lane));
  return setup.clampsColors && link.semantic.kind == Semantic::Kind::Color ? saturate(value) : value;
}

Shares Interpolator::sharesOf(size_t slot) const {
  const Link &link = setup.links[slot];
  if (link.source != Source::Slot)
    return {1.0, 0.0, 0.0};
  Shares shares = link.interpolation.centroid && setup.target.layout().samples > 1 ? centroid().shares : centre.shares;
  if (!link.interpolation.noPerspective)
    return shares;
  for (unsigned i = 0; i < 3; ++i)
    shares[i] = shares[i] * widen(vertexLane(i, setup.positionSlot, 3));
  const Double scale = 1 / (shares[0] + shares[1] + shares[2]);
  return {shares[0] * scale, shares[1] * scale, shares[2] * scale};
}

Vec Interpolator::windowPosition() const {
  // Only Direct3D 9 has whole numbers at the centres of pixels.
  const float centreOffset = setup.plan.program.profile.dialect == microcode::Dialect::Direct3D9 ? 0 : 0.5F;
  const Int row = setup.rowsRunDown() ? uniform(setup.target.height() - 1) - fragments.y : fragments.y;
  return {toFloat(fragments.x) + centreOffset, toFloat(row) + centreOffset, canonical(fragments.depth),
          canonical(narrow(centre.inverseW))};
}

[[gnu::flatten]] Vec Interpolator::input(size_t slot, microcode::WriteMask lanes) const {
  const Link &link = setup.links[slot];
  if (link.source == Source::WindowPosition)
    return windowPosition();
  if (link.source != Source::Slot || link.interpolation.flat)
    return eachLane([&](unsigned lane) { return corner(slot, 0, lane); });
  const Shares shares = sharesOf(slot);
  Vec value;
  for (unsigned lane = 0; lane < 4; ++lane)
    if ((lanes >> lane & 1) != 0) {
      const Float a = corner(slot, 0, lane), b = corner(slot, 1, lane), c = corner(slot, 2, lane);
      value[lane] = select((a == b) & (a == c), a, canonical(weigh(shares, a, b, c)));
    }
  return value;
}

Float Interpolator::fogDistance() const {
  const auto at = [&](unsigned index) {
    return setup.fogSlot ? vertexLane(index, *setup.fogSlot, 0) : vertexLane(index, setup.positionSlot, 3);
  };
  return weigh(centre.shares, at(0), at(1), at(2));
}

FACET_MODE_END
