#include "engine/polyline/nearest_point.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/polyline/foot.h"

namespace roadmap::polyline {
namespace {

constexpr std::size_t kMostNearBoxes = 20'000;

Error OnTheWrongSide(const Site& site, std::size_t line) {
  const std::string fault = " breaks the inequality on line " + std::to_string(line);
  return {ErrorKind::kBadInput, "POINT_BREAKS_INEQUALITY",
          site.given.Subject() + fault + "; move it into the set"};
}

Error BeyondTheSnap(const Site& site, const std::string& fault) {
  return {ErrorKind::kBadInput, "POINT_OFF_THE_SET",
          site.given.Subject() + fault + " the snap of " + SnapText(site) +
              "; move it nearer or raise --snap"};
}

class NearestSearch {
 public:
  NearestSearch(Magnifier& magnifier, const Ranges& centre, const Site& site)
      : magnifier_(magnifier),
        centre_(centre),
        sides_(SidesOf(centre)),
        site_(site),
        radius_(Range(site.snap).high) {}

  Ranges Run(const Context& context) {
    const Ranges cube = Widened(centre_, radius_);
    if (magnifier_.SiftOver(cube) == Truth::kFalse)
      throw BrokenClause(magnifier_.formula(), magnifier_.left(), site_);
    boxes_ = {SidesOf(cube)};
    if (!std::ranges::all_of(boxes_[0], &Interval::IsBounded)) throw PointNotResolved(site_.given);
    Guess(cube, centre_);
    for (int round = 0; round < 48 && !IsProved(); ++round) {
      for (std::size_t k = 0; k < sides_.size() && boxes_.size() <= kMostNearBoxes; ++k) {
        context.Checkpoint();
        Halve(k);
      }
      if (boxes_.empty()) throw BeyondTheSnap(site_, " has no point of the set within");
      const Sides& nearest = *std::ranges::min_element(
          boxes_, {}, [&](const Sides& box) { return SquaredDistanceTo(box).low; });
      Ranges box;
      for (const Interval side : nearest) box.emplace_back(side.low, side.high);
      Guess(box, box);
      if (boxes_.size() > kMostNearBoxes) break;
    }
    if (best_ && best_->edge) throw OnTheWrongSide(site_, *best_->edge);
    if (best_ && IsProved()) return best_->place;
    throw best_ ? TooCloseToTell(site_) : PointNotResolved(site_.given);
  }

 private:
  Interval SquaredDistanceTo(const Sides& box) const {
    Interval sum;
    for (std::size_t i = 0; i < box.size(); ++i) sum = sum + Square(box[i] - sides_[i]);
    return sum;
  }

  /// Tries the feet on the atoms that are undecided in the box.
  void Guess(const Ranges& box, const Ranges& start) {
    if (magnifier_.SiftOver(box) != Truth::kUnknown) return;
    for (Foot& foot : FindFeet(magnifier_, ClauseList(magnifier_.left()), centre_, start)) {
      const Ranges around = Widened(foot.place, Shifted(SizeOf(HullOf(foot.place, centre_)),
                                                        -WorkingPrecision::Bits() * 5 / 8));
      // An edge only leads to a refusal, so it needs no proof.
      const std::optional<Ranges> anchor = foot.edge ? around : magnifier_.Anchor(around);
      if (!anchor || magnifier_.SiftOver(around) == Truth::kFalse) continue;
      foot.place = HullOf(around, *anchor);
      const Float distance = DistanceBetween(centre_, foot.place).Upper();
      // Of two that are equally near, take the one that gives an answer.
      const auto is_useful = [](const Foot& one) { return one.is_settled && !one.edge; };
      const bool wins_tie = !best_ || (is_useful(foot) && !is_useful(*best_));
      if (distance > radius_ * (wins_tie ? 1 + 1e-9 : 1 - 1e-9)) continue;
      radius_ = distance;
      best_ = std::move(foot);
    }
  }

  bool IsProved() {
    if (!best_ || !best_->is_settled) return false;
    Sides hull = boxes_.front();
    for (const Sides& box : boxes_) {
      for (std::size_t i = 0; i < hull.size(); ++i) hull[i] = Hull(hull[i], box[i]);
    }
    Ranges rivals = Widened(centre_, radius_);
    for (std::size_t i = 0; i < hull.size(); ++i)
      rivals[i] = Hull(Intersection(rivals[i], {hull[i].low, hull[i].high}), best_->place[i]);
    return magnifier_.Anchor(rivals).has_value();
  }

  bool MayHoldNearest(const Sides& box, double squared_radius) {
    if (SquaredDistanceTo(box).low > squared_radius) return false;
    Enclosures& enclosures = magnifier_.enclosures();
    if (magnifier_.indexed().SiftOver(box, enclosures, left_) == Truth::kFalse) return false;
    const auto truth_of = [&](std::uint32_t atom) {
      return TruthOf(magnifier_.formula().atoms[atom].relation, enclosures.CentredValue(atom));
    };
    return Sift(left_, truth_of, still_left_) != Truth::kFalse;
  }

  void Halve(std::size_t axis) {
    // An edge may lie on the rim of the ball, with all of the set beyond it.
    const double squared_radius = Square(radius_.ToDouble(ARF_RND_CEIL)).high * (1 + 1e-6);
    for (const Sides& box : std::exchange(boxes_, {})) {
      const Interval side = box[axis];
      const double cut = side.Middle();
      const bool can_cut = side.low < cut && cut < side.high;
      for (const Interval half : {Interval(side.low, cut), Interval(cut, side.high)}) {
        Sides part = box;
        if (can_cut) part[axis] = half;
        if (MayHoldNearest(part, squared_radius)) boxes_.push_back(std::move(part));
        if (!can_cut) break;
      }
    }
    if (boxes_.empty() && best_ && best_->edge) throw OnTheWrongSide(site_, *best_->edge);
  }

  Magnifier& magnifier_;
  const Ranges& centre_;
  Sides sides_;
  const Site& site_;
  Float radius_;
  std::optional<Foot> best_;
  std::vector<Sides> boxes_;  ///< They hold all of the set that is within the radius.
  ClauseList left_;
  ClauseList still_left_;
};

}  // namespace

Ranges NearestPoint(Magnifier& magnifier, const Ranges& centre, const Site& site,
                    const Context& context) {
  return NearestSearch(magnifier, centre, site).Run(context);
}

Ball DistanceBetween(const Ranges& a, const Ranges& b) {
  Range sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum = sum + Power(a[i] - b[i], 2);
  return Root(sum, 2).ToBall();
}

Error BrokenClause(const Formula& formula, Clauses clause, const Site& site) {
  const std::vector<std::uint32_t> atoms = AtomsIn(clause);
  if (atoms.empty()) return BeyondTheSnap(site, " has no point of the set within");
  const Atom& atom = formula.atoms[atoms.front()];
  const std::string line = std::to_string(atom.line);
  if (!site.given.is_exact && Holds(atom.relation, 0))
    return BeyondTheSnap(site, " breaks the constraint on line " + line + " by more than");
  if (atom.relation != Relation::kEqual) return OnTheWrongSide(site, atom.line);
  return {ErrorKind::kBadInput, "POINT_OFF_THE_SET",
          site.given.Subject() + " does not satisfy the equation on line " + line +
              "; if it is approximate, write 'point " + site.given.name + " near (...)'"};
}

}  // namespace roadmap::polyline
