#include "engine/charts/route.h"

#include <deque>
#include <map>
#include <utility>

#include "engine/charts/passage.h"
#include "engine/charts/post_text.h"
#include "engine/geometry/path_limit.h"
#include "engine/points/point_text.h"
#include "engine/polyline/exact_signs.h"
#include "engine/polyline/figures.h"

namespace roadmap::charts {
namespace {

/// Beside the scale: posts cannot be set much closer than this.
constexpr double kLeastStep = 0x1p-36;

Point PlaceOf(const polyline::FormulaPoint& point) { return MiddleOf(Outward(point.enclosure)); }

/// The way from one part to another: the parts of meetings that it passes, and the parts between.
std::vector<Address> WayBetween(const Atlas& atlas, Address from, Address to) {
  std::map<Address, std::vector<Address>> next;
  for (Index p = atlas.pieces->count; p < atlas.sheets.size(); ++p) {
    const Piece& meeting = atlas.pieces->all[p];
    for (Index k = 0; k < atlas.sheets[p].parts.size(); ++k) {
      const Sheet::Part& part = atlas.sheets[p].parts[k];
      next[{p, k}] = {{meeting.first, part.first}, {meeting.second, part.second}};
      for (const Address side : next[{p, k}]) next[side].push_back({p, k});
    }
  }
  std::map<Address, Address> towards_goal = {{to, to}};
  for (std::deque<Address> waiting = {to}; !waiting.empty(); waiting.pop_front()) {
    for (const Address other : next[waiting.front()]) {
      if (towards_goal.emplace(other, waiting.front()).second) waiting.push_back(other);
    }
  }
  Ensure(towards_goal.contains(from), "the parts of one component meet");
  std::vector<Address> way = {from};
  while (way.back() != to) way.push_back(towards_goal.at(way.back()));
  return way;
}

}  // namespace

Spot::Spot(const Pieces& pieces, const polyline::FormulaPoint& point)
    : pieces_(pieces),
      point_(point),
      box_(polyline::SidesOf(point.enclosure)),
      enclosures_(*pieces.program),
      evaluator_(pieces.expressions, pieces.variables()) {
  enclosures_.SetBox(box_);
  evaluator_.SetBox(point.enclosure);
}

std::optional<int> Spot::SignOf(Index surface) {
  if (const Interval rough = enclosures_.Value(surface); !rough.Contains(0))
    return rough.low > 0 ? 1 : -1;
  const WorkingPrecision precision(point_.bits);
  const std::optional<int> sign = evaluator_.Value(pieces_.surfaces[surface]).Sign();
  if (sign || !point_.rational) return sign;
  std::vector<Coordinate> stated;
  for (const Rational& x : *point_.rational) stated.push_back({x});
  return polyline::ExactSign(pieces_.expressions, pieces_.surfaces[surface], stated);
}

Cell Spot::AsCell() {
  Cell cell{box_};
  for (Index wall = 0; wall < pieces_.walls.size(); ++wall) {
    const int sign = SignOf(pieces_.walls[wall]).value_or(0);
    if (sign != 0) cell.cases = cell.cases.With(wall, sign);
  }
  return cell;
}

std::vector<Index> Spot::Holders() {
  if (pieces_.count == 1) return {0};
  std::vector<Index> holders;
  for (Index p = 0; p < pieces_.count; ++p) {
    std::optional<bool> truth = TruthOf(pieces_.literals, pieces_.all[p].condition,
                                        [&](Index surface) { return SignOf(surface); });
    for (const Index equation : pieces_.all[p].equations) {
      if (truth == false) break;
      const std::optional<int> sign = SignOf(equation);
      if (sign != 0) truth = sign ? std::optional(false) : std::nullopt;
    }
    if (truth == true) return {p};
    if (!truth) holders.push_back(p);
  }
  return holders;
}

std::vector<Address> AddressesOf(const Atlas& atlas, Spot& spot) {
  std::vector<Address> addresses;
  const Cell cell = spot.AsCell();
  for (const Index piece : spot.Holders()) {
    for (const Index part : atlas.sheets[piece].LabelsMeeting(cell))
      addresses.push_back({piece, part});
  }
  return addresses;
}

Router::Router(const polyline::IndexedFormula& indexed, const Pieces& pieces,
               const std::array<polyline::FormulaPoint, 2>& ends, const PathQuestion& question,
               Budget& budget)
    : indexed_(indexed),
      pieces_(pieces),
      ends_(ends),
      budget_(budget),
      spots_{Spot(pieces, ends[0]), Spot(pieces, ends[1])} {
  if (question.step) step_ = Interval::Around(*question.step).low;
}

Post Router::Enter(Index piece, const Sides& place, const Signs& signs) const {
  const Point start = PlaceOf(ends_[0]);
  const double step = step_.value_or(Gap(start, pieces_.Beside(PlaceOf(ends_[1]), start)) / 100);
  Walker walker(pieces_, pieces_.all[piece]);
  if (std::optional<Post> post = walker.Enter(place, signs, step / 4)) return std::move(*post);
  walker.sieve().frame().SetBox(Widened(place));
  throw Trouble(Trouble::Cause::kTooFine, MiddleOf(place),
                pieces_.LinesOf(walker.sieve().OpenPart(Widened(place))));
}

Post Router::EnterFromEnd(Index piece, std::size_t end) {
  return Enter(piece, spots_[end].AsCell().box,
               [&](Index surface) { return spots_[end].SignOf(surface); });
}

std::optional<FactorPath> Router::WithinOnePiece() {
  const std::vector<Index> holders = spots_[0].Holders();
  if (holders.size() != 1 || holders != spots_[1].Holders()) return std::nullopt;
  const Post from = EnterFromEnd(holders[0], 0);
  const Post to = EnterFromEnd(holders[0], 1);
  Passage passage = FindPassage(pieces_, pieces_.all[holders[0]], from, to, budget_);
  if (!passage.posts.empty()) return Along({{holders[0], std::move(passage.posts)}});
  return FactorPath{.ends = {ends_[0].AsPart(), ends_[1].AsPart()},
                    .is_proved = true,
                    .blocking_lines = std::move(passage.blocking_lines)};
}

Router::Leg Router::LegBetween(Index piece, const Post& from, const Post& to) const {
  Passage passage = FindPassage(pieces_, pieces_.all[piece], from, to, budget_);
  WordReader::Require(!passage.posts.empty(), "it joins two points that are apart");
  return {piece, std::move(passage.posts)};
}

FactorPath Router::Through(const Atlas& atlas) {
  std::array<Address, 2> addresses{};
  for (std::size_t end = 0; end < 2; ++end) {
    const std::vector<Address> own = AddressesOf(atlas, spots_[end]);
    if (own.size() != 1)
      throw Trouble(Trouble::Cause::kTooFine, PlaceOf(ends_[end]), pieces_.LinesOf(Always(true)));
    addresses[end] = own[0];
  }
  const std::vector<Address> way = WayBetween(atlas, addresses[0], addresses[1]);
  const Signs unknown = [](Index /*surface*/) { return std::nullopt; };
  std::vector<Leg> legs;
  Post from = EnterFromEnd(way[0].piece, 0);
  for (std::size_t i = 1; i < way.size(); i += 2) {
    const Sheet& meeting = atlas.sheets[way[i].piece];
    const std::optional<Post> junction =
        Walker(pieces_, pieces_.all[way[i].piece])
            .PostAt(meeting.anchors[meeting.parts[way[i].part].anchor]);
    WordReader::Require(junction.has_value(), "two pieces do not meet where it says");
    const Index before = way[i - 1].piece;
    legs.push_back(LegBetween(before, from, Enter(before, junction->pin, unknown)));
    legs.push_back({way[i].piece, {*junction}});
    from = Enter(way[i + 1].piece, junction->pin, unknown);
  }
  legs.push_back(LegBetween(way.back().piece, from, EnterFromEnd(way.back().piece, 1)));
  return Along(std::move(legs));
}

void Router::Fill(std::vector<Leg>& legs) const {
  double length = 0;
  for (const Leg& leg : legs) length += LengthOf(pieces_, leg.posts);
  const double least = kLeastStep * std::ranges::max(pieces_.scale);
  if (step_ && *step_ < least) {
    throw Error(ErrorKind::kLimit, "PRECISION",
                "the step is too short for a path by cells; raise --step, or use --method descent");
  }
  // Within a radian, the points show which way an angle turns.
  double longest = step_.value_or(std::max(length / 100, least)) * (1 - 0x1p-7);
  if (std::ranges::count(pieces_.wraps, true) > 0) longest = std::min(longest, 1.0);
  RequireFewPathPoints(length / longest, budget_.context());
  std::size_t count = 0;
  for (Leg& leg : legs) {
    Walker walker(pieces_, pieces_.all[leg.piece]);
    std::vector<Post> posts = {leg.posts.front()};
    for (std::size_t i = 1; i < leg.posts.size(); ++i) {
      const Post& from = leg.posts[i - 1];
      const Post& to = leg.posts[i];
      if (LengthOf(pieces_, {&from, 2}) <= longest) {
        posts.push_back(to);
      } else if (!walker.Walk(from, to, 2 * budget_.context().limits().path_points + 2, posts,
                              longest)) {
        throw Trouble(Trouble::Cause::kTooFine, from.at, AllLines(pieces_));
      }
      budget_.context().Checkpoint();
      RequireFewPathPoints(static_cast<double>(count + posts.size()), budget_.context());
    }
    count += posts.size();
    leg.posts = std::move(posts);
  }
}

FactorPath Router::Along(std::vector<Leg> legs) const {
  Fill(legs);
  FactorPath path{
      .ends = {ends_[0].AsPart(), ends_[1].AsPart()}, .points = {ends_[0].text}, .is_proved = true};
  PostPrinter printer(pieces_);
  Point last = PlaceOf(ends_[0]);
  // A post that stands for an end or a junction is not printed beside it.
  const auto is_at = [&](const Post& post, const Point& place) {
    return IsWithin(SidesAt(pieces_.Beside(place, post.at)), post.pin);
  };
  const Point goal = PlaceOf(ends_[1]);
  for (const Leg& leg : legs) {
    for (const Post& post : leg.posts) {
      if (is_at(post, last) || (&post == &legs.back().posts.back() && is_at(post, goal))) continue;
      budget_.context().Checkpoint();
      path.points.push_back(printer.TextOf(pieces_.all[leg.piece], post, last));
      last = pieces_.Beside(post.at, last);
    }
  }
  polyline::Magnifier magnifier(indexed_);
  path.points.push_back(polyline::TurnedTowards(magnifier, ends_[1], last).text);
  std::vector<std::vector<Rational>> values;
  for (const Coordinates& point : path.points) values.push_back(RationalsOf(point));
  path.clearances = polyline::ClearancesAt(indexed_, values, budget_.context());
  return path;
}

}  // namespace roadmap::charts
