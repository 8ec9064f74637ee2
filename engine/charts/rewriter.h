// Restates atoms by literals of smooth surfaces, where an exact rule does it. Each rule holds
// wherever the formula is defined.
//
//     a·b = 0              a = 0 or b = 0             (and likewise a·b ≠ 0, and powers)
//     p/q + r = 0          p + r·q = 0
//     sqrt(a) + r = 0      a = r² and r ≤ 0
//     max(a, b) + r = 0    (a + r = 0 and b + r ≤ 0) or (b + r = 0 and a + r ≤ 0)
//     max(a, b) + r > 0    a + r > 0 or b + r > 0     (and likewise min and abs)
//
// A saved scene numbers its pieces and walls by this result, so new rules need a new keyword there.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "engine/charts/literals.h"
#include "engine/formula/affine_form.h"

namespace roadmap::charts {

struct Surface {
  Expressions::Node value;
  Index family;     ///< Surfaces of one family differ by constants.
  Rational offset;  ///< That constant.
  /// If this one is zero, `sign` times the surface `radicand` is not negative.
  Index radicand = kNone;
  int radicand_sign = 0;
};

class Rewriter {
 public:
  using Node = Expressions::Node;

  explicit Rewriter(Expressions stated) : expressions(std::move(stated)) {}

  /// `is_required` if the atom holds on the whole set.
  Clause Restate(const Atom& atom, bool is_required);

  Expressions expressions;
  std::vector<Surface> surfaces;
  Literals literals;
  std::vector<Index> walls;  ///< Their surfaces.

 private:
  using Terms = std::vector<std::pair<Node, Rational>>;

  Clause Compare(Node value, Relation relation);
  /// These apply a rule if there is one.
  std::optional<Clause> ByFactors(const AffineForm& form, Relation relation);
  std::optional<Clause> ByKink(const AffineForm& form, Relation relation);
  std::optional<Clause> ByRoot(const AffineForm& form);
  std::optional<Clause> ByQuotients(const AffineForm& form);

  Clause Plain(AffineForm form, Relation relation);
  /// And the sign of the factor by which the form is a multiple of it. @pre It has a term.
  std::pair<Index, int> SurfaceOf(AffineForm form);
  Node NodeOf(const AffineForm& form);
  /// The form with `other` in place of its term `at`.
  Node Replaced(AffineForm form, std::size_t at, Node other);
  Node Negated(Node node) { return NodeOf({0, {{node, -1}}}); }
  bool Varies(Node node);

  std::map<Terms, Index> families_;
  std::map<std::pair<Index, Rational>, Index> known_;
  std::vector<bool> varies_;
  // Of the atom at hand.
  std::size_t line_ = 0;
  bool is_equation_ = false;
  bool is_required_ = false;
  int rules_left_ = 0;
};

}  // namespace roadmap::charts
