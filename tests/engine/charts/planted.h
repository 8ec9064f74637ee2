// Sets with equations for the tests of charts.
#pragma once

#include <memory>
#include <string>

#include "engine/api/engine.h"
#include "engine/charts/atlas.h"
#include "engine/problem/parser.h"

namespace roadmap::charts {

inline const std::string kSphere = "variables x, y, z\nx^2 + y^2 + z^2 = 1\n";

inline Options ByCells(const std::string& step = "") {
  return {.step = step, .method = Method::kCells, .save = true};
}

/// A problem's pieces. @pre It is bounded.
struct Planted {
  explicit Planted(const std::string& text)
      : formula(ParseProblem(text).formula),
        pieces(std::make_unique<const Pieces>(formula, RootOf(formula, context), context)) {}

  /// It takes the pieces.
  Atlas Count() {
    Budget budget(std::nullopt, context);
    std::string status;
    return CountByCharts(std::move(pieces), budget, status);
  }

  Context context;
  Formula formula;
  std::unique_ptr<const Pieces> pieces;
};

}  // namespace roadmap::charts
