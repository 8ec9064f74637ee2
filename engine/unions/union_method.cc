#include "engine/unions/union_method.h"

#include <utility>

#include "engine/unions/solved_union.h"

namespace roadmap {
namespace {

class ByUnion final : public FactorMethod {
 public:
  explicit ByUnion(PieceSolver solver) : solver_(std::move(solver)) {}

  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    const PieceSet pieces = PieceSet::Of(*factor.formula(), factor.axes(), setting);
    const Landing landing = std::move(pieces.Locate(site, setting).front());
    return pieces.Projected(solver_.place(pieces[landing.piece], landing.site, setting), landing);
  }

  std::optional<FactorPath> JoinAtOnce(const Factor& factor, const PathQuestion& question,
                                       std::optional<double> /*effort*/,
                                       const SolverSetting& setting) const override {
    if (Obstacle(factor, setting)) return std::nullopt;
    const PieceSet pieces = PieceSet::Of(*factor.formula(), factor.axes(), setting);
    const std::vector<Landing> from = pieces.Locate(question.ends[0], setting);
    const std::vector<Landing> to = pieces.Locate(question.ends[1], setting);
    if (from.size() > 1 || to.size() > 1 || from[0].piece != to[0].piece) return std::nullopt;
    const std::vector<Site> ends = {from[0].site, to[0].site};
    std::optional<FactorPath> path =
        solver_.join_at_once(pieces[from[0].piece], {ends, question.step}, setting);
    // Another piece may join what this one parts.
    if (!path || (path->points.empty() && pieces.size() > 1)) return std::nullopt;
    return ProjectedPath(std::move(*path), factor, pieces, from[0], to[0]);
  }

  std::optional<Error> Obstacle(const Factor& factor, const SolverSetting& setting) const override {
    try {
      Lower(*factor.formula(), factor.axes(), setting.context);
      return std::nullopt;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kUnsupported) throw;
      return error;
    }
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                      const SolverSetting& setting) const override {
    PieceSet pieces = PieceSet::Of(*factor.formula(), factor.axes(), setting);
    // A bad point is refused before the long work.
    for (const Site& site : request.sites) pieces.Locate(site, setting);
    SolvedPieces solved(pieces.size());
    setting.context.ParallelFor(solved.size(), [&](std::size_t i) {
      solved[i] = solver_.solve(pieces[i], {{}, request.shape, request.will_be_drawn}, setting);
    });
    std::vector<Link> links = FindLinks(pieces, solved, solver_, setting);
    auto whole = std::make_unique<SolvedUnion>(factor, std::move(pieces), std::move(solved),
                                               std::move(links), solver_);
    whole->ChooseSamples(setting);
    return whole;
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    return SolvedUnion::Load(factor, solver_, in, context);
  }

 private:
  PieceSolver solver_;
};

}  // namespace

std::unique_ptr<const FactorMethod> UnionMethod(PieceSolver solver) {
  return std::make_unique<ByUnion>(std::move(solver));
}

}  // namespace roadmap
