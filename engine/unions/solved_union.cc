#include "engine/unions/solved_union.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <iterator>
#include <map>
#include <numbers>
#include <utility>

#include "engine/method/path_figures.h"
#include "engine/points/stated_points.h"

namespace roadmap {
namespace {

/// The site of a contact's text, with the whole turns of the point before it.
Site SiteAfter(const Coordinates& before, const Coordinates& text, const Axes& axes) {
  std::vector<Coordinate> stated = StatedOf(text);
  const std::vector<Rational> last = RationalsOf(before);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const double gap = Ball(last[i] - stated[i].rational).Middle().ToDouble();
    if (axes[i].is_angle) stated[i].half_turns = 2 * std::lround(gap / (2 * std::numbers::pi));
  }
  return SiteOf(PointOf({"contact", 0, false, std::move(stated)}, axes), std::nullopt);
}

void RequireShortHop(const Coordinates& from, const Coordinates& to,
                     const std::optional<Rational>& step) {
  const Ball hop = Distance(Enclose(RationalsOf(from)), Enclose(RationalsOf(to)), from.size());
  if (!step || hop.Upper().ToRational() <= *step) return;
  throw Error(ErrorKind::kLimit, "PATH_TOO_LONG",
              "the path passes from one part of the union to another in a step of " +
                  DistanceText(hop) + "; raise --step, or rescale the problem");
}

/// Dropping the hidden variables keeps dimensions. It may make a piece bounded, as where one of
/// them stands for 1/x.
std::vector<ComponentFacts> FactsOfUnion(const PieceSet& pieces, const SolvedPieces& solved,
                                         const Matrix<std::size_t>& classes, std::size_t count) {
  std::vector<ComponentFacts> facts(count, {.dimension = 0, .is_bounded = true});
  for (std::size_t piece = 0; piece < solved.size(); ++piece) {
    std::vector<ComponentFacts> parts = solved[piece]->census().facts;
    parts.resize(classes[piece].size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      auto& [dimension, is_bounded] = facts[classes[piece][i]];
      dimension =
          dimension && parts[i].dimension ? std::max(dimension, parts[i].dimension) : std::nullopt;
      if (parts[i].dimension == 0U || parts[i].is_bounded == true || is_bounded == false) continue;
      is_bounded = pieces.lowered().hides_functions ? std::nullopt : parts[i].is_bounded;
    }
  }
  return facts;
}

}  // namespace

SolvedUnion::SolvedUnion(const Factor& factor, PieceSet pieces, SolvedPieces solved,
                         std::vector<Link> links, const PieceSolver& solver)
    : factor_(factor),
      pieces_(std::move(pieces)),
      solved_(std::move(solved)),
      links_(std::move(links)),
      solver_(solver),
      classes_(ClassesOf(solved_, links_)) {
  for (std::size_t piece = 0; piece < solved_.size(); ++piece) {
    for (const std::size_t own : classes_[piece]) count_ = std::max(count_, own + 1);
    std::ranges::copy(solved_[piece]->census().tree, std::back_inserter(census_.tree));
  }
  if (solved_.size() == 1)
    census_.euler_characteristics = solved_[0]->census().euler_characteristics;
  census_.facts = FactsOfUnion(pieces_, solved_, classes_, count_);
}

void SolvedUnion::ChooseSamples(const SolverSetting& setting) {
  for (std::size_t piece = 0; piece < solved_.size(); ++piece) {
    for (std::size_t own = 0; own < classes_[piece].size(); ++own) {
      if (classes_[piece][own] == census_.samples.size())
        census_.samples.push_back(
            TextOnOwnComponent(piece, own, solved_[piece]->census().samples[own], setting));
    }
  }
}

Method SolvedUnion::method() const {
  const bool by_descent = std::ranges::all_of(
      solved_, [](const auto& piece) { return piece->method() == Method::kDescent; });
  return by_descent ? Method::kDescent : Method::kRoadmap;
}

