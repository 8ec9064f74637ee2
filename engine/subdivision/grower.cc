#include "engine/subdivision/grower.h"

namespace roadmap::cells {
namespace {

constexpr int kFurtherLevels = 12;

std::uint8_t ShareInside(const Height& height) {
  if (height.is_inside()) return 254;
  const double share = height.high / (height.high - height.low);
  return share >= 0 && height.low > -kInfinity ? static_cast<std::uint8_t>(250 * share) : 125;
}

}  // namespace

Grower::Grower(const Tree& tree, const Contacts& contacts, Keep keep)
    : tree_(tree),
      contacts_(contacts),
      keep_(keep),
      sieve_(*tree.terrain),
      rising_(sieve_),
      cutting_(tree, sieve_) {}

Growth Grower::Grow(Index leaf, int levels, std::size_t room) {
  tree_.CellOf(leaf, cell_);
  near_.clear();
  if (contacts_.size() > 0) near_ = contacts_.Near(cell_.Widened());
  room_ = room;
  is_leak_ = levels > 0;
  growth_ = {};
  growth_.nodes.emplace_back();
  const Tokens clauses = tree_.ClausesOf(leaf);
  const Node& node = tree_[leaf];
  Visit(0, {clauses, clauses.size(), levels, node.detail, node.kind == Kind::kRising}, 0);
  return std::move(growth_);
}

void Grower::Visit(Index at, Heritage heritage, std::size_t depth) {
  if (left_.size() <= depth) left_.emplace_back();
  std::vector<Token>& left = left_[depth];
  sieve_.SetBox(cell_.sides);
  const Height height = sieve_.Sift(cell_, heritage.clauses, keep_, left);
  heritage.clauses = left;
  Node node = height.is_outside() ? Node{.detail = sieve_.blame(), .kind = Kind::kOutside}
                                  : Decide(at, height, heritage);
  node.parent = growth_.nodes[at].parent;
  node.share = node.kind == Kind::kContact ? 254 : ShareInside(height);
  if (!node.is_dry() && cell_.literals.empty() && IsWorthStoring(left.size(), heritage.stored)) {
    growth_.clauses.emplace_back(at, left);
    heritage.stored = left.size();
  }
  node.child = growth_.nodes.size();
  growth_.nodes[at] = node;
  if (node.is_leaf()) return;
  growth_.nodes.resize(node.child + 2, Node{.parent = at});
  ForChildren(node, cell_, [&](int which) {
    Heritage passed = heritage;
    if (which == 0) passed.next_case.reset();
    Visit(node.child + which, passed, depth + 1);
  });
}

Node Grower::Decide(Index at, const Height& height, Heritage& heritage) {
  if (heritage.next_case) {
    return {.detail = std::exchange(heritage.next_case, std::nullopt)->code, .kind = Kind::kCase};
  }
  if (const std::optional<Node> in_ball = MeetContacts(heritage.is_rising)) return *in_ball;
  const bool counts = keep_ == Keep::kHeight;
  const auto rises = [&] {
    const auto is_bounded = [](const Side& side) { return side.Width() < kInfinity; };
    return heritage.is_rising ||
           (height.high < kInfinity && std::ranges::all_of(cell_.sides, is_bounded) &&
            rising_.Passes(cell_, heritage.clauses, outward_));
  };
  if (height.is_inside() && forced_ == 0) {
    return {.kind = !counts || rises() ? Kind::kInside : Kind::kPeak};
  }
  cutting_.Consider(cell_, heritage.clauses);
  const std::optional<Literal> face = cutting_.Face();
  if (counts && !face && forced_ == 0) heritage.is_rising = rises();
  const bool is_done = forced_ == 0 && (heritage.is_rising || !counts);
  if (is_done && !face) {
    if (const auto wall = cutting_.Wall(!is_leak_)) {
      heritage.next_case = wall->second;
      --heritage.levels;
      return {.detail = wall->first.code, .kind = Kind::kCase};
    }
  }
  Node leaf{.detail = heritage.fineness, .kind = heritage.is_rising ? Kind::kRising : Kind::kEdge};
  // Between two pieces that nearly touch, one pass does what would take many floods.
  const bool has_gap = is_leak_ && !face && cutting_.HasThinGap();
  if (is_done && heritage.levels <= (has_gap ? -kFurtherLevels : 0)) return leaf;
  if (growth_.nodes.size() >= room_ || growth_.stuck) {
    if (!is_done) growth_.unfinished.push_back(at);
    return leaf;
  }
  --heritage.levels;
  if (face) return tree_.CutAt(*face);
  if (const Index fineness = cutting_.Fineness(); fineness > heritage.fineness && forced_ == 0) {
    growth_.tiny.push_back(at);
    leaf.detail = fineness;
    return leaf;
  }
  // A gap is decided by the second order, which wants cubes. An unbounded cell is never rising, so
  // it must be cut in variables that nothing reads as well.
  std::uint32_t only = has_gap && forced_ == 0 ? cutting_.variables() : forced_;
  for (std::size_t i = 0; i < cell_.sides.size() && counts; ++i) {
    if (cell_.sides[i].Width() == kInfinity) only |= cutting_.variables() | 1U << i;
  }
  if (const std::optional<Node> halving = cutting_.Halving(only)) return *halving;
  growth_.stuck = at;
  return leaf;
}

std::optional<Node> Grower::MeetContacts(bool is_checked) {
  outward_.clear();
  forced_ = 0;
  if (near_.empty()) return std::nullopt;
  const std::vector<Interval> box = cell_.Widened();
  for (const Index index : near_) {
    const Contact& contact = contacts_[index];
    if (!contact.Meets(box)) continue;
    if (contact.IsTube() && !is_checked && !RisesAlongTube(contact)) continue;
    if (contact.Holds(box)) {
      return Node{.detail = index, .kind = contact.is_in_set ? Kind::kContact : Kind::kRemoved};
    }
    if (!is_checked && contact.SquaredDistance(box).low <= 0) forced_ |= contact.variables;
    for (std::size_t i = 0; i < box.size() && !contact.is_in_set; ++i) {
      outward_.push_back(contact.Binds(i) ? box[i] - contact.centre[i] : Interval());
    }
  }
  return std::nullopt;
}

bool Grower::RisesAlongTube(const Contact& tube) {
  // On a whole neighbourhood, so that the directions of leaves that touch can be blended.
  const std::vector<Interval> box = cell_.Widened();
  std::vector<Token> left;
  sieve_.Sift(Cell::Of(box), tree_.ClausesAround(box), Keep::kMembership, left);
  std::vector<Literal> others;
  std::uint32_t reads = 0;
  for (const Token token : left) {
    if (!token.is_atom()) continue;
    const Literal literal = tree_.terrain->LiteralOf(token);
    if ((tree_.terrain->SurfaceOf(literal).reads & ~tube.variables) == 0) continue;
    others.push_back(literal);
    reads |= tree_.terrain->SurfaceOf(literal).reads;
  }
  if (rising_.Find(others, {}, {tube.variables, tube.variables})) return true;
  forced_ |= reads;
  return false;
}

}  // namespace roadmap::cells
