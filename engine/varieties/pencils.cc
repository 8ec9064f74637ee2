#include "engine/varieties/pencils.h"

#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>

#include <algorithm>
#include <array>
#include <utility>

#include "engine/arithmetic/residue_ring.h"
#include "engine/runtime/error.h"
#include "engine/solve/finite_solver.h"

namespace roadmap {
namespace {

/// A polynomial in s and T: the coefficient of each power of T.
using InTwoVariables = std::vector<ModularPolynomial>;

ModularPolynomial AtPlace(const InTwoVariables& f, std::size_t s, std::uint32_t prime) {
  std::vector<Residue> values;
  for (const ModularPolynomial& coefficient : f)
    values.push_back(static_cast<Residue>(nmod_poly_evaluate_nmod(coefficient.get(), s)));
  return ModularPolynomial(prime, values);
}

std::vector<InTwoVariables> FactorsInTwoVariables(const InTwoVariables& f, std::uint32_t prime) {
  nmod_mpoly_ctx_struct ring;
  nmod_mpoly_struct whole;
  nmod_mpoly_factor_struct found;
  nmod_mpoly_ctx_init(&ring, 2, ORD_LEX, prime);
  nmod_mpoly_init(&whole, &ring);
  nmod_mpoly_factor_init(&found, &ring);
  for (ulong t = f.size(); t-- > 0;) {
    for (slong s = f[t].Degree(); s >= 0; --s) {
      const std::array exponents = {t, static_cast<ulong>(s)};
      if (f[t].Coefficient(s) != 0)
        nmod_mpoly_push_term_ui_ui(&whole, f[t].Coefficient(s), exponents.data(), &ring);
    }
  }
  const bool has_succeeded = nmod_mpoly_factor(&found, &whole, &ring) != 0;
  std::vector<InTwoVariables> factors(has_succeeded ? found.num : 0,
                                      InTwoVariables(f.size(), ModularPolynomial(prime)));
  for (std::size_t k = 0; k < factors.size(); ++k) {
    for (slong i = 0; i < found.poly[k].length; ++i) {
      std::array<ulong, 2> exponents{};
      nmod_mpoly_get_term_exp_ui(exponents.data(), found.poly + k, i, &ring);
      nmod_poly_set_coeff_ui(factors[k][exponents[0]].get(), static_cast<slong>(exponents[1]),
                             found.poly[k].coeffs[i]);
    }
  }
  nmod_mpoly_factor_clear(&found, &ring);
  nmod_mpoly_clear(&whole, &ring);
  nmod_mpoly_ctx_clear(&ring);
  Ensure(has_succeeded, "FLINT factors a polynomial");
  return factors;
}

/// The slice over Q: forms[j]·x = values[j].
struct BaseSlice {
  System system;
  Matrix<std::int64_t> forms = {};
  std::vector<std::int64_t> values = {};
  Parametrization points = {};
  std::vector<IntegerPolynomial> factors = {};
};

/// The pencils through the base slice at one prime, which all parts share.
class Pencils {
 public:
  Pencils(std::shared_ptr<const BaseSlice> base, std::uint32_t prime, Random random,
          const Context& context)
      : base_(std::move(base)),
        prime_(prime),
        random_(random),
        slicer_(ResidueSystem::Of(base_->system, prime), base_->forms, base_->points.form,
                random.Fork(0), context) {}

  ModularUnion PointsOf(std::size_t part, std::size_t pencil) {
    while (pencils_.size() <= pencil) pencils_.push_back(Draw());
    return pencils_[pencil][part];
  }

 private:
  /// At s = 1, ..., degree, in a random direction.
  std::vector<ModularPoints> SlicesAlongALine() {
    const PrimeField& field = slicer_.field();
    std::vector<Residue> values;
    std::vector<Residue> direction;
    for (const std::int64_t value : base_->values) {
      values.push_back(ResidueOf(value, prime_));
      direction.push_back(static_cast<Residue>(random_.Below(prime_)));
    }
    std::vector<ModularPoints> slices;
    while (std::ssize(slices) < base_->points.q.Degree()) {
      for (std::size_t j = 0; j < values.size(); ++j)
        values[j] = field.Add(values[j], direction[j]);
      std::optional<SlicePoints> slice = slicer_.At(values);
      if (!slice || slice->points.q.Degree() != base_->points.q.Degree())
        throw UnluckyDraw("a slice has lost a point");
      slices.push_back(std::move(slice->points));
    }
    return slices;
  }

