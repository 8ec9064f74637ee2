#include "engine/groebner/macaulay_matrix.h"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "engine/groebner/large_storage.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

/// An entry takes 8 bytes while its matrix is built.
constexpr std::size_t kMaxEntries = 400'000'000;

}  // namespace

/// One pass over the columns from left to right. Each line that has been multiplied by a chunk
/// waits in a slot of its panel, so that a column takes the terms of the whole panel at once.
class MacaulayMatrix::Sweep {
 public:
  Sweep(const MacaulayMatrix& matrix, const Residue* pool, const PrimeField& field, Residues& work)
      : matrix_(matrix), pool_(pool), field_(field) {
    const std::size_t free = matrix.free_monomials_.size();
    const std::size_t columns = matrix.reducers_.size() + free;
    const bool is_used = !work.empty();
    const std::size_t size = columns * kTallySize + (free + matrix.slots_) * kLanes +
                             matrix.slots_ + matrix.panels_.size();
    ReserveLarge(work, size);
    work.resize(size);
    tallies_ = work.data();
    result_ = tallies_ + columns * kTallySize;
    chunks_ = result_ + free * kLanes;
    origins_ = chunks_ + matrix.slots_ * kLanes;
    filled_ = origins_ + matrix.slots_;
    if (is_used) std::fill(tallies_, result_, 0);
  }

  void Load(const Line& row, std::size_t lane) {
    if (row.leading != kAbsent) Add(row.leading, lane, 1);
    const std::vector<std::uint32_t>& columns = matrix_.panels_[row.panel].columns;
    for (std::uint32_t j = row.begin; j < columns.size(); ++j)
      Add(columns[j], lane, pool_[row.origin + j]);
  }

  void LoadCombinations(Random random) {
    const std::uint64_t prime = field_.prime();
    Pass(matrix_.chained_rows_, [&](const Line& row, Residue* chunk) {
      for (std::size_t lane = 0; lane < kLanes; lane += 2) {
        const std::uint64_t bits = random.Next();
        chunk[lane] = static_cast<Residue>(((bits >> 32) * prime >> 32) - prime / 2);
        chunk[lane + 1] = static_cast<Residue>(((bits & 0xffffffff) * prime >> 32) - prime / 2);
      }
      if (row.leading != kAbsent)
        field_.Scatter(tallies_, {chunk, &kZero, 1, &kOne, &row.leading, 0, 1});
      return true;
    });
  }

  Residue* Reduce() {
    Pass(matrix_.reducers_, [&](const Line& reducer, Residue* chunk) {
      return field_.Settle(chunk, tallies_ + reducer.leading * kTallySize, 1);
    });
    field_.Settle(result_, tallies_ + matrix_.reducers_.size() * kTallySize,
                  matrix_.free_monomials_.size());
    return result_;
  }

 private:
  static constexpr Residue kZero = 0;
  static constexpr Residue kOne = 1;

  void Add(std::uint32_t column, std::size_t lane, Residue balanced) {
    Residue* place = tallies_ + column * kTallySize + lane % 2 * kLanes + lane / 2 * 2;
    std::int64_t sum = 0;
    std::memcpy(&sum, place, sizeof sum);
    sum += static_cast<std::int32_t>(balanced);
    std::memcpy(place, &sum, sizeof sum);
  }

  /// Adds each line, times the chunk that `weigh` writes. It returns false for a chunk of zeros.
  template <class Weigh>
  void Pass(const std::vector<Line>& lines, Weigh weigh) {
    std::fill_n(filled_, matrix_.panels_.size(), 0);
    for (const Line& line : lines) {
      const Panel& panel = matrix_.panels_[line.panel];
      Residue* chunks = chunks_ + panel.first_slot * kLanes;
      std::uint32_t* origins = origins_ + panel.first_slot;
      std::uint32_t& filled = filled_[line.panel];
      if (weigh(line, chunks + filled * kLanes)) origins[filled++] = line.origin;
      if (filled == 0 || line.begin == line.end) continue;
      field_.Scatter(tallies_,
                     {chunks, origins, filled, pool_, panel.columns.data(), line.begin, line.end});
    }
  }

