#include "engine/reduction/simplex.h"

#include <algorithm>
#include <map>
#include <utility>

namespace roadmap::reduction {
namespace {

/// Each row gives one quantity, a variable or the value of a constraint, as a combination of the
/// columns' quantities, of 1 and of the margin, over a common denominator. Quantities are numbered
/// with the constraints first.
class Tableau {
 public:
  Tableau(const std::vector<LinearRow>& rows, std::size_t variables, Budget& budget)
      : rows_(rows), width_(variables), budget_(budget), of_row_(IndicesBelow(rows.size())) {
    for (std::size_t j = 0; j < variables; ++j) of_column_.push_back(rows.size() + j);
    for (const LinearRow& row : rows) {
      std::vector<Integer>& entries = entries_.emplace_back(row.slopes);
      entries.resize(variables);
      entries.push_back(row.constant);
      entries.emplace_back(row.relation == Relation::kGreater ? -1 : 0);
    }
  }

  bool MakeFeasible() {
    for (const bool equations : {true, false}) {
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (IsEquation(i) != equations) continue;
        const auto free = ColumnOf(i, [&](std::size_t j) { return IsVariable(of_column_[j]); });
        if (free) Pivot(i, *free);
        if (!free && equations && SignOfRow(i) != 0) return false;
      }
    }
    for (std::size_t round = 0;; ++round) {
      const std::optional<std::size_t> i = BrokenRow(round > 4 * (rows_.size() + width_));
      if (!i) return true;
      const auto rises = [&](std::size_t j) {
        return entries_[*i][j].Sign() > 0 && !IsEquation(of_column_[j]);
      };
      const std::optional<std::size_t> j = ColumnOf(*i, rises);
      if (!j) return false;
      Pivot(*i, *j);
    }
  }

  std::vector<Rational> Point() const {
    Rational margin = 1;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (IsVariable(of_row_[i])) continue;
      while (ValueOf(i, margin).Sign() < 0) margin = margin / 10;
    }
    std::vector<Rational> point(width_);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (IsVariable(of_row_[i])) point[of_row_[i] - rows_.size()] = ValueOf(i, margin);
    }
    return point;
  }

 private:
  bool IsVariable(std::size_t quantity) const { return quantity >= rows_.size(); }
  bool IsEquation(std::size_t quantity) const {
    return !IsVariable(quantity) && rows_[quantity].relation == Relation::kEqual;
  }
  int SignOfRow(std::size_t i) const {
    const int sign = entries_[i][width_].Sign();
    return sign != 0 ? sign : entries_[i][width_ + 1].Sign();
  }
  Rational ValueOf(std::size_t i, const Rational& margin) const {
    return Rational(entries_[i][width_], denominator_) +
           Rational(entries_[i][width_ + 1], denominator_) * margin;
  }

  /// Of the columns that pass the test and that the row reads, the one with the first quantity.
  template <class Test>
  std::optional<std::size_t> ColumnOf(std::size_t i, Test passes) const {
    std::optional<std::size_t> best;
    for (std::size_t j = 0; j < width_; ++j) {
      if (entries_[i][j].Sign() != 0 && passes(j) && (!best || of_column_[j] < of_column_[*best]))
        best = j;
    }
    return best;
  }

  /// The one that is most negative, which is faster, or the first, which cannot cycle.
  std::optional<std::size_t> BrokenRow(bool takes_first) const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (IsVariable(of_row_[i]) || SignOfRow(i) >= 0) continue;
      if (!best ||
          (takes_first ? of_row_[i] < of_row_[*best]
                       : fmpz_cmp(entries_[i][width_].get(), entries_[*best][width_].get()) < 0))
        best = i;
    }
    return best;
  }

  void Pivot(std::size_t row, std::size_t column) {
    std::vector<Integer>& lead = entries_[row];
    const Integer pivot = lead[column];
    budget_.Charge(static_cast<double>(rows_.size() * (width_ + 2)) * 4 *
                   cylinders::ProductCost(static_cast<double>(pivot.Bits())));
    for (std::vector<Integer>& other : entries_) {
      for (std::size_t j = 0; &other != &lead && j < other.size(); ++j) {
        if (j == column) continue;
        fmpz_mul(other[j].get(), other[j].get(), pivot.get());
        fmpz_submul(other[j].get(), other[column].get(), lead[j].get());
        fmpz_divexact(other[j].get(), other[j].get(), denominator_.get());
      }
    }
    for (Integer& entry : lead) fmpz_neg(entry.get(), entry.get());
    lead[column] = std::exchange(denominator_, Computed<Integer>(fmpz_abs, pivot.get()));
    for (std::size_t i = 0; pivot.Sign() < 0 && i < entries_.size(); ++i) {
      for (Integer& entry : entries_[i]) fmpz_neg(entry.get(), entry.get());
    }
    std::swap(of_row_[row], of_column_[column]);
  }

  const std::vector<LinearRow>& rows_;
  std::size_t width_;
  Budget& budget_;
  Indices of_row_;
  Indices of_column_;
  Matrix<Integer> entries_;
  Integer denominator_ = 1;
};

}  // namespace