  std::size_t OwnerOf(const InTwoVariables& factor) const {
    const ModularPolynomial at_base = AtPlace(factor, 0, prime_);
    for (std::size_t part = 0; part < base_->factors.size() && at_base.Degree() > 0; ++part) {
      if (Reduced(base_->factors[part], prime_).Apply(nmod_poly_rem, at_base.get()).Degree() < 0)
        return part;
    }
    throw UnluckyDraw("a slice has more factors than the variety has parts");
  }

  /// For each part.
  std::vector<ModularUnion> Draw() {
    const ModularPolynomial q = Reduced(base_->points.q, prime_);
    if (q.Degree() != base_->points.q.Degree()) throw UnluckyDraw("a prime is bad for a slice");
    const ModularPolynomial monic = q.Apply(nmod_poly_make_monic);
    const std::vector<ModularPoints> slices = SlicesAlongALine();
    // The base slice has the full degree, so Q has no higher total degree.
    InTwoVariables swept;
    for (slong power = 0; power <= q.Degree(); ++power) {
      Residues values(Padded(slices.size() + 1));
      values[0] = monic.Coefficient(power);
      for (std::size_t s = 0; s < slices.size(); ++s)
        values[s + 1] = slices[s].q.Coefficient(power);
      swept.push_back(Interpolated(values.data(), slices.size() + 1, slicer_.field()));
    }
    std::vector<ModularUnion> parts(base_->factors.size());
    for (const InTwoVariables& factor : FactorsInTwoVariables(swept, prime_)) {
      const std::size_t part = OwnerOf(factor);
      // No equation of a part is needed past its degree, and one slice more proves it on the curve.
      for (slong s = 0; s <= base_->factors[part].Degree(); ++s)
        parts[part].push_back(slices[s].WhereZero(AtPlace(factor, s + 1, prime_)));
    }
    return parts;
  }

  std::shared_ptr<const BaseSlice> base_;
  std::uint32_t prime_;
  Random random_;
  Slicer slicer_;
  Matrix<ModularUnion> pencils_;
};

/// The sources of one prime must serve one thread at a time.
class PencilsByPrime {
 public:
  PencilsByPrime(BaseSlice base, Random random, const Context& context)
      : base_(std::make_shared<const BaseSlice>(std::move(base))),
        random_(random),
        context_(context) {}

  PointSource SourceOf(std::size_t part, std::uint32_t prime) {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<Pencils>& entry = pencils_[prime];
    if (!entry) entry = std::make_shared<Pencils>(base_, prime, random_.Fork(prime), context_);
    return [own = entry, part, drawn = std::size_t{0}]() mutable {
      return own->PointsOf(part, drawn++);
    };
  }

 private:
  std::shared_ptr<const BaseSlice> base_;
  Random random_;
  const Context& context_;
  std::mutex mutex_;
  std::map<std::uint32_t, std::shared_ptr<Pencils>> pencils_;
};

}  // namespace

SlicedParts IrreducibleParts(const System& system, std::size_t dimension, int draw,
                             const SolverSetting& setting) {
  const std::optional<SlicePoints> generic = RandomSlice(system, dimension, setting);
  if (!generic) throw UnluckyDraw("a random slice is not finite");
  const std::size_t degree = generic->size();
  if (degree == 1) return {{{1, SlicesOf(system, dimension, setting)}}, generic->all_simple};

  Random random = setting.random.Fork(draw);
  BaseSlice base{system};
  Polynomials hyperplanes;
  while (hyperplanes.size() < dimension) {
    std::vector<std::int64_t>& form = base.forms.emplace_back(system.unknowns);
    for (std::int64_t& entry : form) entry = random.NonZero(std::int64_t{32} << (2 * draw));
    base.values.push_back(random.NonZero(std::int64_t{1024} << (2 * draw)));
    hyperplanes.push_back(Polynomial::Linear(form) - base.values.back());
  }
  std::optional<Solutions> slice = Parametrize(system.With(hyperplanes), setting, {});
  if (!slice || std::cmp_not_equal(slice->parametrization.q.Degree(), degree))
    throw UnluckyDraw("a slice has lost a point");
  base.points = std::move(slice->parametrization);
  base.factors = base.points.q.IrreducibleFactors();
  if (base.factors.size() == 1)
    return {{{degree, SlicesOf(system, dimension, setting)}}, generic->all_simple};

  SlicedParts found{{}, generic->all_simple};
  for (const IntegerPolynomial& factor : base.factors)
    found.parts.push_back({static_cast<std::size_t>(factor.Degree()), {}});
  const auto pencils = std::make_shared<PencilsByPrime>(
      std::move(base), DrawsFor(Joined(system.equations, hyperplanes), setting), setting.context);
  for (std::size_t part = 0; part < found.parts.size(); ++part)
    found.parts[part].points = [=](std::uint32_t prime) { return pencils->SourceOf(part, prime); };
  return found;
}

}  // namespace roadmap
