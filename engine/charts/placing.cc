#include "engine/charts/placing.h"

#include <utility>

#include "engine/charts/post_text.h"
#include "engine/points/point_text.h"
#include "engine/polyline/exact_signs.h"
#include "engine/polyline/nearest_point.h"

namespace roadmap::charts {
namespace {

/// Meetings come first, since a point of one is on the edge of its pieces.
std::optional<polyline::FormulaPoint> AtAPost(const Pieces& pieces, const polyline::Ranges& site) {
  constexpr double kRounding = 0x1p-40;
  const Sides given = polyline::SidesOf(site);
  for (std::size_t p = pieces.all.size(); p-- > 0;) {
    const Piece& piece = pieces.all[p];
    Walker walker(pieces, piece);
    const std::optional<Post> post = walker.PostNear(MiddleOf(given));
    if (!post) continue;
    Interval square;
    for (std::size_t i = 0; i < given.size(); ++i)
      square = square + Square(given[i] - post->pin[i]);
    Sides nearest = Padded(given, Root(square, 2).high, Point(given.size(), 1));
    if (RelativeWidth(nearest, pieces.scale) > kRounding) {
      Frame& frame = walker.sieve().frame();
      frame.SetBox(nearest);
      const bool is_alone = pieces.count == 1 && piece.equations.size() == given.size() &&
                            frame.Linearize(piece.equations) && frame.is_regular();
      if (!is_alone) continue;
      nearest = post->pin;
    }
    polyline::FormulaPoint point{PostPrinter(pieces).TextOf(piece, *post, post->at), {}, {}};
    point.printed = RationalsOf(point.text);
    for (const Interval side : nearest) point.enclosure.emplace_back(side.low, side.high);
    point.bits = WorkingPrecision::Bits();
    point.moved = polyline::DistanceBetween(site, polyline::RangesOf(point.printed));
    return point;
  }
  return std::nullopt;
}

}  // namespace

polyline::FormulaPoint PlaceOnPieces(const polyline::IndexedFormula& indexed, const Pieces& pieces,
                                     const Axes& axes, const Site& site, const Context& context) {
  try {
    return polyline::PlaceOnFormula(indexed, axes, site, context);
  } catch (const Error& error) {
    if (site.given.is_exact || (error.reason() != PointNotResolved(site.given).reason() &&
                                error.reason() != TooCloseToTell(site).reason())) {
      throw;
    }
    const WorkingPrecision precision(256);
    std::optional<polyline::FormulaPoint> point =
        AtAPost(pieces, polyline::RangesOf(site.given, axes));
    if (!point) throw;
    return std::move(*point);
  }
}

}  // namespace roadmap::charts
