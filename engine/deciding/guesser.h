// Guesses points of a formula's set in floating point. It proves nothing.
//
// From a random start it takes steps of Levenberg and Marquardt on the atoms that are broken, each
// scaled by its gradient so that it measures a distance. Of an "or" it mends the nearest branch.
#pragma once

#include <optional>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/cylinders/budget.h"
#include "engine/formula/formula.h"
#include "engine/runtime/random.h"

namespace roadmap::deciding {

struct Guess {
  std::vector<double> point;
  /// Closed inequalities may hold with equality, or the equations be dependent, so that no
  /// enclosure can prove a point near it.
  bool is_tight = false;
};

/// For one thread. Each member may throw OutOfWork.
class Guesser {
 public:
  /// The formula must outlive this.
  Guesser(const Formula& formula, Random random);

  /// From the next start.
  std::optional<Guess> Try(cylinders::Budget& budget);
  /// A part of the set, with as many variables held at short decimals as can be while the rest
  /// still meet the formula. Closed inequalities that are then tight become equations. What is left
  /// free is rigid, and exact algebra can find it.
  Formula Pin(const Guess& guess, cylinders::Budget& budget);

 private:
  using Slopes = std::vector<std::pair<std::size_t, double>>;
  struct Miss {
    std::size_t atom;
    double distance;  ///< Signed like the atom's value.
  };

  bool Converge(std::vector<double>& point, const std::vector<bool>& is_held,
                cylinders::Budget& budget);
  void Evaluate(const std::vector<double>& point);
  void Differentiate(std::size_t atom);
  /// Lists the atoms to mend, and returns the sum of their squared distances. Inequalities count
  /// as broken within that share of their margin.
  double Misses(const Clause& clause, double share, std::vector<Miss>& misses) const;
  std::optional<std::vector<double>> Step(const std::vector<Miss>& misses, double damping,
                                          const std::vector<bool>& is_held) const;
  bool AreIndependent(const std::vector<Miss>& equations) const;

  const Formula& formula_;
  Random random_;
  std::size_t starts_ = 0;
  double margin_ = 0;
  bool is_tight_ = false;  ///< Closed inequalities have no margin.
  std::vector<Expressions::Node> needed_;
  Matrix<Expressions::Node> nodes_of_atoms_;
  double size_ = 0;  ///< Of those lists together.
  std::vector<double> values_;
  std::vector<double> adjoints_;
  std::vector<Slopes> slopes_;  ///< For each atom, its gradient divided by `norms_`.
  std::vector<double> norms_;
};

}  // namespace roadmap::deciding
