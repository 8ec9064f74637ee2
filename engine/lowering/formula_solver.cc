#include "engine/lowering/formula_solver.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <numeric>
#include <string>
#include <utility>

#include "engine/formula/linear_form.h"
#include "engine/lowering/elimination.h"
#include "engine/lowering/lifting.h"
#include "engine/lowering/solution_filter.h"
#include "engine/solve/finite_sets.h"
#include "engine/solve/solver.h"

namespace roadmap {
namespace {

constexpr std::size_t kMostBranches = 256;

/// The least common multiple of `known` and the slope's denominator.
slong WithDenominator(slong known, const Rational& slope, const Context& context) {
  const auto most = static_cast<slong>(context.limits().degree);
  const fmpz* denominator = fmpq_denref(slope.get());
  if (fmpz_cmp_si(denominator, most) <= 0 && std::lcm(known, fmpz_get_si(denominator)) <= most)
    return std::lcm(known, fmpz_get_si(denominator));
  throw Error(ErrorKind::kLimit, "DEGREE_TOO_HIGH",
              "the fractions of an angle are too fine: their degree is past the limit of " +
                  std::to_string(most) + "; round them");
}

class FormulaSolver {
 public:
  FormulaSolver(const Problem& problem, bool wants_exact, const SolverSetting& setting)
      : problem_(problem),
        formula_(problem.formula),
        expressions_(formula_.expressions),
        wants_exact_(wants_exact),
        setting_(setting),
        scales_(Scales()),
        filter_(formula_, problem.axes, scales_, setting.context) {}

  FormulaSolutions Run() && {
    const Matrix<std::size_t> branches = BranchesOf(formula_.root);
    is_single_ = branches.size() == 1;
    has_count_ = std::ranges::count(scales_, 1) == std::ssize(scales_);
    for (const Indices& branch : branches) {
      SolveBranch(branch);
      Clause& earlier = excluded_.emplace_back();
      for (const std::size_t atom : branch) earlier.parts.push_back({Clause::Kind::kAtom, atom});
    }
    result_.real = filter_.Texts();
    result_.scales = scales_;
    if (!is_single_) result_.complex = result_.exact ? result_.exact->q.Degree() : 0;
    if (!has_count_) result_.complex.reset();
    if (!wants_exact_) result_.exact.reset();
    return std::move(result_);
  }

 private:
  using Node = Expressions::Node;
  using enum Expressions::Operation;

  struct Lifted {
    Lifting lifting;
    System system;
    std::map<std::size_t, Polynomial> tested;  ///< For each atom whose zeros it can tell.
  };

  /// So that each sine and cosine is of whole multiples of the angles q/scale.
  std::vector<slong> Scales() const {
    std::vector<slong> scales(problem_.axes.size(), 1);
    for (Node node = 0; node < expressions_.size(); ++node) {
      if (expressions_[node].operation != kSin && expressions_[node].operation != kCos) continue;
      for (const auto& [axis, slope] :
           LinearFormOf(expressions_, expressions_[node].first).value_or(LinearForm()).slopes)
        scales[axis] = WithDenominator(scales[axis], slope, setting_.context);
    }
    return scales;
  }

  bool IsUnit(std::size_t atom) const {
    return std::ranges::binary_search(problem_.unit_atoms, atom);
  }

  /// Lists of equations such that each point of the clause satisfies all of one.
  Matrix<std::size_t> BranchesOf(const Clause& clause) const {
    if (clause.kind == Clause::Kind::kAtom) {
      const bool is_equation =
          formula_.atoms[clause.atom].relation == Relation::kEqual || IsUnit(clause.atom);
      return {is_equation ? Indices{clause.atom} : Indices()};
    }
    const bool is_all = clause.kind == Clause::Kind::kAll;
    Matrix<std::size_t> branches(is_all ? 1 : 0);
    for (const Clause& part : clause.parts) {
      const Matrix<std::size_t> own = BranchesOf(part);
      if (!is_all && std::ranges::any_of(own, &Indices::empty)) return {Indices()};
      for (const Indices& first : is_all ? std::exchange(branches, {}) : Matrix<std::size_t>(1)) {
        for (const Indices& second : own)
          std::ranges::copy(second, std::back_inserter(branches.emplace_back(first)));
      }
      if (branches.size() > kMostBranches) throw TooManyPieces();
    }
    return branches;
  }

