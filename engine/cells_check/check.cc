#include "engine/cells_check/check.h"

#include <atomic>
#include <sstream>

#include "engine/cells/atlas.h"
#include "engine/cells_check/claims.h"
#include "engine/formula/bounds.h"
#include "engine/runtime/error.h"
#include "engine/runtime/partition.h"

namespace roadmap {
namespace cells {
namespace {

constexpr slong kCheckBits = 64;

void Demand(bool holds, const char* fault, const Cell& where = {}) {
  if (holds) return;
  std::ostringstream message;
  message << "the scene's certificate does not hold: " << fault;
  for (const Side& side : where.sides) {
    message << (&side == where.sides.data() ? ", in [" : " x [") << side.low << ", " << side.high
            << "]";
  }
  throw Error(ErrorKind::kBadInput, "DAMAGED_SCENE", message.str() + "; compute the scene again");
}

class Checker {
 public:
  Checker(const Formula& formula, const Atlas& atlas, Context& context)
      : atlas_(atlas),
        tree_(atlas.subdivision().tree),
        contacts_(atlas.subdivision().contacts),
        links_(atlas.subdivision().links),
        context_(context),
        terrain_(atlas.subdivision().headings.IsIdentity()
                     ? formula
                     : atlas.subdivision().headings.InHeadings(formula),
                 context),
        whole_(Remainder::Of(terrain_)),
        claims_(terrain_),
        classes_(tree_.nodes.size() + contacts_.size()) {}

  void CheckRoot(const std::vector<Interval>& bounds) const {
    Demand(terrain_.variables() == tree_.root.sides.size() &&
               terrain_.surfaces().size() == tree_.terrain->surfaces().size(),
           "its boxes are of another set");
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      const Side& side = tree_.root.sides[i];
      const Range turn = side.low + 2 * Range::Pi();
      Demand(terrain_.wraps(i) ? Abs(turn - side.high).high < 0x1p-52 * std::fabs(side.high)
                               : side.low <= bounds[i].low && bounds[i].high <= side.high,
             "the first box may not hold the set", tree_.root);
    }
  }

  void CheckNeighbours() {
    Cell a = tree_.root;
    Cell b = tree_.root;
    for (seam_ = static_cast<int>(a.sides.size()) - 1; seam_ >= -1; --seam_) {
      if (seam_ < 0 || terrain_.wraps(seam_)) Pairs(0, a, 0, b);
    }
    Sieve hint(*tree_.terrain);
    for (const Link& link : links_) {
      classes_.Join(LeafOf(hint, link.front()), LeafOf(hint, link.back()));
    }
    for (Index at = 0; at < tree_.nodes.size(); ++at) {
      if (tree_[at].kind == Kind::kContact)
        classes_.Join(at, tree_.nodes.size() + tree_[at].detail);
    }
    for (Index at = 0; at < tree_.nodes.size(); ++at) {
      const Index label = atlas_.ComponentOf(at);
      is_joined_.push_back(tree_[at].is_solid() && label != kNoIndex &&
                           classes_.Find(at) == classes_.Find(atlas_.AnchorOf(label)));
    }
    for (std::size_t label = 0; label < atlas_.components(); ++label) {
      const Index anchor = atlas_.AnchorOf(label);
      const Cell cell = tree_.CellOf(anchor);
      Demand(
          is_joined_[anchor] && atlas_.ComponentOf(anchor) == label && RemovedBallsAt(cell).empty(),
          "a component may be empty", cell);
    }
  }

  void CheckLeaves() {
    Task root{0, tree_.root, whole_, {}};
    for (Index i = 0; i < contacts_.size(); ++i)
      root.errands.push_back({contacts_[i].Cube(), i, {}});
    for (const Link& link : links_) {
      std::vector<Interval> box(link[0].begin(), link[0].end());
      for (const Point& point : link) {
        for (std::size_t i = 0; i < box.size(); ++i) box[i] = Hull(box[i], point[i]);
      }
      root.errands.push_back({box, kNoIndex, &link});
    }
    // The top of the tree is walked first, and hands its subtrees to the threads.
    std::vector<Task> tasks;
    Walk(claims_, root, 0, &tasks);
    std::atomic<std::size_t> next = 0;
    context_.ParallelFor(context_.threads(), [&](std::size_t) {
      const WorkingPrecision precision(kCheckBits);
      Claims claims(terrain_);
      for (std::size_t i = next++; i < tasks.size(); i = next++) {
        context_.Report("checking boxes", i, tasks.size());
        Walk(claims, tasks[i], 0, nullptr);
      }
    });
  }

 private:
  /// A contact or a link, which is checked with the few atoms of the last cell that holds it.
  struct Errand {
    std::vector<Interval> box;
    Index contact;
    const Link* link;
  };
  struct Task {
    Index node;
    Cell cell;
    Remainder left;
    std::vector<Errand> errands;
  };

