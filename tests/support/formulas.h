// Formulas for tests: from text, at random, and evaluated plainly at a point.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "engine/cells/cell_route.h"
#include "engine/formula/formula.h"
#include "engine/formula/range_evaluator.h"
#include "engine/problem/parser.h"
#include "engine/runtime/random.h"

namespace roadmap::testing {

/// A semicolon ends a line.
inline Formula FormulaOf(std::string text) {
  std::ranges::replace(text, ';', '\n');
  return ParseProblem(text).formula;
}

inline std::vector<Rational> PointOf(const std::vector<std::string>& coordinates) {
  std::vector<Rational> point;
  for (const std::string& coordinate : coordinates) point.push_back(ParseNumber(coordinate));
  return point;
}

/// A value that 1000 bits cannot tell from zero counts as zero.
inline bool IsInSet(const Formula& formula, const std::vector<Rational>& point) {
  const WorkingPrecision precision(1000);
  RangeEvaluator evaluator(formula.expressions, point.size());
  evaluator.SetBox({point.begin(), point.end()});
  const auto holds = [&](const auto& self, const Clause& clause) -> bool {
    const auto part_holds = [&](const Clause& part) { return self(self, part); };
    if (clause.kind == Clause::Kind::kAll) return std::ranges::all_of(clause.parts, part_holds);
    if (clause.kind == Clause::Kind::kAny) return std::ranges::any_of(clause.parts, part_holds);
    const Atom& atom = formula.atoms[clause.atom];
    return Holds(atom.relation, evaluator.Value(atom.value).Sign().value_or(0));
  };
  return holds(holds, formula.root);
}

/// Whether the route's points are in the set, and a few points of each segment if it claims so.
inline bool StaysInSet(const Formula& formula, const CellRoute& route) {
  for (std::size_t k = 1; k < route.points.size(); ++k) {
    const CellPoint& end = route.points[k];
    for (int eighths = route.is_polyline ? 1 : 8; eighths <= 8 && end.is_exact; ++eighths) {
      std::vector<Rational> point = route.points[k - 1].coordinates;
      for (std::size_t i = 0; i < point.size(); ++i) {
        point[i] = point[i] + (end.coordinates[i] - point[i]) * eighths / 8;
      }
      if (!IsInSet(formula, point)) return false;
    }
  }
  return true;
}

/// Scenes in the cube from 0 to 4, with numbers so round that boundaries often touch.
class RoundScenes {
 public:
  enum Shapes : std::uint8_t { kBalls = 1, kBoxes = 2, kSlants = 4 };

  RoundScenes(std::uint64_t seed, std::size_t variables) : random_(seed), n_(variables) {}

  /// Obstacles, or with `is_union` pieces of the set, of the given shapes.
  std::string Text(int shapes, int count, bool is_union = false) {
    std::string text = n_ == 2 ? "variables x, y" : "variables x, y, z";
    for (std::size_t i = 0; i < n_; ++i) text += ";0" + Less() + Name(i) + Less() + "4";
    for (int k = 0; k < count; ++k) {
      int shape = 0;
      while ((shape & shapes) == 0) shape = 1 << random_.Below(3);
      text += (!is_union ? ";not (" : k == 0 ? ";(" : " or (") + Shape(shape) + ")";
    }
    return text;
  }

  /// A point of the set on a grid of quarters, if a few tries find one.
  std::optional<std::vector<Rational>> PointIn(const Formula& formula) {
    for (int tries = 0; tries < 30; ++tries) {
      std::vector<Rational> point;
      while (point.size() < n_) point.emplace_back(static_cast<slong>(random_.Below(17)), 4);
      if (IsInSet(formula, point)) return point;
    }
    return std::nullopt;
  }

 private:
  static std::string Name(std::size_t i) { return {"xyz"[i]}; }
  std::string Less() {
    return closed_ == 2 ? (random_.Below(2) ? " < " : " <= ") : closed_ ? " <= " : " < ";
  }
  std::string Halves(int from, int to) {
    return "(" + std::to_string(from + static_cast<int>(random_.Below(to - from + 1))) + "/2)";
  }

  std::string Shape(int shape) {
    std::string text;
    for (std::size_t i = 0; i < n_; ++i) {
      if (i > 0) text += shape == kBalls ? " + " : " and ";
      if (shape == kBalls) {
        text += "(" + Name(i) + " - " + Halves(0, 8) + ")^2";
        continue;
      }
      const bool is_slanted = shape == kSlants && i < 2;
      const std::string low = Halves(-1, 7);
      text += low + Less();
      text += !is_slanted ? Name(i) : i == 0 ? "x + y - 2" : "x - y + 2";
      text += Less() + low + " + ";
      text += Halves(1, 2 * static_cast<int>(n_));
    }
    if (shape != kBalls) return text;
    text += Less();
    return text + Halves(1, static_cast<int>(n_) + 1) + "^2";
  }

  Random random_;
  std::size_t n_;
  std::uint64_t closed_ = random_.Below(3);  ///< No relation, all of them, or some.
};

}  // namespace roadmap::testing
