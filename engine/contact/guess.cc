#include "engine/contact/guess.h"

#include <algorithm>

#include "engine/formula/range_evaluator.h"

namespace roadmap::cells {
namespace {

/// The x that makes |rows·x - right| least.
std::optional<std::vector<Float>> LeastSquares(const Matrix<Float>& rows,
                                               const std::vector<Float>& right) {
  const Matrix<Float> columns = Transposed(rows);
  Matrix<Float> normal;
  for (const std::vector<Float>& column : columns) normal.push_back(Times(columns, column));
  const std::optional<Matrix<Float>> inverse = Inverse(std::move(normal));
  if (!inverse) return std::nullopt;
  return Times(*inverse, Times(columns, right));
}

/// The equations f_i = 0 and, with `weights`, ∇f_0 + Σ weights[i - 1]·∇f_i = 0, in the unknowns x
/// and the weights: their derivatives and their values.
std::pair<Matrix<Float>, std::vector<Float>> Linearized(
    const std::vector<Jet>& jets, const std::optional<std::vector<Float>>& weights) {
  const std::size_t n = jets[0].gradient.size();
  const std::size_t width = n + (weights ? weights->size() : 0);
  Matrix<Float> rows;
  std::vector<Float> values;
  for (const Jet& jet : jets) {
    values.push_back(jet.value.low);
    rows.emplace_back(width);
    for (std::size_t j = 0; j < n; ++j) rows.back()[j] = jet.gradient[j].low;
  }
  for (std::size_t j = 0; j < n && weights; ++j) {
    values.emplace_back();
    rows.emplace_back(width);
    for (std::size_t i = 0; i < jets.size(); ++i) {
      const Float weight = i == 0 ? 1 : (*weights)[i - 1];
      AddProduct(values.back(), weight, jets[i].gradient[j].low);
      if (i > 0) rows.back()[n + i - 1] = jets[i].gradient[j].low;
      for (std::size_t k = 0; k < n; ++k) {
        AddProduct(rows.back()[k], weight, jets[i].hessian[j][k].low);
      }
    }
  }
  return {rows, values};
}

std::optional<std::vector<Float>> FirstWeights(const std::vector<Jet>& jets) {
  if (jets.size() == 1) return std::vector<Float>();
  Matrix<Float> rows(jets[0].gradient.size());
  std::vector<Float> right;
  for (std::size_t j = 0; j < rows.size(); ++j) {
    right.push_back(-jets[0].gradient[j].low);
    for (std::size_t i = 1; i < jets.size(); ++i) rows[j].push_back(jets[i].gradient[j].low);
  }
  return LeastSquares(rows, right);
}

std::vector<Range> AsPoint(const std::vector<Float>& x) {
  std::vector<Range> point;
  for (const Float& coordinate : x) point.emplace_back(coordinate, coordinate);
  return point;
}

/// Integers, much shorter than chance would give, whose sum with the numbers nearly vanishes.
std::optional<std::vector<Integer>> IntegerRelation(const std::vector<Float>& numbers, slong bits) {
  const auto size = static_cast<slong>(numbers.size());
  const slong trusted = bits * 7 / 8;
  fmpz_mat_struct lattice;
  fmpz_mat_init(&lattice, size, size + 1);
  for (slong i = 0; i < size; ++i) {
    fmpz_one(fmpz_mat_entry(&lattice, i, i));
    arf_get_fmpz(fmpz_mat_entry(&lattice, i, size), Shifted(numbers[i], trusted).get(),
                 ARF_RND_NEAR);
  }
  fmpz_lll_struct settings;
  fmpz_lll_context_init_default(&settings);
  fmpz_lll(&lattice, nullptr, &settings);
  std::vector<Integer> relation;
  slong longest = 0;
  for (slong j = 0; j <= size; ++j) {
    relation.push_back(Integer::CopyOf(fmpz_mat_entry(&lattice, 0, j)));
    longest = std::max(longest, relation.back().Bits());
  }
  fmpz_mat_clear(&lattice);
  relation.pop_back();
  if (longest * size > trusted - 40) return std::nullopt;
  return relation;
}

/// `x` as a polynomial in θ, whose first powers are given.
std::optional<Element> InField(const Float& x, std::vector<Float> powers, slong bits) {
  powers.push_back(x);
  std::optional<std::vector<Integer>> relation = IntegerRelation(powers, bits);
  if (!relation || relation->back().Sign() == 0) return std::nullopt;
  const Element scale(-1 / Rational(relation->back()));
  relation->pop_back();
  return Element(IntegerPolynomial(*relation)) * scale;
}

/// Sets the point's field to one of that degree, and returns the numbers in it.
std::optional<std::vector<Element>> InFieldOfDegree(int degree, const std::vector<Float>& numbers,
                                                    slong bits, ExactPoint& point) {
  std::vector<Float> powers = {1};
  point.modulus = IntegerPolynomial(std::vector<Integer>{0, 1});
  if (degree > 1) {
    Float theta;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      AddProduct(theta, static_cast<double>(1 + i * i), numbers[i]);
    }
    for (int k = 0; k < degree; ++k) powers.push_back(powers.back() * theta);
    const std::optional<std::vector<Integer>> relation = IntegerRelation(powers, bits);
    if (!relation) return std::nullopt;
    powers.pop_back();
    point.modulus = IntegerPolynomial(*relation);
    const WorkingPrecision precision(448);
    point.theta = Range(theta, theta) + Range(-0x1p-400, 0x1p-400);
  }
  std::vector<Element> elements;
  for (const Float& number : numbers) {
    std::optional<Element> element = InField(number, powers, bits);
    if (!element) return std::nullopt;
    elements.push_back(std::move(*element));
  }
  return elements;
}

std::vector<bool> AnglesOf(const Germ& germ) {
  using enum Expressions::Operation;
  std::vector<bool> is_angle(germ.size);
  for (Expressions::Node node = 0; node < germ.expressions.size(); ++node) {
    const Expressions::Instruction& wave = germ.expressions[node];
    if (wave.operation != kSin && wave.operation != kCos) continue;
    for (const Expressions::Node read : germ.expressions.Needed({&wave.first, 1})) {
      const Expressions::Instruction& instruction = germ.expressions[read];
      if (instruction.operation == kVariable) is_angle[instruction.first] = true;
    }
  }
  return is_angle;
}

}  // namespace

