#include "engine/groebner/f4.h"

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "engine/groebner/echelon_form.h"

namespace roadmap {
namespace {

/// The pool starts with the constant 1, the coefficient of a bare monomial.
constexpr std::uint32_t kUnitOffset = 0;

Residues InitialPool(std::span<const Residue> coefficients, std::size_t capacity) {
  Residues pool = {1};
  pool.reserve(capacity);
  pool.insert(pool.end(), coefficients.begin(), coefficients.end());
  return pool;
}

/// The reduced echelon form of the reduced rows. `independent` receives the rows that span it.
EchelonForm Eliminate(const MacaulayMatrix& matrix, const Residues& pool, const PrimeField& field,
                      const Context& context, std::vector<std::size_t>& independent) {
  EchelonForm echelon(matrix.free_monomials().size(), field);
  Residues work;
  for (std::size_t first = 0; first < matrix.rows(); first += kLanes) {
    context.Checkpoint();
    const Residue* block = matrix.ReduceBlock(first, pool.data(), field, work);
    for (std::size_t row = first; row < std::min(first + kLanes, matrix.rows()); ++row) {
      if (echelon.Add(block + (row - first), kLanes)) independent.push_back(row);
    }
  }
  echelon.BackSubstitute(context);
  return echelon;
}

/// The places of `monomials` in `columns`, of which they are a subsequence.
std::vector<std::uint32_t> Places(const std::vector<Monomial>& monomials,
                                  const std::vector<Monomial>& columns) {
  std::vector<std::uint32_t> places;
  places.reserve(monomials.size());
  std::uint32_t place = 0;
  for (const Monomial monomial : monomials) {
    while (columns[place] != monomial) ++place;
    places.push_back(place);
  }
  return places;
}

}  // namespace

std::optional<Residues> GroebnerTrace::Replay(std::span<const Residue> coefficients,
                                              const PrimeField& field,
                                              const Context& context) const {
  Residues pool = InitialPool(coefficients, pool_size_);
  for (const Step& step : steps_) {
    std::vector<std::size_t> independent;
    const EchelonForm echelon = Eliminate(step.matrix, pool, field, context, independent);
    if (echelon.rank() != step.supports.size()) return std::nullopt;
    for (std::size_t i = 0; i < echelon.rank(); ++i) {
      if (echelon.Pivot(i) != step.supports[i].front()) return std::nullopt;
      const std::span<const Residue> row = echelon.Row(i);
      auto unexpected = std::ssize(row) - std::ranges::count(row, 0U);
      for (const std::uint32_t column : step.supports[i]) {
        pool.push_back(row[column]);
        unexpected -= row[column] != 0 ? 1 : 0;
      }
      if (unexpected != 0) return std::nullopt;
    }
  }
  return pool;
}

GroebnerBasis::GroebnerBasis(const SystemShape& shape, std::span<const Residue> coefficients,
                             const PrimeField& field, Tracing tracing, const Context& context)
    : field_(field),
      tracing_(tracing),
      monomials_(shape.variables),
      pool_(InitialPool(coefficients, 0)) {
  // A generator waits, like a pair, until its degree is reached, and then enters as a row.
  std::vector<std::pair<std::uint32_t, PooledPolynomial>> generators;
  std::uint32_t offset = kUnitOffset + 1;
  for (const std::vector<Exponents>& terms : shape.polynomials) {
    auto& [degree, generator] = generators.emplace_back(0, PooledPolynomial{offset, {}});
    for (const Exponents& exponents : terms) {
      generator.monomials.push_back(monomials_.Insert(exponents));
      degree = std::max(degree, monomials_.Degree(generator.monomials.back()));
    }
    offset += static_cast<std::uint32_t>(terms.size());
  }
  std::ranges::stable_sort(generators, {}, [](const auto& generator) { return generator.first; });

  constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();
  auto waiting = generators.begin();
  while (IsStandard(MonomialTable::kOne)) {
    const std::uint32_t degree = std::min(pairs_.LowestDegree().value_or(kNone),
                                          waiting == generators.end() ? kNone : waiting->first);
    if (degree == kNone) break;
    MatrixBuilder builder(monomials_, context);
    AddPairs(degree, builder);
    for (; waiting != generators.end() && waiting->first == degree; ++waiting) {
      builder.AddRow(waiting->second, MonomialTable::kOne);
    }
    builder.AddReducers(MinimalElements());
    Extend(builder, context);
  }
  trace_.pool_size_ = pool_.size();
}

void GroebnerBasis::AddPairs(std::uint32_t degree, MatrixBuilder& builder) {
  std::set<std::pair<Monomial, std::uint32_t>> halves;
  for (const CriticalPair& pair : pairs_.Take(degree)) {
    halves.emplace(pair.multiple, pair.first);
    halves.emplace(pair.multiple, pair.second);
  }
  for (const auto& [multiple, element] : halves) builder.AddMultiple(elements_[element], multiple);
}

void GroebnerBasis::Extend(const MatrixBuilder& builder, const Context& context) {
  MacaulayMatrix matrix = builder.Build();
  std::vector<std::size_t> independent;
  const EchelonForm echelon = Eliminate(matrix, pool_, field_, context, independent);
  if (independent.empty()) return;

  std::vector<PooledPolynomial> found;
  for (std::size_t i = 0; i < echelon.rank(); ++i) {
    PooledPolynomial& element = found.emplace_back();
    element.offset = static_cast<std::uint32_t>(pool_.size());
    const std::span<const Residue> row = echelon.Row(i);
    for (std::size_t column = echelon.Pivot(i); column < row.size(); ++column) {
      if (row[column] == 0) continue;
      pool_.push_back(row[column]);
      element.monomials.push_back(matrix.free_monomials()[column]);
    }
  }

  if (tracing_ == Tracing::kOn) {
    GroebnerTrace::Step& step = trace_.steps_.emplace_back();
    step.matrix =
        independent.size() == matrix.rows() ? std::move(matrix) : builder.Build(independent);
    for (const PooledPolynomial& element : found) {
      step.supports.push_back(Places(element.monomials, step.matrix.free_monomials()));
    }
  }

  // Largest first, so that no leading monomial is a multiple of an earlier one.
  std::ranges::sort(found, [&](const PooledPolynomial& a, const PooledPolynomial& b) {
    return monomials_.Less(b.monomials.front(), a.monomials.front());
  });
  for (PooledPolynomial& element : found) {
    context.Checkpoint();
    pairs_.Add(element.monomials.front());
    elements_.push_back(std::move(element));
  }
}

std::vector<const PooledPolynomial*> GroebnerBasis::MinimalElements() const {
  std::vector<const PooledPolynomial*> minimal;
  for (const std::uint32_t element : pairs_.minimal()) minimal.push_back(&elements_[element]);
  return minimal;
}

std::vector<Exponents> GroebnerBasis::LeadingMonomials() const {
  std::vector<Exponents> leading;
  for (const PooledPolynomial* element : MinimalElements()) {
    const auto exponents = monomials_.ExponentsOf(element->monomials.front());
    leading.emplace_back(exponents.begin(), exponents.end());
  }
  std::ranges::sort(leading);
  return leading;
}

std::vector<ModularTerms> GroebnerBasis::Elements() const {
  std::vector<ModularTerms> elements;
  for (const PooledPolynomial* element : MinimalElements()) {
    ModularTerms& terms = elements.emplace_back();
    for (std::size_t i = 0; i < element->monomials.size(); ++i) {
      const auto exponents = monomials_.ExponentsOf(element->monomials[i]);
      terms[Exponents(exponents.begin(), exponents.end())] = pool_[element->offset + i];
    }
  }
  return elements;
}

bool GroebnerBasis::IsStandard(Monomial monomial) const {
  return std::ranges::none_of(pairs_.minimal(), [&](std::uint32_t element) {
    return monomials_.Divides(elements_[element].monomials.front(), monomial);
  });
}

MacaulayMatrix GroebnerBasis::NormalFormMatrix(std::span<const Monomial> monomials,
                                               const Context& context) {
  MatrixBuilder builder(monomials_, context);
  for (const Monomial monomial : monomials) {
    builder.AddRow({kUnitOffset, {monomial}}, MonomialTable::kOne);
  }
  builder.AddReducers(MinimalElements());
  return builder.Build();
}

}  // namespace roadmap
