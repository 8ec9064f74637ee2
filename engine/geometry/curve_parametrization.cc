#include "engine/geometry/curve_parametrization.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/polynomials/fingerprint.h"
#include "engine/runtime/error.h"
#include "engine/solve/finite_solver.h"
#include "engine/solve/guard.h"

namespace roadmap {
namespace {

using Verdict = TracedSystem::Verdict;

/// The curve cut by u·x = U at a generic U. The last coefficient of the system is -U.
TracedSystem Slice(const System& curve, const std::vector<std::int64_t>& u,
                   const std::vector<std::int64_t>& t, Random& random,
                   const SolverSetting& setting) {
  return {curve.With({Polynomial::Linear(u) - random.Generic()}), t, setting};
}

/// A form whose first coefficient is 1, so that making an equation primitive leaves it as it is.
std::vector<std::int64_t> DrawSlicingForm(std::size_t variables, int attempt, Random& random) {
  std::vector<std::int64_t> form = DrawForm(variables, attempt, random);
  std::ranges::reverse(form);
  form.front() = 1;
  return form;
}

/// Newton's divided differences at consecutive integers, on whole rows at once. Row j goes in as
/// the values at first + j and comes out as the coefficients of U^j.
void Interpolate(std::vector<Residues>& rows, Residue first, const PrimeField& field,
                 const Context& context) {
  const std::size_t length = rows.front().size();
  for (std::size_t order = 1; order < rows.size(); ++order) {
    context.Checkpoint();
    for (std::size_t j = rows.size() - 1; j >= order; --j) {
      field.AddMultiple(rows[j].data(), length, rows[j - 1].data(), field.Negate(1));
    }
  }
  Residue factorial = 1;
  for (std::size_t j = 1; j < rows.size(); ++j) {
    factorial = field.Multiply(factorial, static_cast<Residue>(j));
    field.AddMultiple(rows[j].data(), length, rows[j].data(),
                      field.Add(field.Invert(factorial), field.Negate(1)));
  }
  for (std::size_t node = rows.size() - 1; node-- > 0;) {
    context.Checkpoint();
    const Residue minus_node = field.Negate(field.Add(first, static_cast<Residue>(node)));
    for (std::size_t j = node; j + 1 < rows.size(); ++j) {
      field.AddMultiple(rows[j].data(), length, rows[j + 1].data(), minus_node);
    }
  }
}

/// Calls visit(polynomial, t_power, u_power) for each monomial that can occur, but for the leading
/// one of q. Polynomial 0 is q, and the v_i follow.
template <class Visit>
void ForEachMonomial(std::size_t polynomials, std::size_t degree, Visit visit) {
  for (std::size_t polynomial = 0; polynomial < polynomials; ++polynomial) {
    for (std::size_t t_power = degree; t_power-- > 0;) {
      for (std::size_t u_power = degree - t_power + 1; u_power-- > 0;)
        visit(polynomial, t_power, u_power);
    }
  }
}

std::optional<std::vector<Residue>> CurveImage(const TracedSystem& slice, std::size_t unknowns,
                                               std::uint32_t prime, Random random,
                                               const Context& context) {
  const PrimeField field(prime);
  const std::size_t degree = slice.degree();
  if (prime <= degree) return std::nullopt;
  const auto first = static_cast<Residue>(random.Below(prime));
  std::vector<Residues> rows;
  for (Residue j = 0; j <= degree; ++j) {
    const auto values = slice.Image(prime, field.Negate(field.Add(first, j)));
    if (!values) return std::nullopt;
    rows.emplace_back(values->begin(), values->end()).resize(Padded(values->size()));
  }
  Interpolate(rows, first, field, context);
  std::vector<Residue> image;
  ForEachMonomial(
      unknowns + 1, degree, [&](std::size_t polynomial, std::size_t t_power, std::size_t u_power) {
        image.push_back(std::exchange(rows[u_power][(polynomial + 1) * degree - 1 - t_power], 0));
      });
  for (const Residues& row : rows) {
    Ensure(std::ranges::count(row, 0U) == std::ssize(row),
           "a parametrization has the curve's degree");
  }
  return image;
}

void LiftCurve(TracedSystem& slice, CurveParametrization& curve, const Random& random,
               Context& context) {
  const ImageFunction image = [&](std::uint32_t prime) {
    return CurveImage(slice, curve.v.size(), prime, random.Fork(prime), context);
  };
  ModularImage witness;
  for (int attempt = 0; witness.values.empty(); ++attempt) {
    Ensure(attempt < kMaxFormAttempts, "most primes follow a confirmed trace");
    witness.prime = slice.primes().NextWitness();
    witness.values = image(witness.prime).value_or(std::vector<Residue>());
  }
  ScaledIntegers lifted = LiftToRationals(image, witness, slice.primes(), context);
  curve.q = {{lifted.denominator, curve.degree, 0}};
  auto coefficient = lifted.numerators.begin();
  ForEachMonomial(curve.v.size() + 1, curve.degree,
                  [&](std::size_t polynomial, std::size_t t_power, std::size_t u_power) {
                    Bivariate& target = polynomial == 0 ? curve.q : curve.v[polynomial - 1];
                    if (coefficient->Sign() != 0)
                      target.push_back({std::move(*coefficient), t_power, u_power});
                    ++coefficient;
                  });
}

}  // namespace

CurveParametrization ParametrizeCurve(const System& curve, const SolverSetting& setting) {
  if (curve.guard) return ParametrizeCurve(WithCheckedGuard(curve, setting, 1), setting);
  Random random = Fingerprint(setting.random, curve.equations).KeyedSeed();
  const std::size_t unknowns = curve.unknowns;
  const std::vector<std::int64_t> generic_u = GenericForm(unknowns, random);
  const std::vector<std::int64_t> generic_t = GenericForm(unknowns, random);
  const TracedSystem generic = Slice(curve, generic_u, generic_t, random, setting);
  Ensure(generic.verdict() == Verdict::kSolved || generic.verdict() == Verdict::kEmpty,
         "a generic plane cuts a curve in finitely many points");
  CurveParametrization result{
      {{1, 0, 0}}, std::vector<Bivariate>(unknowns), {}, {}, generic.degree()};
  for (int attempt = 0;; ++attempt) {
    Ensure(attempt < kMaxFormAttempts, "random linear forms put a curve in general position");
    result.u = DrawSlicingForm(unknowns, attempt, random);
    result.t = DrawForm(unknowns, attempt, random);
    if (result.degree == 0) return result;
    TracedSystem slice = Slice(curve, result.u, result.t, random, setting);
    if (slice.verdict() != Verdict::kSolved || slice.degree() != result.degree) continue;
    LiftCurve(slice, result, random, setting.context);
    return result;
  }
}

std::string ToText(const Bivariate& polynomial) {
  std::string text;
  for (const BivariateTerm& term : polynomial) {
    const bool is_negative = term.coefficient.Sign() < 0;
    if (!text.empty())
      text += is_negative ? " - " : " + ";
    else if (is_negative)
      text += '-';
    std::string factors = term.coefficient.ToString().substr(is_negative ? 1 : 0);
    for (const auto& [name, power] :
         {std::pair("*T", term.t_power), std::pair("*U", term.u_power)}) {
      if (power > 0) factors += name;
      if (power > 1) factors += "^" + std::to_string(power);
    }
    text.append(factors, factors.starts_with("1*") ? 2 : 0);
  }
  return text.empty() ? "0" : text;
}

std::string ToText(const IntegerPolynomial& polynomial) {
  Bivariate terms;
  for (slong power = polynomial.Degree(); power >= 0; --power) {
    Integer coefficient = polynomial.Coefficient(power);
    if (coefficient.Sign() != 0)
      terms.push_back({std::move(coefficient), static_cast<std::size_t>(power), 0});
  }
  return ToText(terms);
}

}  // namespace roadmap