std::optional<std::vector<Float>> ApproachZero(const Germ& germ, bool touch,
                                               const std::vector<Float>& start, slong bits) {
  const WorkingPrecision precision(bits + 32);
  std::vector<Float> x = start;
  std::optional<std::vector<Float>> weights;
  Float last_error = std::numeric_limits<double>::infinity();
  for (int round = 0; round < 16; ++round) {
    const std::optional<std::vector<Jet>> jets = JetsOver(germ, AsPoint(x));
    if (!jets) return std::nullopt;
    if (touch && round == 0) weights = FirstWeights(*jets);
    if (touch && !weights) return std::nullopt;
    const auto [rows, values] = Linearized(*jets, weights);
    const Float error = Dot(values, values);
    if (error < Shifted(1, -2 * bits)) return x;
    if (round > 1 && !(error < Shifted(last_error, -8))) return std::nullopt;
    last_error = error;
    const std::optional<std::vector<Float>> step = LeastSquares(rows, values);
    if (!step) return std::nullopt;
    for (std::size_t j = 0; j < step->size(); ++j) {
      (j < x.size() ? x[j] : (*weights)[j - x.size()]) += -(*step)[j];
    }
  }
  return std::nullopt;
}

std::optional<ExactPoint> Recognize(const Germ& germ, const std::vector<Float>& point, slong bits) {
  const WorkingPrecision precision(bits + 32);
  const std::vector<bool> is_angle = AnglesOf(germ);
  RangeEvaluator evaluator(germ.expressions, germ.size);
  evaluator.SetBox(AsPoint(point));
  std::vector<Float> numbers;
  for (std::size_t i = 0; i < germ.size; ++i) {
    numbers.push_back(is_angle[i] ? Cos(evaluator.box()[i]).low : point[i]);
    if (is_angle[i]) numbers.push_back(Sin(evaluator.box()[i]).low);
  }
  for (Expressions::Node node = 0; node < germ.expressions.size(); ++node) {
    if (germ.expressions[node].operation != Expressions::Operation::kRoot) continue;
    numbers.push_back(evaluator.Value(node).low);
  }
  if (!std::ranges::all_of(numbers, [](const Float& x) { return Abs(x) < 0x1p200; })) {
    return std::nullopt;
  }
  for (int degree = 1; degree <= (bits > 512 ? 8 : 1); ++degree) {
    ExactPoint exact;
    const std::optional<std::vector<Element>> elements =
        InFieldOfDegree(degree, numbers, bits, exact);
    if (!elements) continue;
    auto next = elements->begin();
    for (std::size_t i = 0; i < germ.size; ++i) {
      exact.coordinates.push_back({*next++, std::nullopt, point[i].ToDouble()});
      if (is_angle[i]) exact.coordinates.back().sine = *next++;
    }
    exact.roots.assign(next, elements->end());
    if (exact.IsValid()) return exact;
  }
  return std::nullopt;
}

}  // namespace roadmap::cells
