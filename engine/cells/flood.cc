#include "engine/cells/flood.h"

#include <set>

#include "engine/cells/flooder.h"
#include "engine/cells/leaving.h"
#include "engine/cells/routes.h"
#include "engine/cells/survey.h"
#include "engine/subdivision/neighbours.h"

namespace roadmap::cells {

// The root is all of space. Proved bounds would rest on lines that the answer might not name.
Flooder::Flooder(std::shared_ptr<const Terrain> terrain, const std::vector<Range>& from,
                 const std::vector<Range>& to, Context& context)
    : context_(context),
      subdivision_(std::move(terrain), std::vector(from.size(), Interval::Whole())),
      joiner_(subdivision_, Keep::kMembership, context),
      ends_{{{from, {}, {}}, {to, {}, {}}}} {
  for (Terminal& end : ends_) {
    end.inner = Leave(subdivision_.tree, joiner_.sieve, end.ranges);
    for (const double x : end.inner.value_or(Point())) end.stated.push_back(Float(x).ToRational());
    std::ranges::move(InRoot(subdivision_.tree, end.ranges),
                      std::back_inserter(joiner_.refiner.spared));
  }
}

Flooder::Flooder(std::shared_ptr<const Terrain> terrain, const std::vector<Rational>& from,
                 const std::vector<Rational>& to, Context& context)
    : Flooder(std::move(terrain), AsRanges(from), AsRanges(to), context) {
  ends_[0].stated = from;
  ends_[1].stated = to;
  for (Terminal& end : ends_) {
    end.inner = Leave(subdivision_.tree, joiner_.sieve, end.stated);
    if (!end.inner) continue;
    std::ranges::move(InRoot(subdivision_.tree, {end.inner->begin(), end.inner->end()}),
                      std::back_inserter(joiner_.refiner.spared));
  }
}

bool Flooder::Focus(Terminal& end) {
  const Tree& tree = subdivision_.tree;
  if (!end.inner && !end.stated.empty()) {
    end.inner = AtContact(tree, end.ranges);
    if (end.inner && !SolidLeafAt(tree, joiner_.sieve, *end.inner)) end.inner.reset();
  }
  if (!end.inner || SolidLeafAt(tree, joiner_.sieve, *end.inner)) return true;
  std::vector<Index> leaves =
      tree.LeavesMeeting(InRoot(tree, {end.inner->begin(), end.inner->end()})[0]);
  std::erase_if(leaves, [&](Index leaf) { return tree[leaf].kind != Kind::kEdge; });
  if (leaves.empty()) end.inner.reset();
  joiner_.refiner.Refine(std::move(leaves), 1);
  return false;
}

std::vector<Index> Flooder::LeavesOf(const Terminal& end) {
  const Tree& tree = subdivision_.tree;
  if (end.inner) return classes_.MembersOf(*SolidLeafAt(tree, joiner_.sieve, *end.inner));
  std::vector<Index> leaves;
  for (const std::vector<Interval>& box : InRoot(tree, end.ranges)) {
    std::ranges::copy(tree.LeavesMeeting(box), std::back_inserter(leaves));
  }
  RangeEvaluator at_point(tree.terrain->expressions(), end.ranges.size());
  at_point.SetBox(end.ranges);
  const WorkingPrecision precision(std::max<slong>(WorkingPrecision::Bits(), 512));
  std::erase_if(leaves,
                [&](Index leaf) { return Excludes(*tree.terrain, tree.CellOf(leaf), at_point); });
  Ensure(!leaves.empty(), "the ends of a flood are in the set");
  return leaves;
}

std::vector<std::size_t> Flooder::LinesAround(const std::vector<Index>& flood) const {
  const Tree& tree = subdivision_.tree;
  std::set<std::size_t> lines;
  Neighbours neighbours(tree, Kind::kOutside, [&](Index a, Index b, const Touch&) {
    for (const Node& node : {tree[a], tree[b]}) {
      if (node.kind == Kind::kOutside && node.detail != kNoIndex) {
        lines.insert(tree.terrain->LineOf({static_cast<std::int32_t>(node.detail)}));
      } else if (node.kind == Kind::kRemoved) {
        const std::vector<std::size_t>& touching = subdivision_.contacts[node.detail].lines;
        lines.insert(touching.begin(), touching.end());
      }
    }
  });
  for (const Index leaf : flood) neighbours.Of(leaf);
  return {lines.begin(), lines.end()};
}

void Flooder::Round() {
  if (joiner_.refiner.IsBusy()) return joiner_.refiner.Step();
  if (!Focus(ends_[0]) || !Focus(ends_[1])) return;
  // A new contact opens the leaves about it again, and classes may have had them.
  const bool has_new_contact = contacts_known_ < subdivision_.contacts.size();
  contacts_known_ = subdivision_.contacts.size();
  if (has_new_contact) classes_ = Survey(subdivision_, &context_).classes;
  classes_.Extend(subdivision_.tree.nodes.size());
  JoinContactLeaves(subdivision_, classes_);
  const auto spread_from = [&](std::size_t end) {
    std::vector<Index> foreign = LeavesOf(ends_[1 - end]);
    std::ranges::sort(foreign);
    return joiner_.Try(
        LeavesOf(ends_[end]), [&](Index leaf) { return std::ranges::binary_search(foreign, leaf); },
        CanJoin() ? &classes_ : nullptr);
  };
  const Joiner::Outcome outcome = spread_from(0);
  if (outcome == Joiner::Outcome::kJoined) outcome_ = Flood::Outcome::kJoined;
  if (outcome != Joiner::Outcome::kClosed) return;
  outcome_ = Flood::Outcome::kApart;
  blocking_lines_ = LinesAround(joiner_.reached);
  if (spread_from(1) != Joiner::Outcome::kClosed) return;
  std::vector<std::size_t> others = LinesAround(joiner_.reached);
  if (others.size() < blocking_lines_.size()) blocking_lines_ = std::move(others);
}

Flood::Outcome Flooder::Advance(std::uint64_t work) {
  const std::uint64_t start = joiner_.work();
  WithStatus(
      [&] {
        while (outcome_ == Flood::Outcome::kUnknown && joiner_.work() - start < work) {
          if (const std::optional<Error> obstacle = joiner_.Obstacle()) throw Error(*obstacle);
          context_.Checkpoint();
          Round();
        }
        context_.Report("flooding boxes", subdivision_.tree.nodes.size() / 2);
      },
      [&] { return Status(); });
  return outcome_;
}

CellRoute Flooder::Route() const {
  Ensure(outcome_ == Flood::Outcome::kJoined, "a route is asked only of joined points");
  Sieve sieve(*subdivision_.terrain);
  std::optional<CellRoute> route =
      RouteGraph(subdivision_)
          .Find(sieve, ends_[0].stated, {*ends_[0].inner}, {*ends_[1].inner}, ends_[1].stated);
  Ensure(route.has_value(), "joined leaves have a route");
  return std::move(*route);
}

std::vector<std::vector<Interval>> Flooder::Corridor() const {
  std::vector<std::vector<Interval>> boxes;
  for (const Index leaf : joiner_.chain) boxes.push_back(subdivision_.tree.CellOf(leaf).Widened());
  return boxes;
}

std::string Flooder::Status() const {
  const Tree& tree = subdivision_.tree;
  std::optional<Index> worst = joiner_.refiner.stuck();
  if (!worst && !joiner_.chain.empty()) {
    worst = std::ranges::min(joiner_.chain, {}, [&](Index leaf) { return tree[leaf].share; });
  }
  return "after " + std::to_string(tree.nodes.size() / 2 + 1) +
         " boxes the points are neither joined nor parted" +
         (worst ? ", and the narrowest place is " + joiner_.refiner.Describe(*worst) : "");
}

}  // namespace roadmap::cells

namespace roadmap {

Flood::Flood(const Formula& formula, const std::vector<Range>& from, const std::vector<Range>& to,
             Context& context)
    : flooder_(std::make_unique<cells::Flooder>(std::make_shared<cells::Terrain>(formula, context),
                                                from, to, context)) {}

Flood::Flood(const Formula& formula, const std::vector<Rational>& from,
             const std::vector<Rational>& to, Context& context)
    : flooder_(std::make_unique<cells::Flooder>(std::make_shared<cells::Terrain>(formula, context),
                                                from, to, context)) {}

Flood::~Flood() = default;

Flood::Outcome Flood::Advance(std::uint64_t work) { return flooder_->Advance(work); }
std::vector<std::size_t> Flood::BlockingLines() const { return flooder_->BlockingLines(); }
CellRoute Flood::Route() const { return flooder_->Route(); }
std::vector<std::vector<Interval>> Flood::Corridor() const { return flooder_->Corridor(); }
std::string Flood::Status() const { return flooder_->Status(); }

}  // namespace roadmap
