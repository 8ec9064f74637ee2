#include "engine/deciding/guesser.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/formula/interval.h"

namespace roadmap::deciding {
namespace {

using cylinders::Budget;

constexpr int kMostGuessSteps = 120;
/// Of the distance to an equation, as a share of the point's size.
constexpr double kGuessTolerance = 1e-12;

double ValueOfStep(const Expressions::Instruction& step, double a, double b) {
  using enum Expressions::Operation;
  switch (step.operation) {
    case kAdd:
      return a + b;
    case kSubtract:
      return a - b;
    case kMultiply:
      return a * b;
    case kDivide:
      return a / b;
    case kMin:
      return std::min(a, b);
    case kMax:
      return std::max(a, b);
    case kPower:
      return step.second == 2 ? a * a : std::pow(a, step.second);
    case kRoot:
      return a < 0 && step.second % 2 == 0
                 ? 0
                 : std::copysign(std::pow(std::fabs(a), 1.0 / step.second), a);
    case kAbs:
      return std::fabs(a);
    case kSin:
      return std::sin(a);
    default:
      return std::cos(a);
  }
}

/// The derivatives of a result in its two operands.
std::pair<double, double> SlopesOfStep(const Expressions::Instruction& step, double a, double b,
                                       double result) {
  using enum Expressions::Operation;
  switch (step.operation) {
    case kAdd:
      return {1, 1};
    case kSubtract:
      return {1, -1};
    case kMultiply:
      return {b, a};
    case kDivide:
      return {1 / b, -result / b};
    case kMin:
    case kMax:
      return {result == a ? 1 : 0, result == a ? 0 : 1};
    case kPower:
    case kRoot: {
      const double exponent = step.operation == kPower ? step.second : 1.0 / step.second;
      return {a == 0 ? 0 : exponent * result / a, 0};
    }
    case kAbs:
      return {a < 0 ? -1 : 1, 0};
    case kSin:
      return {std::cos(a), 0};
    default:
      return {-std::sin(a), 0};
  }
}

/// By Cholesky's method, from the lower triangle.
std::optional<std::vector<double>> SolvePositive(Matrix<double> a, std::vector<double> b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double sum = a[i][j];
      for (std::size_t k = 0; k < j; ++k) sum -= a[i][k] * a[j][k];
      if (j == i && !(sum > 0)) return std::nullopt;
      a[i][j] = j == i ? std::sqrt(sum) : sum / a[j][j];
    }
    for (std::size_t k = 0; k < i; ++k) b[i] -= a[i][k] * b[k];
    b[i] /= a[i][i];
  }
  for (std::size_t i = a.size(); i-- > 0;) {
    b[i] /= a[i][i];
    for (std::size_t k = 0; k < i; ++k) b[k] -= a[i][k] * b[i];
  }
  return b;
}

double SizeOfPoint(const std::vector<double>& point) { return 1 + std::sqrt(Dot(point, point)); }

}  // namespace

Guesser::Guesser(const Formula& formula, Random random)
    : formula_(formula),
      random_(random),
      values_(formula.expressions.size()),
      adjoints_(values_.size()),
      slopes_(formula.atoms.size()),
      norms_(formula.atoms.size()) {
  std::vector<Expressions::Node> outputs;
  for (const Atom& atom : formula.atoms) {
    outputs.push_back(atom.value);
    nodes_of_atoms_.push_back(formula.expressions.Needed({&atom.value, 1}));
    size_ += static_cast<double>(nodes_of_atoms_.back().size() + 4);
  }
  for (const Expressions::Node node : formula.expressions.Needed(outputs)) {
    using enum Expressions::Operation;
    const Expressions::Operation operation = formula.expressions[node].operation;
    if (operation == kConstant) values_[node] = fmpq_get_d(formula.expressions.ValueOf(node).get());
    if (operation == kPi) values_[node] = Interval::Pi().low;
    if (operation != kConstant && operation != kPi) needed_.push_back(node);
  }
}

void Guesser::Evaluate(const std::vector<double>& point) {
  for (const Expressions::Node node : needed_) {
    const Expressions::Instruction& step = formula_.expressions[node];
    values_[node] = step.Operands() == 0
                        ? point[step.first]
                        : ValueOfStep(step, values_[step.first],
                                      step.Operands() > 1 ? values_[step.second] : 0);
  }
}

