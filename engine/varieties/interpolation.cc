#include "engine/varieties/interpolation.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/arithmetic/residue_ring.h"
#include "engine/groebner/echelon_form.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

constexpr std::size_t kMostMonomials = 6000;

bool DividesMonomial(const Exponents& divisor, const Exponents& multiple) {
  return std::ranges::equal(divisor, multiple, std::less_equal());
}

}  // namespace

PointSource SlicesOf(const ResidueSystem& system, std::size_t dimension, Random random,
                     const Context& context) {
  return [slicer = std::make_shared<Slicer>(Slicer::Generic(system, dimension, random, context))] {
    std::optional<SlicePoints> slice = slicer->AtRandom();
    if (!slice) throw UnluckyDraw("a random slice is not finite");
    return ModularUnion{std::move(slice->points)};
  };
}

PointSources SlicesOf(System system, std::size_t dimension, const SolverSetting& setting) {
  const Random random = DrawsFor(system.equations, setting);
  return [=, own = std::move(system), &context = setting.context](std::uint32_t prime) {
    return SlicesOf(ResidueSystem::Of(own, prime), dimension, random.Fork(prime), context);
  };
}

PointSources ConjugatesOf(const ParametrizedPoint& point) {
  return [&point](std::uint32_t prime) {
    return [points = ModularPoints::Of(point.set(), point.Minimal(), prime)] {
      if (!points) throw UnluckyDraw("a prime is bad for a point");
      return ModularUnion{*points};
    };
  };
}

PointSources AllOf(std::vector<PointSources> parts) {
  return [all = std::move(parts)](std::uint32_t prime) {
    std::vector<PointSource> sources;
    for (const PointSources& part : all) sources.push_back(part(prime));
    return [sources] {
      ModularUnion points;
      for (const PointSource& source : sources)
        std::ranges::move(source(), std::back_inserter(points));
      return points;
    };
  };
}

ModularInterpolation::ModularInterpolation(std::size_t variables, std::uint32_t prime,
                                           PointSource source, const Context& context)
    : field_(prime),
      source_(std::move(source)),
      context_(context),
      standard_{{Exponents(variables)}},
      elements_(1) {}

std::vector<ModularInterpolation::Column> ModularInterpolation::Candidates() const {
  // Within a degree, the monomial with the larger exponent in the last variable is the smaller.
  const auto less = [](const Exponents& a, const Exponents& b) {
    return std::lexicographical_compare(b.rbegin(), b.rend(), a.rbegin(), a.rend());
  };
  std::map<Exponents, Column, decltype(less)> found;
  for (std::size_t parent = first_of_top_degree_; parent < standard_.size(); ++parent) {
    for (std::size_t i = 0; i < standard_[parent].exponents.size(); ++i) {
      Exponents product = standard_[parent].exponents;
      ++product[i];
      found.try_emplace(product, Column{product, parent, i});
    }
  }
  std::vector<Column> columns;
  for (auto& entry : found) {
    const auto divides = [&](const Element& element) {
      return DividesMonomial(element.leading, entry.first);
    };
    if (std::ranges::none_of(elements_,
                             [&](const auto& list) { return std::ranges::any_of(list, divides); }))
      columns.push_back(std::move(entry.second));
  }
  return columns;
}

void ModularInterpolation::RaiseDegree() {
  std::vector<Column> columns = standard_;
  std::ranges::move(Candidates(), std::back_inserter(columns));
  if (columns.size() > kMostMonomials) {
    throw Error(ErrorKind::kLimit, "TOO_MANY_MONOMIALS",
                "the equations of a part of the set need more than " +
                    std::to_string(kMostMonomials) +
                    " monomials; lower the degree or the number of variables");
  }
  EchelonForm echelon(columns.size(), field_);
  const auto add = [&](const ModularPoints& points) {
    if (points.q.Degree() == 0) return;
    context_.Checkpoint();
    const ResidueRing ring(points.q);
    std::vector<ModularPolynomial> values = {ModularPolynomial(field_.prime(), Residues{1})};
    for (const Column& column : std::span(columns).subspan(1))
      values.push_back(ring.Multiply(values[column.parent], points.x[column.variable]));
    Residues row(Padded(columns.size()));
    for (slong power = 0; power < points.q.Degree(); ++power) {
      for (std::size_t j = 0; j < values.size(); ++j) row[j] = values[j].Coefficient(power);
      echelon.Add(row.data(), 1);
    }
  };
  // What vanishes on one more random draw vanishes everywhere.
  for (std::size_t draw = 0, before = columns.size(); echelon.rank() != before; ++draw) {
    if (draw == drawn_.size()) drawn_.push_back(source_());
    before = echelon.rank();
    for (const ModularPoints& points : drawn_[draw]) add(points);
    if (echelon.rank() == columns.size()) break;
  }
  echelon.BackSubstitute(context_);

  std::map<std::size_t, std::size_t> row_of_pivot;
  for (std::size_t i = 0; i < echelon.rank(); ++i) row_of_pivot[echelon.Pivot(i)] = i;
  first_of_top_degree_ = standard_.size();
  std::vector<Element>& found = elements_.emplace_back();
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const bool is_pivot = row_of_pivot.contains(j);
    if (j < first_of_top_degree_ && !is_pivot) throw UnluckyDraw("a variety has lost its points");
    if (j >= first_of_top_degree_ && is_pivot) standard_.push_back(columns[j]);
    if (is_pivot) continue;
    Element& element = found.emplace_back(Element{columns[j].exponents, {}});
    for (const auto& [pivot, row] : row_of_pivot) {
      if (pivot < j) element.tail.push_back(field_.Negate(echelon.Row(row)[j]));
    }
  }
}

