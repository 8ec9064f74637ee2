#include "engine/gluing/gluing_method.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/faces.h"
#include "engine/gluing/glued_check.h"
#include "engine/gluing/glued_drawing.h"
#include "engine/gluing/glued_path.h"
#include "engine/gluing/glued_text.h"
#include "engine/gluing/glued_words.h"
#include "engine/gluing/squares.h"
#include "engine/method/region_paths.h"

namespace roadmap {
namespace {

class SolvedByGluing final : public SolvedFactor {
 public:
  SolvedByGluing(const Factor& factor, GluedSet set, std::vector<Coordinates> samples)
      : factor_(factor), set_(std::move(set)), census_{std::move(samples)} {
    // An angle has two variables and one equation, and so counts once.
    for (const std::size_t node : set_.largest)
      census_.facts.push_back({set_.strata.DimensionOf(node), std::nullopt});
  }

  Method method() const override { return Method::kGluing; }
  const Census& census() const override { return census_; }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    return PlaceOnGluedSet(set_, site, setting).first;
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const auto [first, from] = PlaceOnGluedSet(set_, question.ends[0], setting);
    const auto [second, to] = PlaceOnGluedSet(set_, question.ends[1], setting);
    FactorPath path{{first, second}};
    if (first.component == second.component)
      path.points = PathBetween(set_, {from, to}, first.coordinates, question.step, setting);
    return path;
  }

  Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const override {
    std::vector<NodePoint> named;
    for (const Site& site : sites) named.push_back(PlaceOnGluedSet(set_, site, setting).second);
    return DrawGluedSet(set_, named, setting);
  }

  void Save(WordWriter& out, const SolverSetting& setting) const override {
    WriteGluedSet(out.Line("glued"), set_, setting);
    out.Line("texts") << census_.samples;
  }

  void Verify(Verification& report, const SolverSetting& setting) const override {
    Recheck(set_, EquationsUnderSquares(factor_, setting.context), report, setting);
    for (std::size_t i = 0; i < set_.components(); ++i) {
      const std::string name = "sample " + std::to_string(i);
      if (Label(SiteOf(name, census_.samples[i], set_.region.axes()), setting).component != i)
        throw VerificationFailed(name, "it lies on another component");
    }
  }

 private:
  const Factor& factor_;
  GluedSet set_;
  Census census_;
};

class ByGluing final : public FactorMethod {
 public:
  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    return PlaceOnRegion(factor, site, setting);
  }

  /// Descent's direct paths need no smoothness, and have been tried wherever it is a candidate.
  std::optional<FactorPath> JoinAtOnce(const Factor& /*factor*/, const PathQuestion& /*question*/,
                                       std::optional<double> /*effort*/,
                                       const SolverSetting& /*setting*/) const override {
    return std::nullopt;
  }

  std::optional<Error> Obstacle(const Factor& /*factor*/,
                                const SolverSetting& /*setting*/) const override {
    return std::nullopt;
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                      const SolverSetting& setting) const override {
    const Region& region = factor.region(setting.context);
    // A bad point is refused before the long work, unless placing it is quicker afterwards.
    if (!request.sites.empty() && !HasSurplusEquations(region, setting))
      PlaceAll(region, request.sites, setting);
    GluedSet set = GluedSet::Of(region, setting, EquationsUnderSquares(factor, setting.context));
    std::vector<Coordinates> samples = SampleTexts(set, setting);
    return std::make_unique<SolvedByGluing>(factor, std::move(set), std::move(samples));
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    if (!in.Accept("glued")) return nullptr;
    GluedSet set = ReadGluedSet(in, factor.region(context), context);
    std::vector<Coordinates> samples;
    in.Expect("texts");
    while (samples.size() < set.components()) samples.push_back(in.Decimals(factor.axes().size()));
    return std::make_unique<SolvedByGluing>(factor, std::move(set), std::move(samples));
  }
};

}  // namespace

const FactorMethod& GluingMethod() {
  static const ByGluing method;
  return method;
}

}  // namespace roadmap