void Guesser::Differentiate(std::size_t atom) {
  const std::vector<Expressions::Node>& nodes = nodes_of_atoms_[atom];
  for (const Expressions::Node node : nodes) adjoints_[node] = 0;
  adjoints_[nodes.back()] = 1;
  Slopes& slopes = slopes_[atom];
  slopes.clear();
  double norm = 0;
  for (std::size_t k = nodes.size(); k-- > 0;) {
    const Expressions::Instruction& step = formula_.expressions[nodes[k]];
    const double adjoint = adjoints_[nodes[k]];
    if (step.operation == Expressions::Operation::kVariable) {
      slopes.emplace_back(step.first, adjoint);
      norm = std::hypot(norm, adjoint);
    }
    if (step.Operands() == 0) continue;
    const bool has_two = step.Operands() > 1;
    const auto [first, second] = SlopesOfStep(
        step, values_[step.first], has_two ? values_[step.second] : 0, values_[nodes[k]]);
    adjoints_[step.first] += adjoint * first;
    if (has_two) adjoints_[step.second] += adjoint * second;
  }
  // Where it is flat, an atom's value must stand for its distance.
  norms_[atom] = std::max(norm, 1e-3 * std::fabs(values_[nodes.back()]));
  if (norms_[atom] == 0) norms_[atom] = 1;
  for (auto& slope : slopes) slope.second /= norms_[atom];
}

double Guesser::Misses(const Clause& clause, double share, std::vector<Miss>& misses) const {
  if (clause.kind == Clause::Kind::kAtom) {
    const Relation relation = formula_.atoms[clause.atom].relation;
    const double value = values_[formula_.atoms[clause.atom].value] / norms_[clause.atom];
    const double margin = is_tight_ && relation == Relation::kGreaterOrEqual ? 0 : share * margin_;
    const double side = relation == Relation::kNotEqual && value < 0 ? -1 : 1;
    if (relation != Relation::kEqual && side * value >= margin) return 0;
    misses.push_back({clause.atom, relation == Relation::kEqual ? value : value - side * margin});
    return std::isnan(value) ? kInfinity : misses.back().distance * misses.back().distance;
  }
  if (clause.kind == Clause::Kind::kAll) {
    double sum = 0;
    for (const Clause& part : clause.parts) sum += Misses(part, share, misses);
    return sum;
  }
  double least = kInfinity;
  const auto begin = std::ssize(misses);
  for (const Clause& part : clause.parts) {
    const auto end = std::ssize(misses);
    const double own = Misses(part, share, misses);
    if (own < least) misses.erase(misses.begin() + begin, misses.begin() + end);
    if (own >= least) misses.resize(end);
    least = std::min(least, own);
  }
  return least;
}

std::optional<std::vector<double>> Guesser::Step(const std::vector<Miss>& misses, double damping,
                                                 const std::vector<bool>& is_held) const {
  const std::size_t count = formula_.variables();
  Matrix<double> normal(count, std::vector<double>(count));
  std::vector<double> pull(count);
  for (std::size_t i = 0; i < count; ++i) normal[i][i] = damping;
  for (const Miss& miss : misses) {
    for (const auto& [i, slope] : slopes_[miss.atom]) {
      if (is_held[i]) continue;
      pull[i] -= slope * miss.distance;
      for (const auto& [j, other] : slopes_[miss.atom]) {
        if (j <= i && !is_held[j]) normal[i][j] += slope * other;
      }
    }
  }
  return SolvePositive(std::move(normal), std::move(pull));
}

bool Guesser::Converge(std::vector<double>& point, const std::vector<bool>& is_held,
                       Budget& budget) {
  const auto count = static_cast<double>(point.size());
  double damping = 1e-3;
  int slow_steps = 0;
  std::vector<Miss> misses;
  std::vector<Miss> others;
  Evaluate(point);
  for (int step = 0; step < kMostGuessSteps && slow_steps < 8; ++step) {
    budget.Charge(25 * size_);
    for (std::size_t atom = 0; atom < slopes_.size(); ++atom) Differentiate(atom);
    const double tolerance = std::min(kGuessTolerance * SizeOfPoint(point), margin_ / 16);
    if (Misses(formula_.root, 0.25, others) <= tolerance * tolerance) return true;
    misses.clear();
    const double before = Misses(formula_.root, 1, misses);
    if (!std::isfinite(before)) return false;
    for (;; damping *= 8) {
      if (damping > 1e6) return false;
      budget.Charge(1000 + 10 * size_ + count * count * (count / 4 + 10));
      std::optional<std::vector<double>> next = Step(misses, damping, is_held);
      if (!next) continue;
      for (std::size_t i = 0; i < point.size(); ++i) (*next)[i] += point[i];
      Evaluate(*next);
      const double after = Misses(formula_.root, 1, others);
      others.clear();
      if (!(after < before)) continue;
      slow_steps = after > 0.95 * before ? slow_steps + 1 : 0;
      point = std::move(*next);
      damping = std::max(damping / 8, 1e-14);
      break;
    }
  }
  return false;
}