std::optional<std::vector<Rational>> FeasiblePoint(const std::vector<LinearRow>& rows,
                                                   std::size_t variables, Budget& budget) {
  budget.Charge(30 * static_cast<double>(rows.size() * variables));
  Tableau tableau(rows, variables, budget);
  return tableau.MakeFeasible() ? std::optional(tableau.Point()) : std::nullopt;
}

std::optional<std::vector<Rational>> InnerPoint(const std::vector<LinearRow>& rows,
                                                std::size_t variables, Budget& budget) {
  std::vector<LinearRow> strict = rows;
  bool differs = false;
  for (LinearRow& row : strict) {
    if (row.relation != Relation::kGreaterOrEqual) continue;
    row.relation = Relation::kGreater;
    differs = true;
  }
  const std::optional<std::vector<Rational>> inner = FeasiblePoint(strict, variables, budget);
  return inner || !differs ? inner : FeasiblePoint(rows, variables, budget);
}

Linearized Linearize(const Claim& claim, const Indices& variables, const Table& table) {
  std::map<Exponents, std::size_t> columns;
  for (const std::size_t i : variables) {
    Exponents exponents(table.variables());
    exponents[i] = 1;
    columns.emplace(std::move(exponents), columns.size());
  }
  Linearized result;
  for (const Claim& part : Conjuncts(claim)) {
    if (!part.IsUnit() || part.signs == kNotZero) {
      result.is_exact = false;
      continue;
    }
    LinearRow& row = result.rows.emplace_back();
    row.relation = part.signs == kZero         ? Relation::kEqual
                   : (part.signs & kZero) != 0 ? Relation::kGreaterOrEqual
                                               : Relation::kGreater;
    for (const Term& term : table[part.factors[0]].Terms()) {
      const Integer value = term.coefficient * ((part.signs & kNegative) != 0 ? -1 : 1);
      if (std::ranges::max(term.exponents) == 0) {
        row.constant = value;
        continue;
      }
      const std::size_t column = columns.emplace(term.exponents, columns.size()).first->second;
      if (column >= row.slopes.size()) row.slopes.resize(column + 1);
      row.slopes[column] = value;
    }
  }
  result.columns = columns.size();
  result.is_exact = result.is_exact && columns.size() == variables.size();
  for (const auto& [exponents, column] : columns) {
    if (std::ranges::any_of(exponents, [](int exponent) { return exponent % 2 == 1; })) continue;
    result.rows.push_back({std::vector<Integer>(column + 1), 0, Relation::kGreaterOrEqual});
    result.rows.back().slopes.back() = 1;
  }
  return result;
}

}  // namespace roadmap::reduction