  /// The common part of two closed boxes, if a path may have to pass there (see neighbours.h).
  bool Touch(const Cell& a, const Cell& b, Cell* common) const {
    int ordinary = 0;
    bool a_has_it = true;
    bool b_has_it = true;
    for (int i = 0; std::cmp_less(i, a.sides.size()); ++i) {
      const Side& x = a.sides[i];
      const Side& y = b.sides[i];
      const double low = i == seam_ ? x.high : std::max(x.low, y.low);
      const double high = i == seam_ ? x.high : std::min(x.high, y.high);
      const auto has = [&](const Side& side, End end) {
        return (side.low == low && side.low_end == end) ||
               (side.high == low && side.high_end == end);
      };
      const Side& root = tree_.root.sides[i];
      if (i == seam_ ? x.high != root.high || y.low != root.low : low > high) return false;
      if (common) common->sides.push_back({low, high});
      if (low < high) continue;
      ordinary += has(x, End::kOrdinary) ? 1 : 0;
      a_has_it = a_has_it && !has(x, End::kOpen);
      b_has_it = b_has_it && !has(y, End::kOpen);
    }
    return ordinary <= 1 && (a_has_it || b_has_it);
  }

  void Pairs(Index p, Cell& a, Index q, Cell& b) {
    const Node& x = tree_[p];
    const Node& y = tree_[q];
    if (x.is_dry() || y.is_dry() || (p == q && x.is_leaf()) || !Touch(a, b, nullptr)) return;
    if (p == q) {
      if (p % 1024 == 0) context_.Checkpoint();
      ForChildren(x, a, [&](int i) {
        ForChildren(y, b, [&](int j) {
          if (i <= j || seam_ >= 0) Pairs(x.child + i, a, y.child + j, b);
        });
      });
    } else if (!x.is_leaf() && (y.is_leaf() || a.sides[x.axis].Width() > b.sides[y.axis].Width())) {
      ForChildren(x, a, [&](int i) { Pairs(x.child + i, a, q, b); });
    } else if (!y.is_leaf()) {
      ForChildren(y, b, [&](int j) { Pairs(p, a, y.child + j, b); });
    } else if (atlas_.ComponentOf(p) != atlas_.ComponentOf(q)) {
      Cell common;
      Touch(a, b, &common);
      Demand(claims_.AreParted(common, a.literals, b.literals), "two components may meet", common);
    } else if (x.is_solid() && y.is_solid()) {
      classes_.Join(p, q);
    }
  }

  /// A solid leaf whose closure holds the point.
  Index LeafOf(Sieve& hint, const Point& point) const {
    const std::optional<Index> leaf = SolidLeafAt(tree_, hint, point);
    Demand(leaf && tree_[*leaf].is_solid(), "a link has a loose end");
    const Cell cell = tree_.CellOf(*leaf);
    for (std::size_t i = 0; i < point.size(); ++i) {
      const double turns = terrain_.wraps(i) ? TurnsBeyond(tree_.root.sides[i], point[i]) : 0;
      const Range x = point[i] - 2 * turns * Range::Pi();
      Demand(x.low >= cell.sides[i].low && x.high <= cell.sides[i].high, "a link has a loose end");
    }
    return *leaf;
  }

  std::vector<const Contact*> BallsAt(const Cell& cell) const {
    std::vector<const Contact*> balls;
    for (const Index index : contacts_.Near(cell.Widened())) {
      if (BeyondBall(contacts_[index], RangesOf(cell.sides)).low <= 0) {
        balls.push_back(&contacts_[index]);
      }
    }
    return balls;
  }

  std::vector<const Contact*> RemovedBallsAt(const Cell& cell) const {
    std::vector<const Contact*> balls = BallsAt(cell);
    std::erase_if(balls, [](const Contact* ball) { return ball->is_in_set; });
    return balls;
  }

  void Run(Claims& claims, const Errand& errand, const Remainder& left) const {
    context_.Checkpoint();
    const Cell cell = Cell::Of(errand.box);
    claims.simplifier.Enter(cell);
    const Remainder near = claims.simplifier.Simplify(left, Effort::kPlain, true);
    for (std::size_t k = 1; errand.link && k < errand.link->size(); ++k) {
      Demand(claims.HoldsAlong((*errand.link)[k - 1], (*errand.link)[k], near),
             "a link may leave the set", cell);
    }
    if (errand.link) return;
    const Contact& contact = contacts_[errand.contact];
    for (std::size_t i = 0; i < cell.sides.size(); ++i) {
      Demand(
          !terrain_.wraps(i) || !contact.Binds(i) || IsWithin(errand.box[i], tree_.root.sides[i]),
          "a contact lies on the seam", cell);
    }
    Demand(claims.IsContact(contact, near), "the set may be no cone at a contact", cell);
  }

