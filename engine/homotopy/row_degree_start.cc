#include "engine/homotopy/row_degree_start.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace roadmap {
namespace {

/// With the smaller problems below it.
constexpr double kCostOfARowPath = 3;
/// Every subset of the rows is visited.
constexpr std::size_t kMaxRows = 10;

/// The system with a last variable λ_0 that multiplies the terms of the columns that have no other
/// multiplier, since start solutions have λ_0 = 0. The side equations come first.
struct Determinantal {
  std::size_t variables = 0;
  Indices unknowns;
  Indices rows;         ///< Their multipliers.
  Indices row_degrees;  ///< By multiplier.
  Indices side_degrees;
  std::size_t columns = 0;
  TermLists equations;
};

Determinantal Recognize(const TermLists& system, const Indices& multipliers) {
  Determinantal form;
  const std::size_t last = system.size();
  form.variables = last + 1;
  form.rows = multipliers;
  form.rows.push_back(last);
  form.row_degrees.resize(form.variables);
  for (std::size_t i = 0; i < last; ++i) {
    if (!std::ranges::binary_search(multipliers, i)) form.unknowns.push_back(i);
  }
  for (const bool wants_columns : {false, true}) {
    for (const std::vector<Term>& terms : system) {
      if ((DegreeIn(terms, multipliers) > 0) != wants_columns) continue;
      if (!wants_columns) form.side_degrees.push_back(DegreeIn(terms, form.unknowns));
      for (Term& term : form.equations.emplace_back(terms)) {
        const auto row = std::find_if(form.rows.begin(), form.rows.end() - 1,
                                      [&](std::size_t i) { return term.exponents[i] > 0; });
        term.exponents.push_back(wants_columns && *row == last ? 1 : 0);
        if (!wants_columns) continue;
        std::size_t degree = 0;
        for (const std::size_t i : form.unknowns) degree += term.exponents[i];
        form.row_degrees[*row] = std::max(form.row_degrees[*row], degree);
      }
    }
  }
  form.columns = last - form.side_degrees.size();
  return form;
}

/// See `StartSystem::is_conclusive`. The row of λ_0 must have room for x_i - P_i. Or else the row
/// of a multiplier that is not zero at P has room for it, and some multiplier is not zero at any
/// solution if a column has a constant in the row of λ_0.
bool IsConclusive(const Determinantal& form) {
  if (form.row_degrees.back() > 0) return true;
  const auto has_constant = [](const std::vector<Term>& terms) {
    return std::ranges::any_of(terms, [](const Term& term) { return term.exponents.back() > 0; });
  };
  return std::ranges::any_of(form.equations, has_constant) &&
         std::all_of(form.rows.begin(), form.rows.end() - 1,
                     [&](std::size_t row) { return form.row_degrees[row] > 0; });
}

/// Side equations, and a matrix of products by multiplier and column; an absent entry is zero.
struct ProductSystem {
  std::vector<LinearProduct> side;
  Indices rows;
  std::size_t columns = 0;
  Matrix<std::optional<LinearProduct>> entries = {};
};

class RowHomotopy {
 public:
  RowHomotopy(const Determinantal& form, const Tracker& tracker, Random& random)
      : form_(form),
        tracker_(tracker),
        random_(random),
        chart_(RandomForm(form.rows, form.variables, random)) {}

  std::vector<PathPoint> Run() {
    ProductSystem start{{}, form_.rows, form_.columns};
    for (const std::size_t degree : form_.side_degrees) start.side.push_back(Draw(degree));
    const MonomialProgram program(form_.equations, form_.variables);
    std::vector<PathPoint> ends = SolveFrom(start, [&](Circuit& circuit) {
      std::vector<Jet> equations = circuit.Equations(program);
      equations.push_back(InCircuit({chart_}, circuit));
      return equations;
    });
    for (PathPoint& end : ends) {
      for (const std::size_t row : form_.rows) {
        end[row] = Widened(Rounded(end[row]) / Rounded(end.back()));
      }
      end.pop_back();
    }
    return ends;
  }

 private:
  LinearProduct Draw(std::size_t degree) {
    return RandomProduct(degree, form_.unknowns, form_.variables, random_);
  }