  /// If the atom is linear in angles alone, a multiple of it that is whole in each.
  std::optional<Node> AngleOf(std::size_t atom) {
    const std::optional<LinearForm> form = LinearFormOf(expressions_, formula_.atoms[atom].value);
    if (!form || form->slopes.empty()) return std::nullopt;
    slong times = 1;
    for (const auto& [axis, slope] : form->slopes) {
      if (!problem_.axes[axis].is_angle) return std::nullopt;
      times = WithDenominator(times, slope, setting_.context);
    }
    return expressions_.Binary(kMultiply, expressions_.Constant(times), formula_.atoms[atom].value);
  }

  /// Where the atom is small, this is zero just if it is.
  Atom StandIn(std::size_t atom) {
    Atom stand_in = formula_.atoms[atom];
    if (const std::optional<Node> angle = AngleOf(atom))
      stand_in.value = expressions_.Unary(kSin, *angle);
    return stand_in;
  }

  Lifted LiftBranch(const Indices& branch, const Indices& tested) {
    std::vector<Atom> atoms;
    for (const std::size_t atom : tested) atoms.push_back(StandIn(atom));
    for (const std::size_t atom : branch) {
      const auto add_less_one = [&](Node value) {
        atoms.push_back({expressions_.Binary(kSubtract, value, expressions_.Constant(1)),
                         Relation::kEqual, formula_.atoms[atom].line});
      };
      if (IsUnit(atom)) add_less_one(formula_.atoms[atom].value);
      if (!IsUnit(atom)) atoms.push_back(StandIn(atom));
      if (const std::optional<Node> angle = AngleOf(atom))
        add_less_one(expressions_.Unary(kCos, *angle));
    }
    Lifted lifted{Lift(expressions_, atoms, problem_.axes, setting_.context, scales_), {}, {}};
    lifted.system = {lifted.lifting.circles, lifted.lifting.variables()};
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const Polynomial& value = lifted.lifting.values[i];
      if (i < tested.size()) lifted.tested.emplace(tested[i], value);
      if (i >= tested.size() && !value.IsZero()) lifted.system.equations.push_back(value);
    }
    for (const HiddenVariable& hidden : lifted.lifting.hidden)
      lifted.system.equations.push_back(hidden.equation);
    return lifted;
  }

  /// The strict inequalities that must hold and are algebraic.
  Indices Guards() {
    Indices guards;
    for (const Clause& part : formula_.root.parts) {
      if (part.kind != Clause::Kind::kAtom || Holds(formula_.atoms[part.atom].relation, 0) ||
          AngleOf(part.atom))
        continue;
      try {
        LiftBranch({}, {part.atom});
        guards.push_back(part.atom);
      } catch (const Error& error) {
        if (error.reason() != "NOT_ALGEBRAIC") throw;
      }
    }
    return guards;
  }

  /// Each solution comes once for each conjugate of the constants, if these lie in one field.
  std::optional<std::size_t> CopiesOfEachSolution(const Lifting& lifting) const {
    Indices constants;
    for (const HiddenVariable& hidden : lifting.hidden) {
      if (hidden.value) constants.push_back(hidden.index);
      if (!hidden.value && hidden.kind != HiddenVariable::Kind::kReciprocal) return std::nullopt;
    }
    if (constants.empty()) return 1;
    System own{{}, constants.size()};
    for (const std::size_t index : constants)
      own.equations.push_back(
          lifting.hidden[index - lifting.declared].equation.InVariables(constants));
    const std::optional<Solutions> field = Parametrize(own, setting_, {});
    if (!is_single_ || !field || field->parametrization.q.IrreducibleFactors().size() != 1)
      return std::nullopt;
    return field->parametrization.q.Degree();
  }

