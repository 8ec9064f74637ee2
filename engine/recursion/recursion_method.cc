#include "engine/recursion/recursion_method.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "engine/recursion/roadmap_drawing.h"
#include "engine/recursion/skeleton_builder.h"
#include "engine/recursion/skeleton_check.h"
#include "engine/recursion/skeleton_map.h"

namespace roadmap {
namespace {

void WriteRoadmap(WordWriter& out, const Census& census, const Indices& kept,
                  const Skeleton& skeleton) {
  out.Line("skeleton") << census.samples.size() << census.samples;
  out.Line("equations") << kept.size() << kept;
  WriteSkeleton(out, skeleton);
}

/// As `RegionRoadmap::TakeCensus` found them: a sample is singular only if it is all of its
/// component, and its text is then that of the singular point.
std::vector<ComponentFacts> FactsOfSkeleton(const Skeleton& skeleton, const Region& reduced,
                                            const std::vector<Coordinates>& samples) {
  const std::size_t dimension =
      skeleton.is_finite ? 0 : reduced.variables() - reduced.equations().size();
  std::vector<ComponentFacts> facts(samples.size(), {dimension});
  for (const Skeleton::Singular& singular : skeleton.singular_points) {
    if (singular.text == samples[singular.component]) facts[singular.component].dimension = 0;
  }
  for (const Skeleton::Anchor& anchor : skeleton.anchors)
    facts[anchor.component].dimension = dimension;
  return facts;
}

/// The roadmap itself, through the sites that it was asked for.
class FreshRoadmap final : public SolvedFactor {
 public:
  FreshRoadmap(const Region& region, const SolveRequest& request, const SolverSetting& setting)
      : region_(region),
        built_(region, request.sites, request.shape, setting,
               request.will_be_drawn ? Detail::kWhole : Detail::kOutline),
        census_(built_.TakeCensus()) {}

  Method method() const override { return Method::kRoadmap; }
  const Census& census() const override { return census_; }
  PlacedPart Label(const Site& site, const SolverSetting& /*setting*/) const override {
    return built_.Label(site);
  }
  FactorPath Join(const PathQuestion& question, const SolverSetting& /*setting*/) const override {
    return built_.Join(question);
  }
  Drawing Draw(std::span<const Site> /*sites*/, const SolverSetting& setting) const override {
    return DrawRoadmap(built_, setting);
  }
  void Save(WordWriter& out, const SolverSetting& setting) const override {
    WriteRoadmap(out, census_, built_.kept(), SkeletonOf(built_, census_, setting));
  }
  void Verify(Verification& report, const SolverSetting& setting) const override {
    Recheck(SkeletonOf(built_, census_, setting), region_, built_.reduced(), built_.components(),
            report, setting);
  }

 private:
  const Region& region_;
  RegionRoadmap built_;
  Census census_;
};

/// All that version 1 of the scene file kept. Every question has the recursion run again.
class SamplesAlone : public SolvedFactor {
 public:
  SamplesAlone(const Region& region, Census census) : region_(region), census_(std::move(census)) {}

  Method method() const final { return Method::kRoadmap; }
  const Census& census() const final { return census_; }
  PlacedPart Label(const Site& /*site*/, const SolverSetting& /*setting*/) const override {
    throw UnluckyDraw("the scene holds no roadmap");
  }
  FactorPath Join(const PathQuestion& /*question*/,
                  const SolverSetting& /*setting*/) const override {
    throw UnluckyDraw("the scene holds no roadmap");
  }
  Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const final {
    return DrawRoadmap(RegionRoadmap(region_, sites, {}, setting), setting);
  }
  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    out.Line("samples") << census_.samples.size() << census_.samples;
  }
  void Verify(Verification& /*report*/, const SolverSetting& /*setting*/) const override {
    throw Error(ErrorKind::kUnsupported, "NO_CERTIFICATE",
                "the roadmap recursion solved this scene, or a factor of it, and format version 1 "
                "keeps no certificate of that; save the scene again");
  }

 protected:
  const Region& region() const { return region_; }
  void SetFacts(std::vector<ComponentFacts> facts) { census_.facts = std::move(facts); }

