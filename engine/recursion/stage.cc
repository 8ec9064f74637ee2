#include "engine/recursion/stage.h"

#include <algorithm>
#include <span>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/solve/finite_solver.h"

namespace roadmap {
namespace {

class StageBuilder {
 public:
  StageBuilder(const AlgebraicSet& set, const Flag& flag, RecursionShape shape, int draw,
               Random& random, const Context& context)
      : set_(set),
        shape_(shape),
        is_hypersurface_(flag.is_bounded),
        draw_(draw),
        random_(random),
        context_(context) {}

  /// `flag` has a function for each of the stage's dimensions.
  void Fill(Stage& stage, std::span<const Polynomial> flag, bool is_in_polar) {
    stage.number = count_++;
    stage.step = StepAt(stage.variety.dimension(), stage.is_bounded, is_in_polar);
    if (stage.is_curve()) {
      stage.functions = {flag.front()};
      return;
    }
    const std::size_t length = stage.step.index - 1;
    stage.functions.assign(flag.begin(), flag.begin() + static_cast<std::ptrdiff_t>(length));
    stage.shares_flag =
        stage.step.cuts == Fibers::kRegular &&
        StepAt(stage.variety.dimension() - 1, true, is_in_polar).cuts != Fibers::kCritical;
    AddPolar(stage, Joined(stage.functions, {stage.shares_flag ? flag[1] : Fresh()}));
    stage.fibers = std::make_unique<Stage>(
        Stage{stage.variety.Fiber(stage.functions), Joined(stage.fixed, stage.functions),
              stage.type.Fiber(length), RecursionNode::Kind::kFibers, stage.depth + 1,
              stage.curve_depth + 1});
    Fill(*stage.fibers, flag.subspan(length), is_in_polar);
    if (stage.step.cuts == Fibers::kRegular) return;
    for (Stage* child : {stage.polar.get(), stage.fibers.get()}) {
      child->singular = child->variety.Singular(random_, context_);
      if (child->is_curve())
        child->critical = child->variety.Critical(child->height(), random_, context_);
    }
  }

 private:
  RecursionStep StepAt(std::size_t dimension, bool is_bounded, bool is_in_polar) const {
    return ChooseStep(shape_,
                      {dimension, set_.variables(), is_bounded, is_hypersurface_, is_in_polar});
  }

  Polynomial Fresh() { return DrawLinear(set_.variables(), draw_, random_); }

  void AddPolar(Stage& stage, const Polynomials& functions) {
    stage.gradients = stage.variety.Gradients(functions);
    stage.polar = std::make_unique<Stage>(Stage{
        stage.variety.Polar(functions, context_), stage.fixed, stage.type.Polar(functions.size()),
        RecursionNode::Kind::kPolar, stage.depth + 1, stage.curve_depth, stage.is_bounded});
    const Variety& polar = stage.polar->variety;
    // Under a regular step the polar curve is traced along the step's own height.
    Polynomials flag = stage.functions;
    if (stage.step.cuts == Fibers::kCritical) {
      RequireFewCriticalPoints(polar.Generators(random_), set_.variables(), context_);
      for (Polynomial& function : flag) function = Fresh();
      if (!stage.is_bounded) flag.front() = ProperFunction(flag.front(), set_.variables());
    }
    stage.critical = polar.Critical(stage.height(), random_, context_);
    Fill(*stage.polar, flag, true);
  }

  const AlgebraicSet& set_;
  RecursionShape shape_;
  bool is_hypersurface_;  ///< A fiber of the proper function has a second equation of degree 2.
  int draw_;
  Random& random_;
  const Context& context_;
  std::size_t count_ = 0;
};

void ListStages(const Stage& stage, std::vector<const Stage*>& stages) {
  stages.push_back(&stage);
  if (stage.is_curve()) return;
  ListStages(*stage.polar, stages);
  ListStages(*stage.fibers, stages);
}

std::size_t GenericDegree(const AlgebraicSet& set, const Stage& stage,
                          const SolverSetting& setting) {
  Random random = setting.random.Fork(stage.number);
  Polynomials equations = stage.variety.AllMinors();
  for (const Polynomial& function : stage.fixed) equations.push_back(function - random.Generic());
  for (std::size_t i = 0; i < stage.variety.dimension(); ++i) {
    const std::vector<std::int64_t> form = GenericForm(set.variables(), random);
    equations.push_back(Polynomial::Linear(form) - random.Generic());
  }
  return CountSolutions(set.Meet(equations), setting).value_or(0);
}

}  // namespace

Stage LayOutStages(const AlgebraicSet& set, const Flag& flag, RecursionShape shape, int draw,
                   Random& random, const Context& context) {
  // A proper function becomes a coordinate by one more variable and one more equation.
  const std::size_t lifted = flag.is_bounded || set.dimension() == 1 ? 0 : 1;
  Stage root{Variety(set),
             {},
             {{set.variables() + lifted}, {set.equations().size() + lifted}},
             RecursionNode::Kind::kSet,
             0,
             0,
             flag.is_bounded};
  StageBuilder(set, flag, shape, draw, random, context).Fill(root, flag.functions, false);
  if (root.is_curve()) root.critical = root.variety.Critical(root.height(), random, context);
  return root;
}

void Tally::Add(const Tally& more) {
  fibers += more.fibers;
  base_degree = std::max(base_degree, more.base_degree);
  critical_points = std::max(critical_points, more.critical_points);
}

RecursionTree DescribeStages(const AlgebraicSet& set, const Stage& root, std::vector<Tally> tallies,
                             const SolverSetting& setting) {
  std::vector<const Stage*> stages;
  ListStages(root, stages);
  tallies.resize(stages.size());
  slong degree = root.is_bounded || root.is_curve() ? 1 : 2;
  for (const Polynomial& equation : set.equations()) degree = std::max(degree, equation.Degree());
  RecursionTree tree(stages.size());
  setting.context.ParallelFor(stages.size(), [&](std::size_t i) {
    const Stage& stage = *stages[i];
    tree[i] = {stage.depth,
               stage.kind,
               stage.variety.dimension(),
               GenericDegree(set, stage, setting),
               tallies[i].fibers,
               tallies[i].base_degree,
               tallies[i].critical_points,
               stage.step.cuts,
               stage.type.ToText(),
               RoundToDecimal(stage.type.DegreeBound(degree), 3).text};
  });
  return tree;
}

}  // namespace roadmap
