#include "engine/groebner/f4.h"

#include <algorithm>
#include <utility>

#include "engine/groebner/large_storage.h"
#include "engine/groebner/row_space.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

/// A place in the pool has 32 bits.
constexpr std::size_t kMaxPool = 2'000'000'000;

Residues InitialPool(std::span<const Residue> coefficients, const PrimeField& field,
                     std::size_t capacity) {
  Residues pool;
  ReserveLarge(pool, capacity);
  for (const Residue coefficient : coefficients) pool.push_back(field.Balanced(coefficient));
  return pool;
}

Random MixingFor(std::span<const Residue> coefficients, const PrimeField& field) {
  Random random(field.prime());
  for (const Residue coefficient : coefficients) random = random.Fork(coefficient);
  return random;
}

/// Appends a row's entries in those of `columns` that follow its pivot. Returns how many do not.
std::uint32_t AppendTail(std::span<const Residue> row, std::uint32_t pivot,
                         const std::vector<std::uint32_t>& columns, Residues& pool) {
  const auto first = std::ranges::upper_bound(columns, pivot);
  const std::size_t offset = pool.size();
  const std::size_t size = offset + (columns.end() - first);
  ReserveLarge(pool, size);
  pool.resize(size);
  std::transform(first, columns.end(), pool.data() + offset,
                 [&](std::uint32_t column) { return row[column]; });
  return first - columns.begin();
}

std::uint32_t CountNonzero(std::span<const Residue> entries) {
  std::uint32_t count = 0;
  for (const Residue entry : entries) count += entry != 0 ? 1 : 0;
  return count;
}

/// For each of `all`, its place in `some`, which is a subsequence, or else `kAbsent`.
std::vector<std::uint32_t> Places(const std::vector<Monomial>& all,
                                  const std::vector<Monomial>& some) {
  std::vector<std::uint32_t> places;
  std::uint32_t next = 0;
  for (const Monomial monomial : all)
    places.push_back(next < some.size() && some[next] == monomial ? next++ : kAbsent);
  return places;
}

}  // namespace

std::optional<Residues> GroebnerTrace::Replay(std::span<const Residue> coefficients,
                                              const PrimeField& field,
                                              const Context& context) const {
  Residues pool = InitialPool(coefficients, field, pool_size_);
  for (const Step& step : steps_) {
    const RowSpace space(step.matrix, pool, field, std::nullopt, context, nullptr);
    if (space.rank() != step.pivots.size()) return std::nullopt;
    for (std::size_t i = 0; i < space.rank(); ++i) {
      if (space.Pivot(i) != step.pivots[i]) return std::nullopt;
      const std::size_t offset = pool.size();
      AppendTail(space.Row(i), space.Pivot(i), step.supports.columns[step.supports.group_of[i]],
                 pool);
      if (CountNonzero(space.Row(i)) != 1 + CountNonzero(std::span(pool).subspan(offset)))
        return std::nullopt;
    }
  }
  return pool;
}

GroebnerBasis::GroebnerBasis(const SystemShape& shape, std::span<const Residue> coefficients,
                             const PrimeField& field, Tracing tracing, const Context& context,
                             Context* threads)
    : field_(field),
      tracing_(tracing),
      monomials_(shape.variables),
      pool_(InitialPool(coefficients, field, 0)),
      random_(MixingFor(coefficients, field)) {
  // A generator waits, like a pair, until its degree is reached, and then enters as a row.
  std::vector<std::pair<std::uint32_t, PooledPolynomial>> generators;
  std::uint32_t offset = 0;
  for (const std::vector<Exponents>& terms : shape.polynomials) {
    std::uint32_t degree = 0;
    std::vector<Monomial>& support = supports_.emplace_back();
    for (const Exponents& exponents : terms)
      degree =
          std::max(degree, monomials_.Degree(support.emplace_back(monomials_.Insert(exponents))));
    generators.emplace_back(
        degree,
        PooledPolynomial{kAbsent, static_cast<std::uint32_t>(supports_.size() - 1), 0, offset});
    offset += static_cast<std::uint32_t>(terms.size());
  }
  std::ranges::stable_sort(generators, {}, [](const auto& generator) { return generator.first; });

  auto waiting = generators.begin();
  while (IsStandard(MonomialTable::kOne)) {
    const std::uint32_t degree = std::min(pairs_.LowestDegree().value_or(kAbsent),
                                          waiting == generators.end() ? kAbsent : waiting->first);
    if (degree == kAbsent) break;
    MatrixBuilder builder(monomials_, supports_, context);
    AddPairs(degree, builder);
    for (; waiting != generators.end() && waiting->first == degree; ++waiting) {
      builder.AddRow(waiting->second, MonomialTable::kOne);
    }
    AddReducers(builder);
    Extend(builder, context, threads);
  }
  trace_.pool_size_ = pool_.size();
}