SolvedUnion::Found SolvedUnion::Find(const Site& site, const SolverSetting& setting) const {
  std::optional<Found> first;
  for (Landing& landing : pieces_.Locate(site, setting)) {
    PlacedPart part =
        solver_.label(pieces_[landing.piece], *solved_[landing.piece], landing.site, setting);
    Found found{std::move(landing), std::move(part)};
    if (!first) first = found;
    if (ClassOf(found) != ClassOf(*first)) throw TooCloseToTell(site);
  }
  return std::move(first).value();
}

/// A printed point is within 2⁻⁵³ or so of its size from the true one.
bool SolvedUnion::MayBeMistaken(std::size_t piece, std::size_t wanted,
                                const Coordinates& lifted) const {
  if (count_ == 1) return false;
  if (pieces_.lowered().hides_functions) return true;
  const WorkingPrecision precision(2 * kInitialBits);
  Box around = Enclose(RationalsOf(lifted));
  const Float reach =
      Shifted(Distance(around, Box(around.size()), around.size()).Upper() + 1.0, -44);
  for (Ball& ball : around) arb_add_error_arf(ball.get(), reach.get());
  around = InVariables(around, pieces_.axes());
  const auto may_hold = [&](const Condition& condition) {
    const std::optional<int> sign = condition.value(around).Sign();
    return !sign || condition.Allows(*sign);
  };
  return std::ranges::any_of(IndicesBelow(pieces_.size()), [&](std::size_t other) {
    return other != piece &&
           std::ranges::count(classes_[other], wanted) < std::ssize(classes_[other]) &&
           std::ranges::all_of(pieces_.lowered().pieces[other], may_hold);
  });
}

Coordinates SolvedUnion::TextOnOwnComponent(std::size_t piece, std::size_t component,
                                            const Coordinates& lifted,
                                            const SolverSetting& setting) const {
  constexpr slong kMostTextBits = 4096;
  const std::size_t wanted = classes_[piece][component];
  Coordinates text = pieces_.Projected(lifted);
  if (!MayBeMistaken(piece, wanted, lifted)) return text;
  const Site site = SiteOf("sample", lifted, pieces_.axes());
  for (slong bits = 100; bits <= kMostTextBits; bits *= 2) {
    try {
      if (ClassOf(Find(SiteOf("sample", text, pieces_.declared()), setting)) == wanted) return text;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kBadInput) throw;
    }
    const auto is_enough = [&](const Box&, const Float& error, slong) {
      return error.Exponent() < -bits;
    };
    const Placement& placement = PlaceIn(pieces_[piece].region(setting.context), site, setting);
    text = pieces_.Projected(
        RoundPoint(*placement.point, pieces_.axes(), is_enough, {site.given.stated}));
  }
  throw Error(ErrorKind::kLimit, "PRECISION",
              "two components are too near each other for decimals to tell their points apart; "
              "rescale the problem");
}

PlacedPart SolvedUnion::Label(const Site& site, const SolverSetting& setting) const {
  const Found found = Find(site, setting);
  PlacedPart part = pieces_.Projected(found.part, found.landing);
  part.coordinates = TextOnOwnComponent(found.landing.piece, found.part.component,
                                        found.part.coordinates, setting);
  part.component = ClassOf(found);
  return part;
}

std::vector<Contact> SolvedUnion::Route(const Found& from, const Found& to) const {
  using Node = std::pair<std::size_t, std::size_t>;
  const auto node_at = [](const Link& link, std::size_t side) {
    return Node(link.contact.pieces[side], link.components[side]);
  };
  // For each node that is reached, the next link on the way to the end, and the node's side of it.
  std::map<Node, std::pair<const Link*, std::size_t>> onward;
  const Node end(to.landing.piece, to.part.component);
  for (std::deque<Node> waiting = {end}; !waiting.empty(); waiting.pop_front()) {
    for (const Link& link : links_) {
      for (std::size_t side = 0; side < 2; ++side) {
        if (node_at(link, 1 - side) == waiting.front() &&
            onward.try_emplace(node_at(link, side), &link, side).second)
          waiting.push_back(node_at(link, side));
      }
    }
  }
  std::vector<Contact> route;
  for (Node node(from.landing.piece, from.part.component); node != end;) {
    const auto [link, side] = onward.at(node);
    const Contact& contact = link->contact;
    route.push_back({{contact.pieces[side], contact.pieces[1 - side]},
                     {contact.texts[side], contact.texts[1 - side]}});
    node = node_at(*link, 1 - side);
  }
  return route;
}

