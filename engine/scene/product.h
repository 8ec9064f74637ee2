// A set as a product of factors. Its components are the products of theirs, numbered with the last
// factor's changing fastest.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "engine/method/combinations.h"
#include "engine/method/method.h"
#include "engine/scene/split.h"

namespace roadmap {

struct PathRequest {
  std::span<const Site> ends;  ///< Two of them.
  std::optional<Rational> step;
};

/// Once it is solved, its const members may be called from several threads.
class Product {
 public:
  explicit Product(SplitSet set) : set_(std::move(set)), solved_(set_.factors.size()) {}

  Split split() const { return set_.split; }

  /// Solves every factor, and labels the request's sites. The sites and the setting must outlive
  /// the product.
  ComponentsAnswer Solve(Method method, const SolveRequest& request, const SolverSetting& setting);
  /// Solves only what the path needs.
  PathAnswer SolvePath(Method method, RecursionShape shape, const PathRequest& request,
                       const SolverSetting& setting) const;
  /// Reads what `Save` wrote.
  void Load(WordReader& in, Context& context);

  /// The rest need the product solved.
  ComponentsAnswer Describe(std::span<const Site> sites, const SolverSetting& setting) const;
  LabelsAnswer Label(std::span<const Site> sites, const SolverSetting& setting) const;
  PathAnswer Path(const PathRequest& request, const SolverSetting& setting) const;
  /// @pre It is one factor, for the roadmap of a product is no product of roadmaps.
  Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const;
  void Save(WordWriter& out, const SolverSetting& setting) const;
  Verification Verify(const SolverSetting& setting) const;

 private:
  /// Given a factor's index, it may leave the question open.
  using PathFinder = std::function<std::optional<FactorPath>(std::size_t, const PathQuestion&)>;

  std::vector<Site> SitesIn(std::size_t factor, std::span<const Site> sites) const;
  /// @throws Error of kind kLimit if their combinations are too many.
  std::vector<FactorPoints> SamplesOfFactors() const;
  PathAnswer PathBy(const PathFinder& quickly, const PathFinder& slowly, Method method,
                    const PathRequest& request, const SolverSetting& setting) const;
  /// parts[f][i] is site i in factor f. Their components count only if the product is solved.
  LabelsAnswer Assemble(std::span<const Site> sites, const Matrix<PlacedPart>& parts) const;
  void Scatter(std::size_t factor, const Coordinates& part, Coordinates& whole) const;
  std::vector<Coordinates> Interleave(const std::vector<FactorPath>& paths) const;
  void AddFigures(const std::vector<FactorPath>& paths, PathAnswer& answer,
                  const Context& context) const;

  SplitSet set_;
  std::vector<std::unique_ptr<const SolvedFactor>> solved_;
  std::span<const Site> given_;  ///< The sites that it was solved through.
  Matrix<Site> solved_through_;  ///< Their parts in each factor, which keep their placements.
};

}  // namespace roadmap