 private:
  const Region& region_;
  Census census_;
};

class StoredRoadmap final : public SamplesAlone {
 public:
  StoredRoadmap(const Region& region, Census samples, Indices kept, WordReader& in,
                const Context& context)
      : SamplesAlone(region, std::move(samples)),
        kept_(std::move(kept)),
        reduced_(Reduced(region, kept_)),
        map_(reduced_, ReadSkeleton(in, reduced_, census().samples.size(), context)) {
    SetFacts(FactsOfSkeleton(map_.skeleton(), reduced_, census().samples));
  }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    const Site own = OnReduced(site, setting);
    const std::size_t component = ComponentOf(own, setting);
    PlacedPart part = PartOf(reduced_, own, *own.placement, others(), setting);
    part.component = component;
    return part;
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const std::vector<Site> sites = {OnReduced(question.ends[0], setting),
                                     OnReduced(question.ends[1], setting)};
    const bool are_joined = ComponentOf(sites[0], setting) == ComponentOf(sites[1], setting);
    const PathEnds ends(reduced_, {sites, question.step}, others(), setting);
    std::optional<FactorPath> path = ends.AtOnce();
    if (!path) {
      path =
          are_joined
              ? ends.Along(map_.Route(ends.placement(0), ends.placement(1), question.step, setting))
              : ends.NotConnected(false);
    }
    path->is_proved = path->is_proved && !HasDroppedEquations();
    return std::move(*path);
  }

  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    WriteRoadmap(out, census(), kept_, map_.skeleton());
  }

  void Verify(Verification& report, const SolverSetting& setting) const override {
    const std::vector<Coordinates>& samples = census().samples;
    Recheck(map_.skeleton(), region(), reduced_, samples.size(), report, setting);
    for (std::size_t i = 0; i < samples.size(); ++i) RecheckText(samples[i], i, setting);
    for (const Skeleton::Singular& singular : map_.skeleton().singular_points) {
      const Site site = SiteOf("text", singular.text, reduced_.axes());
      const WorkingPrecision precision(BitsFor(site.given));
      const Ball distance =
          Distance(Enclose(site.given.coordinates), singular.box, singular.box.size());
      if (distance.Lower().ToRational() > site.snap * Power(2, -30))
        throw VerificationFailed("a singular point", "its text is not in its box");
    }
  }

 private:
  bool HasDroppedEquations() const { return kept_.size() < region().equations().size(); }
  Others others() const { return census().samples.size() > 1 ? Others::kMayExist : Others::kNone; }

  Site OnReduced(const Site& site, const SolverSetting& setting) const {
    PlaceIn(region(), site, setting);
    return HasDroppedEquations() ? MovedTo(reduced_, site, setting.context) : site;
  }

  std::size_t ComponentOf(const Site& own, const SolverSetting& setting) const {
    return CommonLabel(own, *own.placement,
                       [&](const Placement& one) { return map_.ComponentOf(one, setting); });
  }

  void RecheckText(const Coordinates& text, std::size_t component,
                   const SolverSetting& setting) const {
    const std::string name = "sample " + std::to_string(component);
    if (ComponentOf(OnReduced(SiteOf(name, text, reduced_.axes()), setting), setting) != component)
      throw VerificationFailed(name, "it lies on another component");
  }

  Indices kept_;
  Region reduced_;
  SkeletonMap map_;
};

class ByRecursion final : public FactorMethod {
 public:
  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    return PlaceOnRegion(factor, site, setting);
  }

  /// Its paths are routes in a roadmap.
  std::optional<FactorPath> JoinAtOnce(const Factor& /*factor*/, const PathQuestion& /*question*/,
                                       std::optional<double> /*effort*/,
                                       const SolverSetting& /*setting*/) const override {
    return std::nullopt;
  }

  std::optional<Error> Obstacle(const Factor& factor, const SolverSetting& setting) const override {
    return ObstacleToRecursion(factor.region(setting.context));
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                      const SolverSetting& setting) const override {
    return std::make_unique<FreshRoadmap>(factor.region(setting.context), request, setting);
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    const bool has_skeleton = in.Accept("skeleton");
    if (!has_skeleton && !in.Accept("samples")) return nullptr;
    const Region& region = factor.region(context);
    Census census;
    for (std::size_t count = in.Number(); count > 0; --count) {
      // Version 1 wrote a cosine and a sine for each angle.
      census.samples.push_back(has_skeleton
                                   ? in.Decimals(region.axes().size())
                                   : OnAxes(in.Decimals(region.variables()), region.axes()));
    }
    if (!has_skeleton) return std::make_unique<SamplesAlone>(region, std::move(census));
    in.Require(!ObstacleToRecursion(region), "the recursion cannot have solved its problem");
    Indices kept(in.Expect("equations").Number(region.equations().size() + 1));
    for (std::size_t& index : kept) index = in.Number(region.equations().size());
    in.Require(std::ranges::adjacent_find(kept, std::greater_equal()) == kept.end(),
               "its equations are out of order");
    return std::make_unique<StoredRoadmap>(region, std::move(census), std::move(kept), in, context);
  }
};

}  // namespace

const FactorMethod& RecursionMethod() {
  static const ByRecursion method;
  return method;
}

}  // namespace roadmap