  /// Fills in the start matrix, solves it, and follows its solutions to `target`.
  std::vector<PathPoint> SolveFrom(ProductSystem start, const CircuitSystem& target) {
    const std::size_t block = start.columns - start.rows.size();
    start.entries.assign(form_.variables, std::vector<std::optional<LinearProduct>>(start.columns));
    for (std::size_t k = 0; k < start.rows.size(); ++k) {
      const std::size_t row = start.rows[k];
      start.entries[row][block + k] = Draw(form_.row_degrees[row]);
      for (std::size_t j = 0; j < block; ++j) {
        LinearProduct& entry = start.entries[row][j].emplace(Draw(form_.row_degrees[row]));
        if (entry.empty()) entry.emplace_back(form_.variables + 1).back() = RandomPhase(random_);
      }
    }
    std::vector<PathPoint> points;
    for (std::size_t support = 1; support < std::size_t{1} << start.rows.size(); ++support) {
      ProductSystem part{start.side, {}, block, start.entries};
      for (std::size_t k = 0; k < start.rows.size(); ++k) {
        if ((support >> k) % 2 == 0) continue;
        part.rows.push_back(start.rows[k]);
        part.side.push_back(*start.entries[start.rows[k]][block + k]);
      }
      std::ranges::move(Solve(part), std::back_inserter(points));
    }
    return tracker_.Track(StraightLine(AsSystem(start), target, random_), points);
  }

  std::vector<PathPoint> Solve(const ProductSystem& system) {
    tracker_.context.Checkpoint();
    if (system.columns + 1 < system.rows.size() ||
        std::ranges::any_of(system.side, &LinearProduct::empty)) {
      return {};
    }
    if (system.rows.size() > 1 && system.columns >= system.rows.size()) {
      return SolveFrom(system, AsSystem(system));
    }
    // Either one row vanishes, or the side equations fix x and the matrix has a kernel anyway.
    std::vector<LinearProduct> products = system.side;
    for (std::size_t j = system.rows.size() - 1; j < system.columns; ++j) {
      products.push_back(*system.entries[system.rows.front()][j]);
    }
    std::vector<PathPoint> points = ZerosOfProducts(products, form_.unknowns, form_.variables);
    for (PathPoint& point : points) {
      std::vector<ComplexForm> columns(system.rows.size() - 1, ComplexForm(form_.variables + 1));
      std::vector<const ComplexForm*> forms = {&chart_};
      for (std::size_t j = 0; j < columns.size(); ++j) {
        for (const std::size_t row : system.rows) {
          columns[j][row] = ValueAt(*system.entries[row][j], point);
        }
        forms.push_back(&columns[j]);
      }
      SolveForms(forms, system.rows, point);
    }
    return points;
  }

  /// The multipliers of the rows left out are zero. `system` must outlive the result.
  CircuitSystem AsSystem(const ProductSystem& system) const {
    return [this, &system](Circuit& circuit) {
      std::vector<Jet> equations;
      for (const LinearProduct& side : system.side) equations.push_back(InCircuit(side, circuit));
      for (std::size_t j = 0; j < system.columns; ++j) {
        std::vector<std::pair<Jet, Jet>> products;
        for (const std::size_t row : system.rows) {
          if (!system.entries[row][j]) continue;
          products.emplace_back(circuit.Variable(row), InCircuit(*system.entries[row][j], circuit));
        }
        equations.push_back(circuit.SumOfProducts(products));
      }
      for (const std::size_t row : form_.rows) {
        if (std::ranges::count(system.rows, row) == 0) equations.push_back(circuit.Variable(row));
      }
      equations.push_back(InCircuit({chart_}, circuit));
      return equations;
    };
  }

  const Determinantal& form_;
  const Tracker& tracker_;
  Random& random_;
  ComplexForm chart_;
};

}  // namespace

std::optional<StartSystem> RowDegreeStart(const TermLists& system, const Indices& multipliers) {
  if (multipliers.size() >= kMaxRows) return std::nullopt;
  Determinantal form = Recognize(system, multipliers);
  if (form.columns < form.rows.size()) return std::nullopt;
  std::vector<double> symmetric(form.columns - form.rows.size() + 2);
  symmetric[0] = 1;
  for (const std::size_t row : form.rows) {
    for (std::size_t k = 1; k < symmetric.size(); ++k) {
      symmetric[k] += static_cast<double>(form.row_degrees[row]) * symmetric[k - 1];
    }
  }
  double paths = symmetric.back();
  for (const std::size_t degree : form.side_degrees) paths *= static_cast<double>(degree);
  const bool is_conclusive = IsConclusive(form);
  return StartSystem{
      paths, kCostOfARowPath * paths,
      [form = std::move(form)](const MonomialProgram&, const Tracker& tracker, Random& random) {
        return RowHomotopy(form, tracker, random).Run();
      },
      is_conclusive};
}

}  // namespace roadmap