const std::vector<ModularInterpolation::Element>& ModularInterpolation::ElementsOfDegree(
    std::size_t degree) {
  while (elements_.size() <= degree) RaiseDegree();
  return elements_[degree];
}

std::vector<ModularTerms> ModularInterpolation::OfDegree(std::size_t degree) {
  std::vector<ModularTerms> polynomials;
  for (const Element& element : ElementsOfDegree(degree)) {
    ModularTerms& terms = polynomials.emplace_back(ModularTerms{{element.leading, 1}});
    for (std::size_t j = 0; j < element.tail.size(); ++j) {
      if (element.tail[j] != 0) terms[Standard(j)] = element.tail[j];
    }
  }
  return polynomials;
}

Interpolation::Interpolation(std::size_t variables, PointSources sources, Random random,
                             Context& context)
    : variables_(variables), sources_(std::move(sources)), random_(random), context_(context) {}

ModularInterpolation& Interpolation::At(std::uint32_t prime) {
  const std::lock_guard lock(mutex_);
  std::unique_ptr<ModularInterpolation>& image = images_[prime];
  if (!image)
    image = std::make_unique<ModularInterpolation>(variables_, prime, sources_(prime), context_);
  return *image;
}

Polynomials Interpolation::Next() {
  using Element = ModularInterpolation::Element;
  ++degree_;
  // Each degree draws the same primes, and so finds their points again.
  PrimeSource primes(random_, {});
  ModularImage witness{primes.NextWitness(), {}};
  ModularInterpolation& first = At(witness.prime);
  const std::vector<Element> elements = first.ElementsOfDegree(degree_);
  if (elements.empty()) return {};
  const auto flattened = [](const std::vector<Element>& list) {
    std::vector<Residue> values;
    for (const Element& element : list)
      values.insert(values.end(), element.tail.begin(), element.tail.end());
    return values;
  };
  witness.values = flattened(elements);
  const ImageFunction image = [&](std::uint32_t prime) -> std::optional<std::vector<Residue>> {
    try {
      const std::vector<Element>& own = At(prime).ElementsOfDegree(degree_);
      if (!std::ranges::equal(own, elements, {}, &Element::leading, &Element::leading))
        return std::nullopt;
      std::vector<Residue> values = flattened(own);
      return values.size() == witness.values.size() ? std::optional(values) : std::nullopt;
    } catch (const UnluckyDraw&) {
      return std::nullopt;
    }
  };
  const ScaledIntegers lifted = LiftToRationals(image, witness, primes, context_);
  Polynomials polynomials;
  auto numerator = lifted.numerators.begin();
  for (const Element& element : elements) {
    Polynomial sum = PowerProduct(element.leading) * Rational(lifted.denominator);
    for (std::size_t j = 0; j < element.tail.size(); ++j, ++numerator) {
      if (numerator->Sign() != 0)
        sum = sum + PowerProduct(first.Standard(j)) * Rational(*numerator);
    }
    polynomials.push_back(sum.Primitive());
  }
  return polynomials;
}

Polynomial PowerProduct(const Exponents& exponents) {
  Polynomial product(1, exponents.size());
  for (std::size_t i = 0; i < exponents.size(); ++i) {
    for (std::size_t k = 0; k < exponents[i]; ++k) product = product * Polynomial::Variable(i);
  }
  return product;
}

}  // namespace roadmap
