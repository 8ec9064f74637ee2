#include "engine/polyline/foot.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/matrix.h"
#include "engine/polyline/least_move.h"

namespace roadmap::polyline {
namespace {

constexpr std::size_t kMostBranches = 64;

/// Atoms that must all hold.
using Branch = std::vector<std::uint32_t>;

/// The disjunctive normal form of the parts of a clause. Empty if it is too long.
std::vector<Branch> BranchesOf(Clauses parts, bool is_any) {
  std::vector<Branch> branches(is_any ? 0 : 1);
  while (!parts.empty()) {
    const Clauses part = TakeClause(parts);
    const std::vector<Branch> own =
        part[0].is_atom() ? std::vector<Branch>{{part[0].detail}}
                          : BranchesOf(part.subspan(1), part[0].kind == Clause::Kind::kAny);
    if (own.empty()) return {};
    std::vector<Branch> before;
    if (!is_any) before = std::exchange(branches, {});
    for (const Branch& added : own) {
      if (is_any) branches.push_back(added);
      for (Branch branch : before) {
        branch.insert(branch.end(), added.begin(), added.end());
        branches.push_back(std::move(branch));
      }
    }
    if (branches.size() > kMostBranches) return {};
  }
  return branches;
}

/// Projects the centre onto the tangent planes at the last guess, again and again.
class Projection {
 public:
  Projection(Magnifier& magnifier, const Branch& branch, const Ranges& centre, const Ranges& start)
      : magnifier_(magnifier), branch_(branch), move_(centre.size()) {
    for (std::size_t i = 0; i < centre.size(); ++i) {
      centre_.push_back(centre[i].Middle());
      move_[i] = (start[i].Middle() - centre_[i]).ToDouble();
      place_.push_back(centre_[i] + move_[i]);
    }
  }

  std::optional<Foot> Run() {
    double change = 1;
    for (int round = 0; round < 80 && change > 4e-15; ++round) {
      const std::optional<double> next = Improve(round);
      if (!next) return std::nullopt;
      change = *next;
    }
    for (slong bits = 0; bits < WorkingPrecision::Bits(); bits += 40) {
      if (!Polish()) return std::nullopt;
    }
    Foot foot{Place(), std::nullopt, change < 1e-9};
    magnifier_.evaluator().SetBox(foot.place);
    for (const std::uint32_t index : branch_) {
      const Atom& atom = magnifier_.formula().atoms[index];
      if (Holds(atom.relation, 0)) continue;
      const std::optional<Plane> plane = PlaneOf(atom);
      if (plane ? IsActive(*plane) : magnifier_.evaluator().Value(atom.value).MayBeZero())
        foot.edge = atom.line;
    }
    return foot;
  }

 private:
  Ranges Place() const {
    Ranges place;
    for (const Float& x : place_) place.emplace_back(x, x);
    return place;
  }

  static double LengthOf(const std::vector<double>& vector) {
    double length = 0;
    for (const double x : vector) length = std::hypot(length, x);
    return length;
  }

  bool IsActive(const Plane& plane) const {
    return std::fabs(plane.bound) <= 1e-10 * LengthOf(move_);
  }

  std::optional<Plane> PlaneOf(const Atom& atom) {
    RangeEvaluator& evaluator = magnifier_.evaluator();
    const Range value = evaluator.Value(atom.value);
    if (!value.IsBounded()) return std::nullopt;
    std::optional<Plane> plane = TangentPlane(value.Middle(), evaluator.Gradient(atom.value));
    if (plane) plane->is_equation = atom.relation == Relation::kEqual;
    return plane;
  }

  /// At the guess. An atom without a gradient is left to the proof that follows.
  std::vector<Plane> Planes() {
    magnifier_.evaluator().SetBox(Place());
    std::vector<Plane> planes;
    for (const std::uint32_t index : branch_) {
      const Atom& atom = magnifier_.formula().atoms[index];
      std::optional<Plane> plane = PlaneOf(atom);
      if (plane && atom.relation != Relation::kNotEqual) planes.push_back(std::move(*plane));
    }
    return planes;
  }

  /// Returns how far the guess wanted to go, as a share of its distance from the centre.
  std::optional<double> Improve(int round) {
    std::vector<Plane> planes = Planes();
    for (Plane& plane : planes) plane.bound += Dot(plane.normal, move_);
    // At a corner of `abs` or `max` the guess jumps from side to side, unless it recalls both.
    for (const Plane& old : earlier_) {
      const auto is_alike = [&](const Plane& plane) {
        return Dot(plane.normal, old.normal) > 0.95;
      };
      if (!old.is_equation && std::ranges::none_of(planes, is_alike)) planes.push_back(old);
    }
    if (round >= 8) earlier_ = planes;
    std::optional<std::vector<double>> change = LeastMove(planes, move_.size());
    if (!change) return std::nullopt;
    for (std::size_t i = 0; i < move_.size(); ++i) (*change)[i] -= move_[i];
    // Far from a curved boundary a whole step overshoots. The last one shows by how much.
    const double kept =
        round < 2 ? 0 : Dot(*change, last_change_) / Dot(last_change_, last_change_);
    share_ = kept < 1 ? std::clamp(share_ / (1 - kept), 0.002, 4.0) : 1;
    last_change_ = *change;
    for (std::size_t i = 0; i < move_.size(); ++i) {
      move_[i] += share_ * (*change)[i];
      place_[i] = centre_[i] + move_[i];
    }
    return LengthOf(*change) == 0 ? 0 : LengthOf(*change) / LengthOf(move_);
  }

  /// A step of Newton's method onto the planes that the guess is on or beyond.
  bool Polish() {
    std::vector<Plane> planes = Planes();
    for (Plane& plane : planes) plane.is_equation = plane.is_equation || IsActive(plane);
    const std::optional<std::vector<double>> step = LeastMove(planes, move_.size());
    for (std::size_t i = 0; step && i < move_.size(); ++i) place_[i] += (*step)[i];
    return step || std::ranges::all_of(planes, [&](const Plane& plane) {
             return IsActive(plane) || (plane.bound < 0 && !plane.is_equation);
           });
  }

  Magnifier& magnifier_;
  const Branch& branch_;
  std::vector<Float> centre_;
  std::vector<double> move_;
  std::vector<Float> place_;
  std::vector<Plane> earlier_;
  std::vector<double> last_change_;
  double share_ = 1;
};

}  // namespace

std::vector<Foot> FindFeet(Magnifier& magnifier, Clauses clauses, const Ranges& centre,
                           const Ranges& start) {
  std::vector<Foot> feet;
  for (const Branch& branch : BranchesOf(clauses, false)) {
    if (std::optional<Foot> foot = Projection(magnifier, branch, centre, start).Run())
      feet.push_back(std::move(*foot));
  }
  return feet;
}

}  // namespace roadmap::polyline