  const MacaulayMatrix& matrix_;
  const Residue* pool_;
  const PrimeField& field_;
  Residue* tallies_;
  Residue* result_;
  Residue* chunks_;         ///< By slot.
  std::uint32_t* origins_;  ///< By slot.
  std::uint32_t* filled_;   ///< How many slots of each panel.
};

Residue* MacaulayMatrix::ReduceBalanced(std::size_t first, const Residue* pool,
                                        const PrimeField& field, Residues& work) const {
  Sweep sweep(*this, pool, field, work);
  for (std::size_t lane = 0; lane < std::min(kLanes, rows() - first); ++lane)
    sweep.Load(rows_[first + lane], lane);
  return sweep.Reduce();
}

const Residue* MacaulayMatrix::ReduceBlock(std::size_t first, const Residue* pool,
                                           const PrimeField& field, Residues& work) const {
  Residue* chunks = ReduceBalanced(first, pool, field, work);
  for (Residue& entry : std::span(chunks, free_monomials_.size() * kLanes))
    entry = field.Unbalanced(entry);
  return chunks;
}

Residue* MacaulayMatrix::ReduceCombinations(Random random, const Residue* pool,
                                            const PrimeField& field, Residues& work) const {
  Sweep sweep(*this, pool, field, work);
  sweep.LoadCombinations(random);
  return sweep.Reduce();
}

void MacaulayMatrix::Chain(std::vector<Line>& lines) const {
  std::vector<std::uint32_t> next;
  next.reserve(panels_.size());
  for (const Panel& panel : panels_) next.push_back(panel.columns.size());
  for (std::size_t i = lines.size(); i-- > 0;)
    lines[i].end = std::exchange(next[lines[i].panel], lines[i].begin);
}

void MatrixBuilder::See(Monomial monomial) {
  if (monomial >= reducer_of_.size()) reducer_of_.resize(monomials_.size() + 256, kUnseen);
  if (reducer_of_[monomial] != kUnseen) return;
  reducer_of_[monomial] = kNoReducer;
  seen_.push_back(monomial);
}

PooledPolynomial MatrixBuilder::Multiply(const PooledPolynomial& polynomial, Monomial multiplier) {
  CheckAt(rows_.size() + reducers_.size());
  const std::vector<Monomial>& support = supports_[polynomial.support];
  const auto [place, is_new] = products_of_.try_emplace(
      std::uint64_t{polynomial.support} << 32 | multiplier, products_.size());
  if (is_new) {
    stored_ += support.size();
    if (stored_ > kMaxEntries) {
      throw Error(ErrorKind::kLimit, "GROEBNER_TOO_LARGE",
                  "a Groebner basis needs a matrix past the limit of " +
                      std::to_string(kMaxEntries) +
                      " entries; lower the degree or the number of variables");
    }
    products_.push_back(
        {std::vector<Monomial>(support.size()), static_cast<std::uint32_t>(support.size())});
  }
  PooledPolynomial product = polynomial;
  product.support = place->second;
  if (product.leading != kAbsent) {
    product.leading = monomials_.Product(product.leading, multiplier);
    See(product.leading);
  }
  auto& [monomials, known] = products_[product.support];
  for (std::uint32_t j = product.first; j < known; ++j) {
    monomials[j] = monomials_.Product(support[j], multiplier);
    See(monomials[j]);
  }
  known = std::min(known, product.first);
  return product;
}

void MatrixBuilder::AddRow(const PooledPolynomial& polynomial, Monomial multiplier) {
  rows_.push_back(Multiply(polynomial, multiplier));
}

void MatrixBuilder::AddMultiple(const PooledPolynomial& polynomial, Monomial leading) {
  const PooledPolynomial multiple =
      Multiply(polynomial, monomials_.Quotient(leading, polynomial.leading));
  if (reducer_of_[leading] == kNoReducer) {
    reducer_of_[leading] = static_cast<std::int32_t>(reducers_.size());
    reducers_.push_back(multiple);
  } else {
    rows_.push_back(multiple);
  }
}

