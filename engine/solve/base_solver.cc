#include "engine/solve/base_solver.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/homotopy/scaling.h"
#include "engine/polynomials/fingerprint.h"
#include "engine/polynomials/jacobian.h"
#include "engine/solve/certified_point.h"
#include "engine/solve/finite_solver.h"
#include "engine/solve/guard.h"

namespace roadmap {
namespace {

constexpr double kMaxPathsOverBase = 1 << 16;
constexpr slong kMaxProofBits = 512;

Conversion SolveAt(const AlgebraicBase::Shadow& shadow, const System& rest, Random& random,
                   const Context& context) {
  const IntegerSystem system(rest.With(shadow.equations), GenericForm(rest.unknowns, random));
  const PrimeField field(shadow.prime);
  GroebnerBasis basis(system.shape(), system.Reduce(shadow.prime), field,
                      GroebnerBasis::Tracing::kOff, context);
  return Convert(basis, rest.unknowns, field, random, context);
}

/// The distinct solutions of `rest` over a shadow, if they are finitely many. Nothing also if its
/// guard hides one: the exact route then draws another.
std::optional<std::size_t> CountOver(const AlgebraicBase::Shadow& shadow, const System& rest,
                                     const SolverSetting& setting) {
  Random random = Fingerprint(setting.random, rest.equations, shadow.equations).Draws();
  if (rest.guard && rest.guard->polynomials.size() > 1) {
    const System hidden = HiddenByGuard(rest, GenericCombination(rest.guard->polynomials, random));
    if (SolveAt(shadow, hidden, random, setting.context).dimension >= 0) return std::nullopt;
  }
  const Conversion found = SolveAt(shadow, rest, random, setting.context);
  if (found.dimension < 0) return 0;
  return found.change ? std::optional(found.change->degree()) : std::nullopt;
}

std::optional<std::size_t> CountOver(const AlgebraicBase& base, const System& rest,
                                     const SolverSetting& setting) {
  const std::optional<std::size_t> count = CountOver(base.shadows()[0], rest, setting);
  return count == CountOver(base.shadows()[1], rest, setting) ? count : std::nullopt;
}

/// The base's equations in a variable s that is within 1 of zero at this root, and at no other
/// complex one. There they are nearly linear, so doubles can prove what they could not in T.
Polynomials EquationsAround(const AlgebraicBase& base, std::size_t root, std::size_t variable) {
  const PointPtr values = base.CutsAt(root).values;
  for (slong bits = 2 * kInitialBits;; bits = Doubled(bits)) {
    const Ball& t = values->Enclosure(bits).back();
    const Rational scale = Shifted(1.0, t.Middle().Exponent() - bits / 2).ToRational();
    const Rational offset = t.Middle().ToRational();
    Polynomials equations = base.Equations(variable, offset, scale);
    // By Rouché's theorem there is one root in the unit disc if the linear term outweighs the rest.
    Rational excess = 0;
    for (const Term& term : equations.front().PrimitiveTerms(variable + 1)) {
      excess = excess + Abs(Rational(term.coefficient)) * (term.exponents[variable] == 1 ? 1 : -1);
    }
    if (excess > 0 && t.Radius().ToRational() < scale) return equations;
  }
}

bool MayCoincide(const CertifiedRoots& roots, const IsolatedRoot& root, const AlgebraicPoint& point,
                 std::size_t count) {
  const Box& box = point.Enclosure(2 * root.bits);
  for (std::size_t i = 0; i < count; ++i) {
    const ComplexBall z = root.Enclosure(i);
    if (!z.Imaginary().MayBeZero() ||
        !Overlap(Computed<Ball>(arb_mul_2exp_si, z.Real().get(), roots.shifts[i]), box[i]))
      return false;
  }
  return true;
}

class FiberSearch {
 public:
  FiberSearch(const System& system, const AlgebraicBase& base, std::size_t root,
              const std::vector<AlgebraicPointPtr>& known, const SolverSetting& setting)
      : base_(base),
        root_(root),
        known_(known),
        setting_(setting),
        rounded_(base.CutsAt(root).Rounded(kRoundedCutBits)),
        square_(system.CoverOrEquations()),
        rest_{WithoutCuts(system.equations),
              system.unknowns,
              {},
              system.guard,
              system.guard_variable} {}