void GroebnerBasis::AddPairs(std::uint32_t degree, MatrixBuilder& builder) {
  std::vector<std::pair<Monomial, std::uint32_t>> halves;
  for (const CriticalPair& pair : pairs_.Take(degree)) {
    halves.emplace_back(pair.multiple, pair.first);
    halves.emplace_back(pair.multiple, pair.second);
  }
  std::ranges::sort(halves);
  halves.erase(std::unique(halves.begin(), halves.end()), halves.end());
  for (const auto& [multiple, element] : halves) builder.AddMultiple(elements_[element], multiple);
}

void GroebnerBasis::AddReducers(MatrixBuilder& builder) {
  builder.AddReducers([&](Monomial monomial) {
    const std::optional<std::uint32_t> element = pairs_.DivisorOf(monomial);
    return element ? &elements_[*element] : nullptr;
  });
}

void GroebnerBasis::Extend(const MatrixBuilder& builder, const Context& context, Context* threads) {
  const MacaulayMatrix matrix = builder.Build();
  const std::vector<Monomial>& free = matrix.free_monomials();
  // A trace names the rows that matter, which combinations would hide.
  const RowSpace space(
      matrix, pool_, field_,
      tracing_ == Tracing::kOn ? std::nullopt : std::optional(Random(random_.Next())), context,
      threads);
  if (space.rank() == 0) return;
  if (pool_.size() + space.rank() * free.size() > kMaxPool) {
    throw Error(ErrorKind::kLimit, "GROEBNER_TOO_LARGE",
                "a Groebner basis is past the limit of " + std::to_string(kMaxPool) +
                    " terms; lower the degree or the number of variables");
  }

  SharedSupports shared = ShareSupports(space);
  const auto first_support = static_cast<std::uint32_t>(supports_.size());
  for (const std::vector<std::uint32_t>& columns : shared.columns) {
    for (Monomial& monomial : supports_.emplace_back(columns)) monomial = free[monomial];
  }
  // Largest first, so that no leading monomial is a multiple of an earlier one.
  for (std::size_t i = 0; i < space.rank(); ++i) {
    context.Checkpoint();
    const auto offset = static_cast<std::uint32_t>(pool_.size());
    const std::uint32_t group = shared.group_of[i];
    const std::uint32_t first =
        AppendTail(space.Row(i), space.Pivot(i), shared.columns[group], pool_);
    elements_.push_back({free[space.Pivot(i)], first_support + group, first, offset});
    pairs_.Add(elements_.back().leading);
  }
  if (tracing_ == Tracing::kOff) return;

  GroebnerTrace::Step& step = trace_.steps_.emplace_back(
      GroebnerTrace::Step{builder.Build(space.independent()), {}, std::move(shared)});
  const std::vector<std::uint32_t> places = Places(free, step.matrix.free_monomials());
  for (std::size_t i = 0; i < space.rank(); ++i) step.pivots.push_back(places[space.Pivot(i)]);
  for (std::vector<std::uint32_t>& columns : step.supports.columns) {
    for (std::uint32_t& column : columns) column = places[column];
  }
}

std::vector<Exponents> GroebnerBasis::LeadingMonomials() const {
  std::vector<Exponents> leading;
  for (const std::uint32_t element : pairs_.minimal()) {
    const auto exponents = monomials_.ExponentsOf(elements_[element].leading);
    leading.emplace_back(exponents.begin(), exponents.end());
  }
  std::ranges::sort(leading);
  return leading;
}

std::vector<ModularTerms> GroebnerBasis::Elements() const {
  std::vector<ModularTerms> elements;
  for (const std::uint32_t index : pairs_.minimal()) {
    const PooledPolynomial& element = elements_[index];
    ModularTerms& terms = elements.emplace_back();
    const auto add = [&](Monomial monomial, Residue coefficient) {
      const auto exponents = monomials_.ExponentsOf(monomial);
      if (coefficient != 0)
        terms[Exponents(exponents.begin(), exponents.end())] = field_.Unbalanced(coefficient);
    };
    add(element.leading, 1);
    const std::vector<Monomial>& support = supports_[element.support];
    for (std::size_t i = element.first; i < support.size(); ++i)
      add(support[i], pool_[element.offset + i - element.first]);
  }
  return elements;
}

bool GroebnerBasis::IsStandard(Monomial monomial) const {
  return std::ranges::none_of(pairs_.minimal(), [&](std::uint32_t element) {
    return monomials_.Divides(elements_[element].leading, monomial);
  });
}

MacaulayMatrix GroebnerBasis::NormalFormMatrix(std::span<const Monomial> monomials,
                                               const Context& context) {
  MatrixBuilder builder(monomials_, supports_, context);
  for (const Monomial monomial : monomials)
    builder.AddRow({monomial, 0, 0, 0}, MonomialTable::kOne);
  AddReducers(builder);
  return builder.Build();
}

}  // namespace roadmap
