// Finding the contact that keeps a tiny cell from being settled.
#include <bit>

#include "engine/contact/cone.h"
#include "engine/contact/guess.h"
#include "engine/subdivision/contacts.h"

namespace roadmap::cells {
namespace {

Indices BitsOf(std::uint32_t mask) {
  Indices bits;
  for (; mask != 0; mask &= mask - 1) bits.push_back(std::countr_zero(mask));
  return bits;
}

class ContactSearch {
 public:
  ContactSearch(const Tree& tree, Sieve& sieve)
      : tree_(tree), terrain_(*tree.terrain), sieve_(sieve) {}

  std::optional<Contact> Near(std::vector<Interval> spot, std::uint32_t bound) {
    for (const std::size_t i : BitsOf(bound)) width_ = std::max(width_, spot[i].Width());
    for (const std::size_t i : BitsOf(bound)) spot[i] = spot[i] + Interval(-12, 12) * width_;
    spot_ = std::move(spot);
    const std::vector<std::uint32_t> surfaces = SurfacesIn(spot_, bound);
    if (surfaces.empty() || surfaces.size() > 16) return std::nullopt;
    std::vector<Range> box;
    for (const std::size_t i : BitsOf(bound)) box.emplace_back(spot_[i].low, spot_[i].high);
    const std::optional<std::vector<Jet>> jets = JetsOver(GermOf(surfaces, bound), box);
    if (!jets) return std::nullopt;
    // The least subsets whose gradients may be dependent come first, and a plain crossing last.
    std::vector<std::uint32_t> dependent;
    std::vector<std::uint32_t> crossing;
    for (std::size_t size = 1; size <= box.size() + 1; ++size) {
      for (std::uint32_t subset = 1; subset < 1U << surfaces.size(); ++subset) {
        if (std::cmp_not_equal(std::popcount(subset), size) ||
            std::ranges::any_of(dependent, [&](auto part) { return (subset & part) == part; })) {
          continue;
        }
        Matrix<Range> gradients;
        std::vector<std::uint32_t> chosen;
        for (const std::size_t i : BitsOf(subset)) {
          gradients.push_back((*jets)[i].gradient);
          chosen.push_back(surfaces[i]);
        }
        if (AreIndependent(std::move(gradients))) {
          if (size == box.size()) crossing = chosen;
          continue;
        }
        dependent.push_back(subset);
        if (dependent.size() > 8) return std::nullopt;
        if (std::optional<Contact> contact = Of(chosen, true)) return contact;
      }
    }
    return crossing.empty() ? std::nullopt : Of(crossing, false);
  }

 private:
  /// Those that matter in the box and read no other variables. It sets `left_`.
  std::vector<std::uint32_t> SurfacesIn(std::span<const Interval> box, std::uint32_t variables) {
    const Cell cell = Cell::Of(box);
    sieve_.SetBox(cell.sides);
    std::vector<std::uint32_t> surfaces;
    if (sieve_.Sift(cell, tree_.ClausesAround(box), Keep::kMembership, left_).is_outside()) {
      return surfaces;
    }
    for (const Token token : left_) {
      if (token.is_atom() &&
          (terrain_.SurfaceOf(terrain_.LiteralOf(token)).reads & ~variables) == 0) {
        surfaces.push_back(terrain_.LiteralOf(token).surface());
      }
    }
    std::ranges::sort(surfaces);
    surfaces.erase(std::unique(surfaces.begin(), surfaces.end()), surfaces.end());
    return surfaces;
  }

  Germ GermOf(const std::vector<std::uint32_t>& surfaces, std::uint32_t variables) const {
    std::vector<Expressions::Node> nodes;
    for (const std::uint32_t surface : surfaces)
      nodes.push_back(terrain_.surfaces()[surface].value);
    return {terrain_.expressions(), nodes, BitsOf(variables)};
  }

  /// Where the surfaces that read only `variables` vanish, and all others are as they please.
  bool MayHoldAtCentre(Tokens clause, std::uint32_t variables) const {
    if (clause[0].is_atom()) {
      const Literal literal = terrain_.LiteralOf(clause[0]);
      return !literal.is_strict() || (terrain_.SurfaceOf(literal).reads & ~variables) != 0;
    }
    const bool is_any = clause[0].is_any();
    return is_any != AllClauses(clause.subspan(1), [&](Tokens part) {
             return MayHoldAtCentre(part, variables) != is_any;
           });
  }

  std::optional<Contact> Of(const std::vector<std::uint32_t>& chosen, bool are_dependent) {
    std::uint32_t variables = 0;
    for (const std::uint32_t surface : chosen) variables |= terrain_.surfaces()[surface].reads;
    const Indices axes = BitsOf(variables);
    if (axes.empty()) return std::nullopt;
    std::vector<Float> x;
    for (const std::size_t i : axes) x.emplace_back(spot_[i].Middle());
    const Germ touching = GermOf(chosen, variables);
    for (const slong bits : {192, 1280}) {
      const std::optional<std::vector<Float>> zero =
          ApproachZero(touching, are_dependent && chosen.size() <= axes.size(), x, bits);
      if (!zero) return std::nullopt;
      x = *zero;
      // Other surfaces that come near but miss the point must stay out of the ball.
      for (const double widths : {16.0, 1.0, 0x1p-4, 0x1p-8}) {
        std::vector<Interval> cube(terrain_.variables(), Interval::Whole());
        for (std::size_t k = 0; k < axes.size(); ++k) {
          if (!(Abs(x[k] - spot_[axes[k]].Middle()) < 1000 * width_)) return std::nullopt;
          cube[axes[k]] = x[k].ToDouble() + Interval(-1.02, 1.02) * (widths * width_);
        }
        const std::vector<std::uint32_t> surfaces = SurfacesIn(cube, variables);
        if (surfaces.empty()) return std::nullopt;
        const Germ germ = GermOf(surfaces, variables);
        std::optional<ExactPoint> point = Recognize(germ, x, bits);
        if (!point) break;
        if (!IsCone(germ, *point, widths * width_)) continue;
        return Completed({std::move(*point), variables, terrain_.variables(), widths * width_},
                         cube);
      }
    }
    return std::nullopt;
  }

  /// @pre `left_` is what matters in `cube`.
  std::optional<Contact> Completed(Contact contact, const std::vector<Interval>& cube) const {
    const std::vector<Interval> needed = contact.Cube();
    for (std::size_t i = 0; i < cube.size(); ++i) {
      const Side& root = tree_.root.sides[i];
      if (Hull(cube[i], needed[i]) != cube[i] ||
          (contact.Binds(i) && terrain_.wraps(i) &&
           (cube[i].low <= root.low || cube[i].high >= root.high))) {
        return std::nullopt;
      }
    }
    contact.is_in_set = AllClauses(
        left_, [&](Tokens clause) { return MayHoldAtCentre(clause, contact.variables); });
    if (contact.is_in_set && contact.IsTube()) return std::nullopt;
    for (const Token token : left_) {
      if (token.is_atom()) contact.lines.push_back(terrain_.LineOf(token));
    }
    return contact;
  }

  const Tree& tree_;
  const Terrain& terrain_;
  Sieve& sieve_;
  std::vector<Interval> spot_;
  double width_ = 0;
  std::vector<Token> left_;
};

}  // namespace

std::optional<Contact> FindContact(const Tree& tree, Sieve& sieve, std::vector<Interval> spot,
                                   std::uint32_t bound) {
  const WorkingPrecision precision(64);
  return ContactSearch(tree, sieve).Near(std::move(spot), bound);
}

}  // namespace roadmap::cells
