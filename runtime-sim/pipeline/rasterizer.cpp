#include "runtime-sim/pipeline/rasterizer.h"

#include "runtime-sim/simd/direct.h"

#include <algorithm>
#include <cmath>

namespace facet::sim {
namespace {

constexpr int halfPixel = subpixels / 2;
constexpr int subpixelBits = std::countr_zero(unsigned{subpixels});

constexpr int32_t centreOf(int pixel) { return pixel * subpixels + halfPixel; }

/// `divisor` is positive.
constexpr int64_t floorDivide(int64_t dividend, int64_t divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

/// For each n, the pixels of a block that lie in its first n columns, or rows.
constexpr std::array<ThreadMask, blockSide + 1> leading(int (*placeOf)(unsigned)) {
  std::array<ThreadMask, blockSide + 1> masks{};
  for (size_t n = 0; n < masks.size(); ++n)
    for (unsigned thread = 0; thread < batchThreads; ++thread)
      masks[n] |= ThreadMask{placeOf(thread) < static_cast<int>(n)} << thread;
  return masks;
}
constexpr auto leadingColumns = leading(columnInBlock), leadingRows = leading(rowInBlock);

ThreadMask between(const std::array<ThreadMask, blockSide + 1> &masks, int begin, int count) {
  return masks[static_cast<size_t>(std::min(begin + count, blockSide))] &
         ~masks[static_cast<size_t>(std::max(begin, 0))];
}

/// `covers` returns the pixels of a block whose sample is covered, given where that lies in the lower left pixel.
template <typename Covers> bool scan(const Rectangle &region, unsigned samples, BlockSink sink, Covers covers) {
  const std::span<const SubpixelOffset> pattern = samplePattern(samples);
  for (int y = region.y & -blockSide; y < region.y + region.height; y += blockSide) {
    const ThreadMask rows = between(leadingRows, region.y - y, region.height);
    for (int x = region.x & -blockSide; x < region.x + region.width; x += blockSide) {
      const ThreadMask inside = rows & between(leadingColumns, region.x - x, region.width);
      BlockCoverage coverage{};
      ThreadMask any = 0;
      for (size_t i = 0; i < pattern.size(); ++i)
        any |= coverage[i] = inside & covers(WindowPoint{centreOf(x) + pattern[i].x, centreOf(y) + pattern[i].y});
      if (any != 0 && !sink(x, y, coverage))
        return false;
    }
  }
  return true;
}

template <typename Predicate> ThreadMask pixelsWhere(WindowPoint first, Predicate holds) {
  ThreadMask pixels = 0;
  for (unsigned thread = 0; thread < batchThreads; ++thread)
    if (holds(WindowPoint{first.x + columnInBlock(thread) * subpixels, first.y + rowInBlock(thread) * subpixels}))
      pixels |= ThreadMask{1} << thread;
  return pixels;
}

/// A function that is linear in subpixels, and zero at `origin`.
struct Ramp {
  WindowPoint origin;
  int32_t perX = 0;
  int32_t perY = 0;

  int64_t at(WindowPoint point) const {
    return int64_t{perX} * (point.x - origin.x) + int64_t{perY} * (point.y - origin.y);
  }
  Slope slopeAt(int x, int y) const {
    return {static_cast<double>(at({centreOf(x), centreOf(y)})), double{subpixels} * perX, double{subpixels} * perY};
  }
};

/// Returns the distance of a point to the left of an edge, times the edge's length.
Ramp leftOf(WindowPoint from, WindowPoint to) { return {from, from.y - to.y, to.x - from.x}; }

class Edge {
public:
  Edge(WindowPoint from, WindowPoint to, const CoverageRules &rules) : inside(leftOf(from, to)) {
    // Of two triangles that share an edge, this holds for exactly one.
    const bool ownsItsSamples = inside.perX > 0 || (inside.perX == 0 && (inside.perY > 0) == rules.ownsBottomEdges);
    threshold = ownsItsSamples ? 0 : 1;
    const direct::Int::Piece quad{0, inside.perX, inside.perY, inside.perX + inside.perY};
    for (int i = 0; i < 4; ++i)
      steps.pieces[i] = quad + quad[i] * 2;
  }

  /// Returns a number for each pixel of a block, which is negative where its sample is outside. Pixels are whole steps
  /// apart, so the fraction of a step can be dropped, and what is left fits 32 bits wherever its sign can change.
  direct::Int measure(WindowPoint first) const {
    constexpr int64_t far = 1 << 30;
    return steps + std::clamp((inside.at(first) - threshold) >> subpixelBits, -far, far);
  }

  /// Returns the least and the most that a sample of `region` lies inside.
  std::pair<int64_t, int64_t> range(const Rectangle &region) const {
    const int64_t corner = inside.at({region.x * subpixels, region.y * subpixels}) - threshold;
    const int64_t across = int64_t{inside.perX} * region.width * subpixels;
    const int64_t up = int64_t{inside.perY} * region.height * subpixels;
    return {corner + std::min<int64_t>(across, 0) + std::min<int64_t>(up, 0),
            corner + std::max<int64_t>(across, 0) + std::max<int64_t>(up, 0)};
  }

private:
  Ramp inside;
  int32_t threshold;
  direct::Int steps;
};

bool rasterizeTriangle(std::array<WindowPoint, 3> points, const CoverageRules &rules, const Rectangle &region,
                       BlockSink sink) {
  if (doubleArea(points[0], points[1], points[2]) < 0)
    std::swap(points[1], points[2]);
  const std::array edges{Edge(points[0], points[1], rules), Edge(points[1], points[2], rules),
                         Edge(points[2], points[0], rules)};
  if (region.width * region.height > 16 * blockSide * blockSide) {
    if (std::ranges::any_of(edges, [&](const Edge &edge) { return edge.range(region).second < 0; }))
      return true;
    if (std::ranges::all_of(edges, [&](const Edge &edge) { return edge.range(region).first >= 0; }))
      return scan(region, rules.samples, sink, [](WindowPoint) { return firstThreads(batchThreads); });
  }
  return scan(region, rules.samples, sink, [&](WindowPoint first) {
    return threadsOf((edges[0].measure(first) | edges[1].measure(first) | edges[2].measure(first)) >= 0);
  });
}

/// Half the side of a point, or half the width of a line.
int32_t radiusOf(const Figure &figure) { return static_cast<int32_t>(std::lround(figure.size * halfPixel)); }

class Line {
public:
  Line(const Figure &figure, const CoverageRules &rules)
      : from(figure.points[0]), to(figure.points[1]), aside(leftOf(from, to)), radius(radiusOf(figure)),
        length(std::hypot(double{1} * aside.perX, double{1} * aside.perY)), isRectangle(rules.samples > 1),
        isSteep(std::abs(to.y - from.y) > std::abs(to.x - from.x)) {}

  /// Rises from 0 at the first end, to `progress().at(to)` at the second.
  Ramp progress() const {
    if (isRectangle)
      return {from, to.x - from.x, to.y - from.y};
    return isSteep ? Ramp{from, 0, to.y > from.y ? 1 : -1} : Ramp{from, to.x > from.x ? 1 : -1, 0};
  }

  /// Says whether the line may touch a square of `side` pixels.
  bool comesNear(WindowPoint corner, int side) const {
    const int32_t half = side * halfPixel;
    const auto distance = static_cast<double>(std::abs(aside.at({corner.x + half, corner.y + half})));
    return distance <= length * (radius + 2 * half + 2 * subpixels);
  }

  bool covers(WindowPoint point) const {
    const Ramp along = progress();
    if (along.at(point) < 0 || along.at(point) >= along.at(to))
      return false;
    if (!isRectangle)
      return isSteep ? coversAcross({point.y, point.x}, {from.y, from.x}, {to.y, to.x}) : coversAcross(point, from, to);
    // OpenGL 2.1, section 3.4.4: a multisampled line is a rectangle around its segment.
    const auto offset = static_cast<double>(aside.at(point));
    return offset > -radius * length && offset <= radius * length;
  }

private:
  /// OpenGL 2.1, section 3.4.2: a wide line is a thin one, moved by (width - 1) / 2 and repeated. It is longer along x.
  bool coversAcross(WindowPoint point, WindowPoint start, WindowPoint end) const {
    const int64_t run = end.x - start.x, sign = run > 0 ? 1 : -1;
    const int64_t scaled = (start.y - radius + halfPixel) * run + int64_t{point.x - start.x} * (end.y - start.y);
    const int64_t rowsAbove = point.y / subpixels - floorDivide(sign * scaled, sign * run * subpixels);
    return rowsAbove >= 0 && rowsAbove < radius / halfPixel;
  }

  WindowPoint from, to;
  Ramp aside;
  int32_t radius;
  double length;
  bool isRectangle;
  bool isSteep;
};

} // namespace

Rectangle extentOf(const Figure &figure, const CoverageRules &rules) {
  WindowPoint low = figure.points[0], high = low;
  for (unsigned corner = 1; corner < figure.corners; ++corner) {
    low = {std::min(low.x, figure.points[corner].x), std::min(low.y, figure.points[corner].y)};
    high = {std::max(high.x, figure.points[corner].x), std::max(high.y, figure.points[corner].y)};
  }
  const int32_t reach = (rules.samples == 1 ? 0 : halfPixel) + (figure.corners == 3 ? 0 : radiusOf(figure));
  const auto firstFrom = [](int32_t place) { return (place + halfPixel - 1) >> subpixelBits; };
  const int x = firstFrom(low.x - reach), y = firstFrom(low.y - reach);
  return {x, y, firstFrom(high.x + reach + 1) - x, firstFrom(high.y + reach + 1) - y};
}

[[gnu::flatten]] bool rasterize(const Figure &figure, const CoverageRules &rules, const Rectangle &region,
                                BlockSink sink) {
  if (figure.corners == 3)
    return rasterizeTriangle(figure.points, rules, region, sink);
  if (figure.corners == 2) {
    const Line line(figure, rules);
    return !line.comesNear({region.x * subpixels, region.y * subpixels}, std::max(region.width, region.height)) ||
           scan(region, rules.samples, sink, [&](WindowPoint first) {
             return line.comesNear(first, blockSide)
                        ? pixelsWhere(first, [&](WindowPoint at) { return line.covers(at); })
                        : 0;
           });
  }
  const auto inside = [radius = radiusOf(figure)](int32_t offset) { return offset > -radius && offset <= radius; };
  return scan(region, rules.samples, sink, [&, centre = figure.points[0]](WindowPoint first) {
    return pixelsWhere(first, [&](WindowPoint at) { return inside(at.x - centre.x) && inside(at.y - centre.y); });
  });
}

WindowShares sharesOf(const Figure &figure, const CoverageRules &rules, int x, int y) {
  const auto &[a, b, c] = figure.points;
  if (figure.corners == 3)
    return {{leftOf(b, c).slopeAt(x, y), leftOf(c, a).slopeAt(x, y), leftOf(a, b).slopeAt(x, y)},
            static_cast<double>(doubleArea(a, b, c))};
  if (figure.corners == 1)
    return {{Slope{1}}};
  const Ramp progress = Line(figure, rules).progress();
  return {{Ramp{b, -progress.perX, -progress.perY}.slopeAt(x, y), progress.slopeAt(x, y)},
          static_cast<double>(progress.at(b))};
}

} // namespace facet::sim