  /// Nothing if the complex solutions are infinitely many. The first time, it counts and keeps
  /// them.
  std::optional<RealSolutions> SolveLifted(const Lifted& lifted, bool is_first) {
    std::optional<RealSolutions> found;
    if (is_single_ && !wants_exact_ && lifted.tested.empty()) {
      found = FindReal(lifted.system, setting_);
    } else if (std::optional<Solutions> all = Solve(lifted.system, setting_)) {
      if (is_first && (wants_exact_ || !is_single_)) {
        Parametrization own =
            lifted.lifting.hidden.empty()
                ? all->parametrization
                : Projection(all->parametrization, lifted.lifting.declared, setting_);
        result_.exact = result_.exact ? Union(*result_.exact, own, setting_) : std::move(own);
      }
      found = RealPartOf(std::move(*all));
    }
    if (!found) return std::nullopt;
    if (is_first) {
      const std::optional<std::size_t> copies = CopiesOfEachSolution(lifted.lifting);
      has_count_ = has_count_ && copies;
      result_.complex = found->count / copies.value_or(1);
      result_.is_numeric = result_.is_numeric && found->roots != nullptr;
    }
    std::erase_if(found->real, [&](const AlgebraicPointPtr& point) {
      return !IsOnRightSheet(*point, lifted.lifting);
    });
    return found;
  }

  void SolveBranch(const Indices& branch) {
    Indices zeros = branch;
    std::erase_if(zeros, [&](std::size_t atom) { return IsUnit(atom) || AngleOf(atom); });
    Indices guards;
    Indices tested;
    for (bool is_first = true;;) {
      Lifted lifted = LiftBranch(branch, tested);
      for (const std::size_t guard : guards) {
        const Polynomial reciprocal = Polynomial::Variable(lifted.system.AllVariables());
        lifted.system.equations.push_back(reciprocal * lifted.tested.at(guard) - 1);
      }
      const std::optional<RealSolutions> found = SolveLifted(lifted, is_first);
      if (!found) {
        guards = guards.empty() ? Guards() : Indices();
        if (guards.empty()) throw NotFinite(DimensionOf(lifted.system, setting_));
        tested = guards;
        has_count_ = false;
        continue;
      }
      is_first = false;
      const Indices undecided = filter_.Add(
          found->real, zeros, excluded_,
          [&](const AlgebraicPoint& point, std::size_t atom) -> std::optional<bool> {
            if (std::ranges::count(branch, atom) > 0) return true;
            if (!lifted.tested.contains(atom)) return std::nullopt;
            return AllVanishAt(AsParametrized(point), {lifted.tested.at(atom)}, setting_);
          });
      if (undecided.empty()) return;
      tested.insert(tested.end(), undecided.begin(), undecided.end());
    }
  }

  static Error NotFinite(int dimension) {
    return {ErrorKind::kUnsupported, "NOT_FINITE",
            "the system is not finite: the complex solutions of its equations have dimension " +
                std::to_string(dimension) + "; add equations, or ask for components"};
  }

  const Problem& problem_;
  const Formula& formula_;
  Expressions expressions_;  ///< The formula's, and those that stand in for them.
  bool wants_exact_;
  const SolverSetting& setting_;
  std::vector<slong> scales_;
  SolutionFilter filter_;
  std::vector<Clause> excluded_;  ///< The branches that are done.
  bool is_single_ = true;
  bool has_count_ = true;
  FormulaSolutions result_;
};

}  // namespace

FormulaSolutions SolveFormula(const Problem& problem, bool wants_exact,
                              const SolverSetting& setting) {
  return FormulaSolver(problem, wants_exact, setting).Run();
}

}  // namespace roadmap