  static bool IsWithin(Interval side, const Side& outer) {
    return outer.low < side.low && side.high < outer.high;
  }

  void CheckLeaf(Claims& claims, Index at, const Cell& cell, const Remainder& left) const {
    const Node& leaf = tree_[at];
    if (leaf.kind == Kind::kOutside) {
      return Demand(claims.IsOutside(cell, left), "a box may not be outside the set", cell);
    }
    for (const Contact* ball : BallsAt(cell)) {
      Demand(!ball->IsTube() || claims.RisesAlong(*ball, cell, whole_),
             "paths may be caught in a tube", cell);
      // Thus the centre has the label of the leaves about it.
      Demand(!ball->is_in_set || leaf.kind == Kind::kContact ||
                 !std::ranges::equal(ball->centre, cell.sides,
                                     [](Interval x, const Side& side) {
                                       return Overlap(x, {side.low, side.high});
                                     }),
             "a contact is in a box that is not its own", cell);
    }
    if (leaf.kind == Kind::kContact || leaf.kind == Kind::kRemoved) {
      const Contact& contact = contacts_[leaf.detail];
      Demand(BeyondBall(contact, RangesOf(cell.sides)).high < 0 &&
                 contact.is_in_set == (leaf.kind == Kind::kContact),
             "a box is not in its contact's ball", cell);
      return Demand(!contact.is_in_set || is_joined_[at], "a component may be missing", cell);
    }
    Demand(!leaf.is_solid() || claims.IsInside(cell, left), "a box may not be in the set", cell);
    Demand(is_joined_[at] || claims.IsRising(cell, left, RemovedBallsAt(cell)),
           "a component may be missing", cell);
  }

  void CheckCut(const Node& node, const Cell& cell) const {
    if (node.kind == Kind::kCase) return;
    const Side& side = cell.sides[node.axis];
    if (node.kind == Kind::kHalve) {
      return Demand(IsWithin(node.cut, side) && !terrain_.FaceAt(node.axis, node.cut),
                    "a cut is misplaced", cell);
    }
    const Surface& face = terrain_.SurfaceOf({node.detail});
    Demand(face.axis == node.axis && face.place == node.cut &&
               TruthOn(side, {node.detail}, node.cut) == Truth::kUndecided,
           "a cut is misplaced", cell);
  }

  void Walk(Claims& claims, Task& task, int depth, std::vector<Task>* handed_over) const {
    if (handed_over && depth == 8 + 2 * static_cast<int>(task.cell.sides.size())) {
      return handed_over->push_back(std::move(task));
    }
    const Node& node = tree_[task.node];
    if (task.node % 64 == 0) context_.Checkpoint();
    std::array<std::vector<Errand>, 2> passed;
    for (Errand& errand : task.errands) {
      if (node.is_leaf() || node.kind == Kind::kCase || errand.box[node.axis].Contains(node.cut) ||
          !std::ranges::equal(errand.box, task.cell.sides, IsWithin)) {
        Run(claims, errand, task.left);
      } else {
        passed[errand.box[node.axis].low > node.cut ? 1 : 0].push_back(std::move(errand));
      }
    }
    if (node.is_leaf()) return CheckLeaf(claims, task.node, task.cell, task.left);
    CheckCut(node, task.cell);
    claims.simplifier.Enter(task.cell);
    const Remainder left = claims.simplifier.Simplify(task.left, Effort::kPlain, false);
    ForChildren(node, task.cell, [&](int k) {
      Task child{node.child + k, task.cell, left, std::move(passed[k])};
      Walk(claims, child, depth + 1, handed_over);
    });
  }

  const Atlas& atlas_;
  const Tree& tree_;
  const Contacts& contacts_;
  const std::vector<Link>& links_;
  Context& context_;
  Terrain terrain_;
  Remainder whole_;
  Claims claims_;
  Partition classes_;            ///< Of the nodes, and then the contacts.
  std::vector<bool> is_joined_;  ///< To the anchor of its label.
  int seam_ = -1;
};

}  // namespace
}  // namespace cells

Verification CheckCells(const Formula& formula, const Cells& cells, Context& context) {
  const WorkingPrecision precision(cells::kCheckBits);
  const std::optional<std::vector<Interval>> bounds = ProveBounds(formula, context);
  if (bounds) {
    cells::Checker checker(formula, cells.atlas(), context);
    checker.CheckRoot(*bounds);
    checker.CheckNeighbours();
    checker.CheckLeaves();
  }
  cells::Demand(bounds || cells.components() == 0, "the set is empty");
  Verification verification;
  verification.components = cells.components();
  verification.boxes = cells.boxes();
  for (const cells::Link& link : cells.atlas().subdivision().links) {
    verification.steps += link.size() - 1;
  }
  return verification;
}

}  // namespace roadmap
