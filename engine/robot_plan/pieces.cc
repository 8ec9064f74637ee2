#include "engine/robot_plan/pieces.h"

#include <algorithm>
#include <optional>

namespace roadmap::robots {
namespace {

constexpr int kGrowthSteps = 10;
constexpr int kRimBalls = 6;

Witness AsWitness(const Vec& v) { return {v.x, v.y, v.z}; }
Vec AsVec(const Witness& w) { return {w[0], w[1], w[2]}; }
Placement Shifted(const Vec& by) { return {kUnmoved.x, kUnmoved.y, kUnmoved.z, by}; }

Vec CornerOf(const Vec& half, unsigned corner) {
  return {(corner & 1) != 0 ? half.x : -half.x, (corner & 2) != 0 ? half.y : -half.y,
          (corner & 4) != 0 ? half.z : -half.z};
}

/// Grows boxes along a hull's own axes.
class BoxGrower {
 public:
  BoxGrower(const Solid& hull, double slack) : hull_(hull), slack_(slack) {}

  /// It starts out thinner by `thin`, and grows first along `axis`.
  std::optional<InnerBox> Grow(std::size_t axis, double thin) const {
    Vec mean = {};
    for (const Vec& vertex : *hull_.vertices) mean = mean + vertex;
    std::optional<InnerBox> box = Fit(mean * (1 / static_cast<double>(hull_.vertices->size())), {});
    if (!box) return box;
    Push(*box, hull_.middle - AsVec(box->middle), {}, 0.5);
    Push(*box, {}, hull_.half, thin);
    for (std::size_t side = 0; side < 6; ++side) {
      const auto coordinate = kCoordinates[(axis + side / 2) % 3];
      Vec growth = {};
      growth.*coordinate = hull_.half.*coordinate;
      Push(*box, growth * (side % 2 == 0 ? 1.0 : -1.0), growth, 1);
    }
    return box;
  }

 private:
  std::optional<InnerBox> Fit(const Vec& middle, const Vec& half) const {
    InnerBox box = {AsWitness(middle), AsWitness(half)};
    const Solid point;
    for (unsigned corner = 0; corner < 8; ++corner) {
      const Gap gap =
          GapBetween({hull_, kUnmoved}, {point, Shifted(middle + CornerOf(half, corner))});
      if (gap.most > slack_ / 2) return std::nullopt;
      box.corners[corner] = {gap.vertices, gap.weights};
    }
    return box;
  }

  /// Shifts and grows the box by `share` of as much of these as fits.
  void Push(InnerBox& box, const Vec& shift, const Vec& growth, double share) const {
    const auto pushed = [&](double amount) {
      return Fit(AsVec(box.middle) + shift * amount, AsVec(box.half) + growth * amount);
    };
    double amount = 0;
    double step = 0.5;
    for (int i = 0; i < kGrowthSteps; ++i, step /= 2) {
      if (pushed(amount + step)) amount += step;
    }
    box = pushed(amount * share).value_or(box);
  }

  const Solid& hull_;
  double slack_;
};

/// Points along the middle of a box, a cylinder or a capsule, and near its corners or rims.
std::vector<Vec> BallCentres(const Solid& solid) {
  const bool cylinder = solid.disc > 0;
  const double depth = cylinder ? std::min(solid.disc, solid.half.z)
                                : std::min({solid.half.x, solid.half.y, solid.half.z});
  const double across = cylinder ? (solid.disc - depth) * 0.7 : 0;
  const Vec spine = {std::max(solid.half.x - depth, across), std::max(solid.half.y - depth, across),
                     solid.half.z - depth};
  const double area = spine.x * spine.y + spine.y * spine.z + spine.z * spine.x;
  const double spacing = std::max({(depth + solid.round) * 0.7, Norm(spine) / 8,
                                   std::sqrt(area) / 2, std::numeric_limits<double>::min()});
  std::vector<Vec> centres = {{}};
  for (const auto coordinate : kCoordinates) {
    const auto count = static_cast<int>(std::floor(spine.*coordinate / spacing + 0.9));
    for (const Vec& centre : std::vector(centres)) {
      for (int i = -count; i <= count; ++i) {
        if (i != 0) centres.emplace_back(centre).*coordinate = spine.*coordinate * i / count;
      }
    }
  }
  if (depth == 0) return centres;
  const double inset = depth / 3;
  for (int i = 0; i < (cylinder ? 2 * kRimBalls : 8); ++i) {
    const auto [sine, cosine] = SineAndCosineOf(kHalfTurn * i / kRimBalls);
    centres.push_back(cylinder ? Vec{cosine * (solid.disc - inset), sine * (solid.disc - inset),
                                     (solid.half.z - inset) * (i % 2 == 0 ? 1 : -1)}
                               : CornerOf(solid.half - Vec{inset, inset, inset}, i));
  }
  return centres;
}

void AddPieces(const InnerSolid& core, std::vector<InnerSolid>& pieces) {
  if (core.solid.body == 0 && !core.solid.IsBall()) {
    pieces.push_back(core);
    return;
  }
  for (const Vec& centre : BallCentres(core.solid)) {
    InnerSolid& ball = pieces.emplace_back(core);
    ball.piece.centre = AsWitness(core.piece.box ? centre + AsVec(core.piece.box->middle) : centre);
    ball.solid = {.pose = core.solid.pose * Shifted(centre),
                  .round = -SignedDistance(core.solid, centre),
                  .body = core.solid.body,
                  .owner = core.solid.owner};
  }
}

}  // namespace

std::vector<InnerSolid> InnerSolids(const Rig& rig, const Context& context) {
  std::vector<InnerSolid> pieces;
  for (std::size_t index = 0; index < rig.solids.size(); ++index) {
    const Solid& solid = rig.solids[index];
    if (!solid.vertices) {
      AddPieces({{index}, solid}, pieces);
      continue;
    }
    // The fullest box, and long ones. Each that moves costs many balls, so those get only one.
    const auto longest =
        std::ranges::max_element(kCoordinates, {},
                                 [&](auto coordinate) { return solid.half.*coordinate; }) -
        kCoordinates.begin();
    std::vector<InnerBox> boxes;
    for (std::size_t i = 0; i < (solid.body == 0 ? 4 : 2); ++i) {
      context.Checkpoint();
      const auto box = BoxGrower(solid, rig.slack).Grow(longest + (i + 2) % 3, i == 0 ? 1 : 0.5);
      if (!box || std::ranges::any_of(boxes, [&](const InnerBox& other) {
            return Norm(AsVec(other.half) - AsVec(box->half)) < 0.02 * Norm(solid.half);
          })) {
        continue;
      }
      boxes.push_back(*box);
      AddPieces({{index, box},
                 {.pose = solid.pose * Shifted(AsVec(box->middle)),
                  .half = AsVec(box->half),
                  .body = solid.body,
                  .owner = solid.owner}},
                pieces);
    }
  }
  return pieces;
}

}  // namespace roadmap::robots