bool Guesser::AreIndependent(const std::vector<Miss>& equations) const {
  Matrix<double> gram(equations.size());
  for (std::size_t a = 0; a < equations.size(); ++a) {
    std::vector<double> dense(formula_.variables());
    for (const auto& [i, slope] : slopes_[equations[a].atom]) dense[i] = slope;
    for (std::size_t b = 0; b <= a; ++b) {
      gram[a].push_back(a == b ? -1e-10 : 0);
      for (const auto& [i, slope] : slopes_[equations[b].atom]) gram[a][b] += dense[i] * slope;
    }
  }
  return SolvePositive(std::move(gram), std::vector<double>(equations.size())).has_value();
}

std::optional<Guess> Guesser::Try(Budget& budget) {
  // Their lengths are coprime, so that all combinations come up.
  constexpr std::array kScales = {1.0, 3.0, 1.0, 10.0, 0.2, 2.0, 200.0};
  constexpr std::array kMargins = {1e-2, 1e-3, 1e-1, 1e-5, 1e-8};
  const std::size_t start = starts_++;
  margin_ = kMargins[start % kMargins.size()];
  is_tight_ = start % 3 == 2 &&
              std::ranges::count(formula_.atoms, Relation::kGreaterOrEqual, &Atom::relation) > 0;
  Guess guess{std::vector<double>(formula_.variables()), is_tight_};
  for (double& x : guess.point) {
    x = kScales[start % kScales.size()] * static_cast<double>(random_.NonZero(1 << 20)) / (1 << 20);
    if (start % 2 == 1) x = std::fabs(x);
  }
  if (!Converge(guess.point, std::vector<bool>(formula_.variables()), budget)) return std::nullopt;
  std::vector<Miss> equations;
  Misses(formula_.root, 0, equations);
  guess.is_tight = guess.is_tight || !AreIndependent(equations);
  return guess;
}

Formula Guesser::Pin(const Guess& guess, Budget& budget) {
  std::vector<double> point = guess.point;
  Formula pinned = formula_;
  std::vector<bool> is_held(point.size());
  is_tight_ = true;
  for (const slong parts : {1, 2, 10, 1000}) {
    const auto scale = static_cast<double>(parts);
    Indices order = IndicesBelow(point.size());
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
      return std::fabs(point[i] * scale - std::round(point[i] * scale));
    });
    for (const std::size_t i : order) {
      if (is_held[i] || formula_.wraps[i] || !(std::fabs(point[i]) < 1e9)) continue;
      std::vector<double> moved = point;
      moved[i] = std::round(point[i] * scale) / scale;
      is_held[i] = true;
      is_held[i] = Converge(moved, is_held, budget);
      if (!is_held[i]) continue;
      Expressions& e = pinned.expressions;
      const Expressions::Node value = e.Constant(Rational(std::lround(point[i] * scale)) / parts);
      pinned.root.parts.push_back({Clause::Kind::kAtom, pinned.atoms.size()});
      pinned.atoms.push_back(
          {e.Binary(Expressions::Operation::kSubtract, e.Variable(i), value), Relation::kEqual, 0});
      point = std::move(moved);
    }
  }
  Evaluate(point);
  for (std::size_t k = 0; k < formula_.atoms.size(); ++k) {
    Differentiate(k);
    Atom& atom = pinned.atoms[k];
    const double distance = std::fabs(values_[atom.value] / norms_[k]);
    if (atom.relation == Relation::kGreaterOrEqual &&
        distance < 10 * kGuessTolerance * SizeOfPoint(point))
      atom.relation = Relation::kEqual;
  }
  return pinned;
}

}  // namespace roadmap::deciding