  std::optional<RealSolutions> Run() {
    if (!square_.IsSquare()) return std::nullopt;
    const std::optional<std::size_t> count = CountOver(base_, rest_, setting_);
    if (!count || *count < known_.size()) return std::nullopt;
    rest_.guard = nullptr;  // It hides no solution here, and so none on a hyperplane.
    RealSolutions solutions{*count, {}, known_.empty()};
    if (*count == known_.size()) return solutions;
    if (!Find(*count - known_.size())) return std::nullopt;
    return AddRealPoints(solutions.real) ? std::optional(std::move(solutions)) : std::nullopt;
  }

 private:
  Polynomials WithoutCuts(Polynomials equations) const {
    std::erase_if(equations,
                  [&](const Polynomial& f) { return std::ranges::count(rounded_, f) > 0; });
    return equations;
  }

  bool Find(std::size_t wanted) {
    const std::size_t size = square_.equations.size();
    RootSearch search(TermsOf(square_.equations, size), square_.unknowns, nullptr, setting_);
    const StartSystem start = CheapestStart(search.balanced(), setting_.context);
    if (start.paths > kMaxPathsOverBase) return false;
    std::vector<slong> shifts = search.found()->shifts;
    shifts.push_back(0);
    const TermLists exact = TermsOf(
        Joined(WithoutCuts(square_.equations), EquationsAround(base_, root_, size)), size + 1);
    proved_ = std::make_shared<CertifiedRoots>(
        shifts, KrawczykTest(MonomialProgram(Shifted(exact, shifts), size + 1)),
        RootSet(square_.unknowns));
    std::size_t tried = 0;
    const auto is_complete = [&] {
      for (; tried < search.size(); ++tried) Prove(search.found()->set.roots()[tried].centre);
      return proved_->set.size() >= wanted;
    };
    for (const Effort effort : {Effort::kQuick, Effort::kCareful, Effort::kPrecise}) {
      search.FollowStart(start, effort);
      if (is_complete()) break;
      search.Complete(search.size() + wanted - proved_->set.size(), effort);
      if (is_complete()) break;
    }
    return proved_->set.size() == wanted;
  }

  void Prove(ComplexPoint guess) {
    setting_.context.Checkpoint();
    guess.emplace_back();
    const std::optional<IsolatedRoot> root =
        proved_->test.Isolate(guess, square_.unknowns, kMaxProofBits);
    if (!root || !(root->Enclosure(guess.size() - 1).AbsUpper() < 1.0)) return;
    const auto may_be = [&](const AlgebraicPointPtr& point) {
      return MayCoincide(*proved_, *root, *point, square_.unknowns);
    };
    if (std::ranges::none_of(known_, may_be)) proved_->set.Insert(*root);
  }

  /// A coordinate is zero wherever it may be if a count of the solutions on that hyperplane says
  /// so.
  bool AddRealPoints(std::vector<AlgebraicPointPtr>& points) const {
    const std::vector<IsolatedRoot>& roots = proved_->set.roots();
    Matrix<bool> zeros;
    for (const IsolatedRoot& root : roots)
      zeros.push_back(MayBeZero(*proved_, root, square_.unknowns));
    for (std::size_t i = 0; i < square_.unknowns; ++i) {
      const std::size_t doubtful =
          std::ranges::count_if(zeros, [&](const std::vector<bool>& zero) { return zero[i]; });
      if (doubtful == 0) continue;
      const std::size_t certain =
          std::ranges::count_if(known_, [&](const AlgebraicPointPtr& point) {
            return point->Enclosure(kInitialBits)[i].Sign() == 0;
          });
      if (CountOver(base_, rest_.With({Polynomial::Variable(i)}), setting_) != doubtful + certain)
        return false;
    }
    for (std::size_t k = 0; k < roots.size(); ++k) {
      if (roots[k].is_real)
        points.push_back(
            std::make_shared<CertifiedPoint>(proved_, k, zeros[k], base_.values().q.Bits()));
    }
    return true;
  }

  const AlgebraicBase& base_;
  std::size_t root_;
  const std::vector<AlgebraicPointPtr>& known_;
  const SolverSetting& setting_;
  Polynomials rounded_;
  System square_;
  System rest_;  ///< The equations without the cuts.
  std::shared_ptr<CertifiedRoots> proved_;
};

}  // namespace

std::optional<RealSolutions> SolveOverBase(const System& system, const AlgebraicBase& base,
                                           std::size_t root,
                                           const std::vector<AlgebraicPointPtr>& known,
                                           const SolverSetting& setting) {
  return FiberSearch(system, base, root, known, setting).Run();
}

}  // namespace roadmap
