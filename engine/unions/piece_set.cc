#include "engine/unions/piece_set.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/points/irrational_point.h"
#include "engine/points/nearest.h"
#include "engine/points/proved_text.h"

namespace roadmap {
namespace {

struct Contender {
  std::size_t piece;
  NearPoint near;
  Ball distance;
};

/// The points of all pieces that may be the nearest, and first one that is as near as any.
std::vector<Contender> Contenders(const PieceSet& pieces, const NamedPoint& given, Float radius,
                                  const SolverSetting& setting) {
  // `FindNearest` may measure from a centre that is off by less than this part of the radius.
  constexpr slong kSlackBits = 56;
  constexpr int kMostNarrowings = 6;
  const slong bits = 2 * BitsFor(given);
  const WorkingPrecision precision(bits);
  const PointPtr centre = ExactPoint(given);
  Indices open = IndicesBelow(pieces.size());
  for (int round = 0;; ++round) {
    std::vector<Contender> found;
    for (const std::size_t piece : open) {
      for (NearPoint& near :
           FindNearest(pieces[piece].region(setting.context), given, radius, setting).points) {
        Ball distance = Distance(near.point->Enclosure(bits), centre->Enclosure(bits),
                                 given.coordinates.size());
        found.push_back({piece, std::move(near), std::move(distance)});
      }
    }
    if (found.empty()) return found;
    std::ranges::stable_sort(found, std::less(),
                             [](const Contender& c) { return c.distance.Upper(); });
    const Float least = found.front().distance.Upper();
    const Float slack = Shifted(given.irrational ? radius + 1.0 : radius, -kSlackBits);
    std::erase_if(found, [&](const Contender& c) { return c.distance.Lower() > least + slack; });
    std::erase_if(open, [&](std::size_t piece) {
      return std::ranges::count(found, piece, &Contender::piece) == 0;
    });
    const Float narrower = Shifted(least, 1) + Shifted(slack, 1);
    if (open.size() == 1 || round == kMostNarrowings || !(narrower < Shifted(radius, -8)))
      return found;
    radius = narrower;
  }
}

Error OffAllPieces(const Site& site) {
  return {ErrorKind::kBadInput, "POINT_OFF_THE_SET",
          site.given.Subject() + (site.given.is_exact
                                      ? " is not in the set; if it is approximate, write 'point " +
                                            site.given.name + " near (...)'"
                                      : " has no point of the set within the snap of " +
                                            SnapText(site) + "; move it nearer or raise --snap")};
}

/// Whether a piece has a point with the given declared coordinates, unless those are irrational.
bool MayLieAbove(const Lowered& lowered, const NamedPoint& given, const SolverSetting& setting) {
  if (given.irrational) return true;
  return std::ranges::any_of(lowered.pieces, [&](Piece piece) {
    for (std::size_t i = 0; i < given.coordinates.size(); ++i)
      piece.push_back({Polynomial::Variable(i) - given.coordinates[i], Relation::kEqual, 0});
    return !IsEmpty(piece, lowered.axes, setting);
  });
}

Landing LiftedLanding(const PieceSet& pieces, const Site& site, const Contender& contender,
                      const SolverSetting& setting) {
  const Region& region = pieces[contender.piece].region(setting.context);
  const auto placement = std::make_shared<const Placement>(PlacementOf(
      region, std::static_pointer_cast<const AlgebraicPoint>(contender.near.point), setting));
  Rounding rounding{site.given.stated};
  if (!rounding.turns.empty()) rounding.turns.resize(pieces.axes().size());
  Site lifted =
      SiteOf(site.given.name, TextOf(region, *placement, rounding, Others::kMayExist, setting),
             pieces.axes());
  lifted.given.line = site.given.line;
  const slong bits = BitsFor(site.given);
  const WorkingPrecision precision(bits);
  const Ball moved = DistanceOnAxes(placement->point->Enclosure(bits),
                                    ExactPoint(site.given)->Enclosure(bits), pieces.declared());
  return {contender.piece, std::move(lifted), site.given.is_exact ? Ball() : moved, placement};
}

}  // namespace

PieceSet::PieceSet(Lowered lowered, std::size_t declared)
    : lowered_(std::move(lowered)),
      declared_(axes().begin(), axes().begin() + static_cast<std::ptrdiff_t>(declared)) {
  for (const Piece& piece : lowered_.pieces) {
    factors_.push_back(std::make_unique<Factor>(axes(), IndicesBelow(axes().size()), nullptr,
                                                [piece](const Context&) { return piece; }));
  }
}

PieceSet PieceSet::Of(const Formula& formula, const Axes& axes, const SolverSetting& setting) {
  Lowered lowered = Lower(formula, axes, setting.context);
  setting.context.ParallelFor(lowered.pieces.size(), [&](std::size_t i) {
    lowered.pieces[i] = WithoutIdleBounds(std::move(lowered.pieces[i]), lowered.axes, setting);
  });
  return {std::move(lowered), axes.size()};
}

std::vector<Landing> PieceSet::Locate(const Site& site, const SolverSetting& setting) const {
  const NamedPoint& given = site.given;
  const bool hides = axes().size() > declared_.size();
  for (std::size_t piece = 0; !hides && piece < size(); ++piece) {
    const auto holds = [&](const Condition& c) { return c.Allows(SignAt(c.value, given)); };
    if (std::ranges::all_of(lowered_.pieces[piece], holds)) return {{piece, {given, site.snap}}};
  }
  if (given.is_exact && !(hides && MayLieAbove(lowered_, given, setting))) throw OffAllPieces(site);
  // An exact point is found as the nearest to itself, or to the rationals that stand for it.
  const Float radius =
      given.is_exact ? Float(given.irrational ? 0x1p-40 : 0x1p-200) : Ball(site.snap).Upper();
  std::vector<Landing> landings;
  std::optional<std::size_t> broken_line;
  for (const Contender& contender : Contenders(*this, given, radius, setting)) {
    if (contender.near.edge) {
      const Region& region = (*this)[contender.piece].region(setting.context);
      if (!broken_line) broken_line = region.conditions()[*contender.near.edge].line;
    } else if (hides) {
      landings.push_back(LiftedLanding(*this, site, contender, setting));
    } else if (std::ranges::count(landings, contender.piece, &Landing::piece) == 0) {
      landings.push_back({contender.piece, {given, site.snap}});
    }
  }
  if (!landings.empty()) return landings;
  if (!broken_line) throw OffAllPieces(site);
  throw Error(ErrorKind::kBadInput, "POINT_BREAKS_INEQUALITY",
              given.Subject() + " breaks the inequality on line " + std::to_string(*broken_line) +
                  ", or is where an expression there is undefined; move it into the set");
}

Coordinates PieceSet::Projected(Coordinates lifted) const {
  lifted.resize(declared_.size());
  return lifted;
}

PlacedPart PieceSet::Projected(PlacedPart part, const Landing& landing) const {
  part.coordinates = Projected(std::move(part.coordinates));
  if (landing.moved) {
    part.moved = *landing.moved;
    part.is_proved = false;
  }
  return part;
}

}  // namespace roadmap