std::vector<Monomial> MatrixBuilder::Columns(std::span<const std::size_t> chosen,
                                             std::vector<std::uint32_t>& reached) const {
  std::vector<Monomial> columns;
  if (chosen.size() == rows()) {
    columns = seen_;
    for (const Products& products : products_) reached.push_back(products.known);
  } else {
    for (const Products& products : products_) reached.push_back(products.monomials.size());
    std::vector<char> is_reached(reducer_of_.size());
    const auto mark = [&](Monomial monomial) {
      if (std::exchange(is_reached[monomial], 1) == 0) columns.push_back(monomial);
    };
    const auto reach = [&](const PooledPolynomial& line) {
      if (line.leading != kAbsent) mark(line.leading);
      for (std::uint32_t& j = reached[line.support]; j > line.first;)
        mark(products_[line.support].monomials[--j]);
    };
    for (const std::size_t row : chosen) reach(rows_[row]);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read.
    for (std::size_t i = 0; i < columns.size(); ++i) {
      CheckAt(i);
      if (reducer_of_[columns[i]] != kNoReducer) reach(reducers_[reducer_of_[columns[i]]]);
    }
  }
  const auto free = std::ranges::partition(
      columns, [&](Monomial monomial) { return reducer_of_[monomial] != kNoReducer; });
  monomials_.SortDecreasing({columns.begin(), free.begin()});
  monomials_.SortDecreasing(free);
  return columns;
}

MacaulayMatrix MatrixBuilder::Build(std::span<const std::size_t> chosen) const {
  std::vector<std::uint32_t> reached;
  const std::vector<Monomial> columns = Columns(chosen, reached);
  std::vector<std::uint32_t> column_of(reducer_of_.size());
  for (std::uint32_t column = 0; column < columns.size(); ++column)
    column_of[columns[column]] = column;

  MacaulayMatrix matrix;
  std::vector<std::uint32_t> panel_of(products_.size(), kAbsent);
  std::vector<std::uint32_t> lines_in;
  const auto line_of = [&](const PooledPolynomial& polynomial) {
    const std::uint32_t skipped = reached[polynomial.support];
    std::uint32_t& panel = panel_of[polynomial.support];
    if (panel == kAbsent) {
      CheckAt(lines_in.size());
      panel = lines_in.size();
      lines_in.push_back(0);
      const auto used = std::span(products_[polynomial.support].monomials).subspan(skipped);
      std::vector<std::uint32_t>& own = matrix.panels_.emplace_back().columns;
      own.resize(used.size());
      std::ranges::transform(used, own.begin(), [&](Monomial m) { return column_of[m]; });
    }
    ++lines_in[panel];
    const std::uint32_t begin = polynomial.first - skipped;
    return MacaulayMatrix::Line{
        polynomial.leading == kAbsent ? kAbsent : column_of[polynomial.leading], panel,
        polynomial.offset - begin, begin, begin};
  };
  for (const Monomial monomial : columns) {
    if (const std::int32_t reducer = reducer_of_[monomial]; reducer != kNoReducer) {
      const MacaulayMatrix::Line& line = matrix.reducers_.emplace_back(line_of(reducers_[reducer]));
      matrix.entries_ += matrix.panels_[line.panel].columns.size() - line.begin;
    } else {
      matrix.free_monomials_.push_back(monomial);
    }
  }
  for (const std::size_t row : chosen) matrix.rows_.push_back(line_of(rows_[row]));
  for (std::size_t panel = 0; panel < lines_in.size(); ++panel)
    matrix.panels_[panel].first_slot =
        std::exchange(matrix.slots_, matrix.slots_ + lines_in[panel]);

  matrix.chained_rows_ = matrix.rows_;
  std::ranges::stable_sort(matrix.chained_rows_, {}, [](const MacaulayMatrix::Line& row) {
    return std::pair(row.panel, row.begin);
  });
  matrix.Chain(matrix.chained_rows_);
  matrix.Chain(matrix.reducers_);
  return matrix;
}

MacaulayMatrix MatrixBuilder::Build() const {
  std::vector<std::size_t> all(rows());
  std::iota(all.begin(), all.end(), 0);
  return Build(all);
}

}  // namespace roadmap