FactorPath SolvedUnion::Join(const PathQuestion& question, const SolverSetting& setting) const {
  const Found from = Find(question.ends[0], setting);
  const Found to = Find(question.ends[1], setting);
  FactorPath path{{from.part, to.part}};
  if (ClassOf(from) != ClassOf(to))
    return ProjectedPath(std::move(path), factor_, pieces_, from.landing, to.landing);
  const std::vector<Contact> route = Route(from, to);
  std::vector<Site> ends = {from.landing.site, to.landing.site};
  // Whether a contact lies in both its pieces rests on random primes.
  path.is_proved = route.empty();
  for (std::size_t leg = 0; leg <= route.size(); ++leg) {
    const std::size_t piece = leg < route.size() ? route[leg].pieces[0] : to.landing.piece;
    if (leg > 0) ends[0] = SiteAfter(path.points.back(), route[leg - 1].texts[1], pieces_.axes());
    ends[1] = leg < route.size() ? SiteOf("contact", route[leg].texts[0], pieces_.axes())
                                 : to.landing.site;
    FactorPath own = solver_.join(pieces_[piece], *solved_[piece], {ends, question.step}, setting);
    Ensure(!own.points.empty(), "a piece joins the points of one of its components");
    const bool repeats = leg > 0 && own.points.front() == path.points.back();
    if (leg > 0)
      RequireShortHop(pieces_.Projected(path.points.back()), pieces_.Projected(own.points.front()),
                      question.step);
    std::move(own.points.begin() + (repeats ? 1 : 0), own.points.end(),
              std::back_inserter(path.points));
    std::ranges::move(own.tree, std::back_inserter(path.tree));
    path.is_proved = path.is_proved && own.is_proved;
  }
  return ProjectedPath(std::move(path), factor_, pieces_, from.landing, to.landing);
}

FactorPath ProjectedPath(FactorPath path, const Factor& factor, const PieceSet& pieces,
                         const Landing& from, const Landing& to) {
  path.ends = {pieces.Projected(path.ends[0], from), pieces.Projected(path.ends[1], to)};
  for (Coordinates& point : path.points) point = pieces.Projected(std::move(point));
  path.segments_are_proved = false;
  path.clearances = Clearances(*factor.formula(), path.points);
  return path;
}

Drawing SolvedUnion::Draw(std::span<const Site> /*sites*/, const SolverSetting& setting) const {
  Drawing whole;
  for (std::size_t piece = 0; piece < solved_.size(); ++piece) {
    const Indices& classes = classes_[piece];
    if (classes.empty()) continue;
    Drawing own = solved_[piece]->Draw({}, setting);
    const auto add = [&](std::vector<Picture::Line>& lines, std::vector<Picture::Line>& all) {
      for (Picture::Line& line : lines) {
        for (Coordinates& point : line.points) point = pieces_.Projected(std::move(point));
        line.component = line.component < classes.size() ? classes[line.component] : count_;
        all.push_back(std::move(line));
      }
    };
    add(own.lines, whole.lines);
    add(own.sketch, whole.sketch);
    for (CurvesAnswer::Vertex& vertex : own.critical_points)
      whole.critical_points.push_back(
          {pieces_.Projected(std::move(vertex.coordinates)), classes[vertex.component]});
  }
  return whole;
}

}  // namespace roadmap
