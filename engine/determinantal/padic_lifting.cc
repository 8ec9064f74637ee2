#include "engine/determinantal/padic_lifting.h"

#include <map>
#include <utility>

#include "engine/determinantal/padic_ring.h"
#include "engine/polynomials/jacobian.h"
#include "engine/polynomials/monomial_tree.h"
#include "engine/runtime/error.h"

namespace roadmap::determinantal {
namespace {

/// For the values of the monomials, where the job has no limit of its own.
constexpr std::size_t kMostPadicBytes = 2'000'000'000;

using Elements = std::vector<IntegerPolynomial>;

IntegerPolynomial WithIntegerCoefficients(const ModularPolynomial& f) {
  return Computed<IntegerPolynomial>(fmpz_poly_set_nmod_poly_unsigned, f.get());
}

/// For each of n generic combinations of the equations, its n derivatives and then itself.
MonomialTree<Integer> NewtonSystem(const System& system, Random& random) {
  Polynomials primitive;
  for (const Polynomial& equation : system.equations) {
    if (!equation.IsZero()) primitive.push_back(equation.Primitive());
  }
  std::vector<std::map<Exponents, Integer>> entries;
  for (std::size_t i = 0; i < system.unknowns; ++i) {
    const Polynomials sum = {GenericCombination(primitive, random)};
    for (const Polynomial& entry : Joined(Jacobian(sum, system.unknowns).front(), sum)) {
      const Integer content = Integer::CopyOf(fmpq_numref(entry.Content().get()));
      std::map<Exponents, Integer>& terms = entries.emplace_back();
      for (const Term& term : entry.PrimitiveTerms(system.unknowns)) {
        terms.emplace(term.exponents, term.coefficient * content);
      }
    }
  }
  return MonomialTree(entries);
}

class GlobalNewton {
 public:
  GlobalNewton(MonomialTree<Integer> system, const PointBlock& start,
               const std::vector<std::int64_t>& form, Context& context)
      : system_(std::move(system)),
        start_(start),
        form_(form),
        context_(context),
        modulus_(start.prime()),
        q_(WithIntegerCoefficients(start.q)) {
    for (const ModularPolynomial& x : start.x) x_.push_back(WithIntegerCoefficients(x));
  }

  const Integer& modulus() const { return modulus_; }
  std::size_t BytesOfNextStep() const {
    return system_.products().size() * SizeOf(start_) * (modulus_.Bits() / 4);
  }

  /// Squares the modulus. @throws UnluckyDraw if a pivot vanishes at a point.
  void Step() {
    const PadicRing ring(q_, modulus_);
    const PadicRing finer(q_, modulus_ * modulus_);
    const Elements corrections = Solved(Linearized(ring, finer), ring);
    // The corrections move form·x off Y by modulus·shift; q and x are rewritten in the new value.
    IntegerPolynomial shift;
    if (q_.Degree() > 1) {
      fmpz_poly_set_coeff_si(shift.get(), 1, -1);
    } else {
      fmpz_poly_set_fmpz(shift.get(), q_.Coefficient(0).get());
    }
    for (std::size_t i = 0; i < x_.size(); ++i) {
      SubtractAbove(corrections[i], x_[i]);
      fmpz_poly_scalar_addmul_fmpz(shift.get(), x_[i].get(), Integer(form_[i]).get());
    }
    shift = ring.Truncate(AboveModulus(shift));
    const auto rewrite = [&](IntegerPolynomial& f) {
      SubtractAbove(ring.Multiply(shift, ring.Truncate(f.Derivative())), f);
      f = finer.Truncate(f);
    };
    context_.ParallelFor(x_.size(), [&](std::size_t i) { rewrite(x_[i]); });
    rewrite(q_);
    modulus_ = modulus_ * modulus_;
  }

  /// In the order of `Flattened`.
  std::vector<Integer> Coefficients() const {
    const PadicRing ring(q_, modulus_);
    Elements polynomials(x_.size() + 1, q_);
    context_.ParallelFor(x_.size(), [&](std::size_t i) {
      polynomials[i + 1] = ring.Multiply(x_[i], q_.Derivative());
    });
    std::vector<Integer> coefficients;
    for (const IntegerPolynomial& f : polynomials) {
      for (slong power = q_.Degree(); power-- > 0;) coefficients.push_back(f.Coefficient(power));
    }
    return coefficients;
  }

 private:
  /// @pre The modulus divides `a`.
  IntegerPolynomial AboveModulus(const IntegerPolynomial& a) const {
    return Computed<IntegerPolynomial>(fmpz_poly_scalar_fdiv_fmpz, a.get(), modulus_.get());
  }
  void SubtractAbove(const IntegerPolynomial& digits, IntegerPolynomial& target) const {
    fmpz_poly_scalar_submul_fmpz(target.get(), digits.get(), modulus_.get());
  }

  Elements Monomials(const PadicRing& ring) const {
    Matrix<std::size_t> children(system_.products().size());
    for (std::size_t i = 1; i < children.size(); ++i)
      children[system_.products()[i].parent].push_back(i);
    Elements values(children.size());
    fmpz_poly_one(values.front().get());
    for (Indices level = children.front(); !level.empty();) {
      context_.ParallelFor(level.size(), [&](std::size_t i) {
        const auto [parent, variable] = system_.products()[level[i]];
        values[level[i]] = ring.Multiply(values[parent], x_[variable]);
      });
      for (const std::size_t parent : std::exchange(level, {})) {
        level.insert(level.end(), children[parent].begin(), children[parent].end());
      }
    }
    return values;
  }

  /// The Jacobian matrix, beside the equations' values divided by the modulus.
  Matrix<IntegerPolynomial> Linearized(const PadicRing& ring, const PadicRing& finer) const {
    const std::size_t n = x_.size();
    const Elements monomials = Monomials(finer);
    Matrix<IntegerPolynomial> rows(n, Elements(n + 1));
    context_.ParallelFor(n * (n + 1), [&](std::size_t index) {
      IntegerPolynomial sum;
      const auto& [used, coefficients] = system_.forms()[index];
      for (std::size_t i = 0; i < used.size(); ++i)
        fmpz_poly_scalar_addmul_fmpz(sum.get(), monomials[used[i]].get(), coefficients[i].get());
      const std::size_t column = index % (n + 1);
      rows[index / (n + 1)][column] = ring.Truncate(column == n ? AboveModulus(sum) : sum);
    });
    return rows;
  }

  /// The pivots of one step are those of the last to half the precision, and so are their inverses.
  const IntegerPolynomial& InverseOfPivot(std::size_t index, const IntegerPolynomial& pivot,
                                          const PadicRing& ring) {
    if (index == pivot_inverses_.size()) {
      const auto inverse = ResidueRing(start_.q).Invert(Reduced(pivot, start_.prime()));
      if (!inverse) throw UnluckyDraw("random combinations of the equations are not generic");
      return pivot_inverses_.emplace_back(WithIntegerCoefficients(*inverse));
    }
    IntegerPolynomial& inverse = pivot_inverses_[index];
    const auto two = Computed<IntegerPolynomial>(fmpz_poly_set_ui, 2);
    inverse = ring.Multiply(inverse, two - ring.Multiply(pivot, inverse));
    return inverse;
  }

  /// Gauss and Jordan's elimination. The rows are generic, so no pivot needs to be chosen.
  Elements Solved(Matrix<IntegerPolynomial> rows, const PadicRing& ring) {
    const std::size_t n = rows.size();
    for (std::size_t step = 0; step < n; ++step) {
      const IntegerPolynomial& inverse = InverseOfPivot(step, rows[step][step], ring);
      context_.ParallelFor(n - step, [&](std::size_t offset) {
        const std::size_t j = step + 1 + offset;
        rows[step][j] = ring.Multiply(rows[step][j], inverse);
        for (std::size_t i = 0; i < n; ++i) {
          if (i == step) continue;
          rows[i][j] = ring.Truncate(rows[i][j] - ring.Multiply(rows[i][step], rows[step][j]));
        }
      });
    }
    Elements solution;
    for (Elements& row : rows) solution.push_back(std::move(row.back()));
    return solution;
  }

  MonomialTree<Integer> system_;
  const PointBlock& start_;
  const std::vector<std::int64_t>& form_;
  Context& context_;
  Integer modulus_;
  IntegerPolynomial q_;
  Elements x_;
  Elements pivot_inverses_;
};

}  // namespace

std::optional<ScaledIntegers> LiftSimplePoints(const System& system, const PointBlock& points,
                                               const std::vector<std::int64_t>& form,
                                               const ModularImage& witness, Random random,
                                               Context& context) {
  const std::size_t limit = context.limits().memory_bytes;
  GlobalNewton newton(NewtonSystem(system, random), points, form, context);
  try {
    while (newton.BytesOfNextStep() <= (limit > 0 ? limit / 2 : kMostPadicBytes)) {
      newton.Step();
      context.Report("lifting to the rationals", newton.modulus().Bits());
      std::optional<ScaledIntegers> lifted =
          RationalsFrom(newton.Coefficients(), newton.modulus(), context);
      if (lifted && Agrees(*lifted, witness)) return lifted;
    }
  } catch (const UnluckyDraw&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace roadmap::determinantal
