#include "engine/subdivision/refiner.h"

#include <set>
#include <sstream>

#include "engine/runtime/error.h"

namespace roadmap::cells {
namespace {

constexpr std::size_t kMostNodes = 60'000'000;

std::vector<Index> TakeFront(std::deque<Index>& queue, std::size_t most) {
  const auto end = queue.begin() + static_cast<std::ptrdiff_t>(std::min(most, queue.size()));
  std::vector<Index> taken(queue.begin(), end);
  queue.erase(queue.begin(), end);
  return taken;
}

}  // namespace

Subdivision Subdivision::Of(const Formula& formula, const Context& context) {
  const Headings headings(formula);
  Subdivision whole(headings.IsIdentity()
                        ? std::make_shared<const Terrain>(formula, context)
                        : std::make_shared<const Terrain>(headings.InHeadings(formula), context),
                    std::vector(formula.variables(), Interval::Whole()));
  whole.headings = headings;
  return whole;
}

Refiner::Refiner(Subdivision& subdivision, Keep keep, Context& context)
    : subdivision_(subdivision), tree_(subdivision.tree), keep_(keep), context_(context) {
  waiting_[0].push_back(0);
}

template <class Body>
void Refiner::InParallel(std::size_t count, const Body& body) {
  context_.ParallelFor(count, [&](std::size_t i) {
    std::unique_ptr<Grower> grower;
    if (const std::lock_guard lock(mutex_); !idle_.empty()) {
      grower = std::move(idle_.back());
      idle_.pop_back();
    }
    if (!grower) grower = std::make_unique<Grower>(tree_, subdivision_.contacts, keep_);
    body(i, *grower);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(grower));
  });
}

std::optional<Index> Refiner::Waiting() const {
  for (std::size_t fineness = waiting_.size(); fineness-- > 0;) {
    if (!waiting_[fineness].empty()) return waiting_[fineness].front();
    if (!suspects_[fineness].empty()) return suspects_[fineness].front();
  }
  return std::nullopt;
}

bool Refiner::IsBusy() const { return Waiting().has_value(); }

void Refiner::Step() {
  for (std::size_t fineness = 2; fineness > 0; --fineness) {
    if (!waiting_[fineness].empty()) return GrowFrom(waiting_[fineness], 32);
    if (!suspects_[fineness].empty()) return SearchFrom(suspects_[fineness]);
  }
  StepCoarsely();
}

bool Refiner::StepCoarsely() {
  if (waiting_[0].empty()) return false;
  GrowFrom(waiting_[0], 128);
  return true;
}

void Refiner::GrowFrom(std::deque<Index>& queue, std::size_t most) {
  // They stay in the queue meanwhile, so that an interruption finds them there.
  const std::size_t count = std::min(most, queue.size());
  Grow({queue.begin(), queue.begin() + static_cast<std::ptrdiff_t>(count)}, 0);
  TakeFront(queue, count);
}

bool Refiner::Refine(std::vector<Index> leaves, int levels) {
  const std::size_t before = is_suspect_.size();
  const auto spared_leaves =
      std::erase_if(leaves, [&](Index leaf) { return is_suspect_.contains(leaf); });
  Grow(std::move(leaves), levels);
  return spared_leaves == 0 && is_suspect_.size() == before;
}

void Refiner::Grow(std::vector<Index> leaves, int levels) {
  if (tree_.nodes.size() > kMostNodes) {
    throw Error(ErrorKind::kLimit, "TOO_MANY_BOXES",
                "undecided after " + std::to_string(kMostNodes / 2'000'000) +
                    " million boxes; fix or bound some variables, or ask for a path instead");
  }
  std::erase_if(leaves, [&](Index leaf) {
    return tree_[leaf].kind != Kind::kEdge && tree_[leaf].kind != Kind::kRising;
  });
  std::ranges::sort(leaves);
  leaves.erase(std::unique(leaves.begin(), leaves.end()), leaves.end());
  // Little room at first, so that there are soon leaves for every thread.
  const std::size_t room =
      std::clamp<std::size_t>(tree_.nodes.size() / 4, levels > 0 ? 512 : 16, 2048);
  const std::size_t group = levels > 0 ? 32 : 1;
  std::vector<Growth> growths(leaves.size());
  InParallel((leaves.size() + group - 1) / group, [&](std::size_t k, Grower& grower) {
    for (std::size_t i = k * group; i < std::min(leaves.size(), (k + 1) * group); ++i) {
      growths[i] = grower.Grow(leaves[i], levels, room);
    }
  });
  for (std::size_t i = 0; i < leaves.size(); ++i) Attach(leaves[i], growths[i]);
}

void Refiner::Attach(Index leaf, Growth& growth) {
  work += growth.nodes.size();
  const Index offset = tree_.nodes.size() - 1;
  const auto placed = [&](Index local) { return local == 0 ? leaf : local + offset; };
  for (Node& node : growth.nodes) {
    node.child += offset;
    node.parent = placed(node.parent);
  }
  growth.nodes[0].parent = tree_[leaf].parent;
  growth.nodes[0].has_clauses = tree_[leaf].has_clauses;
  tree_.nodes[leaf] = growth.nodes[0];
  tree_.nodes.insert(tree_.nodes.end(), growth.nodes.begin() + 1, growth.nodes.end());
  for (auto& [local, clauses] : growth.clauses) {
    tree_.nodes[placed(local)].has_clauses = true;
    tree_.clauses[placed(local)] = std::move(clauses);
  }
  for (const Index local : growth.unfinished) {
    waiting_[growth.nodes[local].detail].push_back(placed(local));
  }
  for (const Index local : growth.tiny) {
    suspects_[growth.nodes[local].detail].push_back(placed(local));
    is_suspect_.insert(placed(local));
  }
  if (growth.stuck && !stuck_) stuck_ = placed(*growth.stuck);
}

void Refiner::SearchFrom(std::deque<Index>& queue) {
  struct Spot {
    std::vector<Interval> box;
    std::uint32_t variables = 0;
    double width = 0;
  };
  std::vector<Spot> spots(std::min<std::size_t>(queue.size(), 256));
  InParallel(spots.size(), [&](std::size_t k, Grower& grower) {
    const Cell cell = tree_.CellOf(queue[k]);
    spots[k].box = cell.Widened();
    std::vector<Token> left;
    grower.sieve().SetBox(cell.sides);
    if (!subdivision_.contacts.Near(spots[k].box).empty() ||
        grower.sieve().Sift(cell, tree_.ClausesOf(queue[k]), keep_, left).is_outside()) {
      return;
    }
    grower.cutting().Consider(cell, left);
    spots[k].variables = grower.cutting().variables();
  });
  // One search serves all the cells about a point.
  std::vector<Spot> chosen;
  std::size_t taken = 0;
  for (; taken < spots.size() && chosen.size() < 16; ++taken) {
    Spot& spot = spots[taken];
    const auto is_near = [&](const Spot& other) {
      for (std::size_t i = 0; i < spot.box.size(); ++i) {
        if ((other.variables >> i & 1) == 0) continue;
        if (!(std::fabs(spot.box[i].low - other.box[i].low) < 8 * other.width)) return false;
      }
      return true;
    };
    for (std::size_t i = 0; i < spot.box.size(); ++i) {
      if ((spot.variables >> i & 1) != 0) spot.width = std::max(spot.width, spot.box[i].Width());
    }
    if (spot.variables != 0 && std::ranges::none_of(chosen, is_near)) chosen.push_back(spot);
  }
  std::vector<std::optional<Contact>> found(chosen.size());
  InParallel(chosen.size(), [&](std::size_t k, Grower& grower) {
    found[k] = FindContact(tree_, grower.sieve(), chosen[k].box, chosen[k].variables);
  });
  work += spots.size() + 1000 * chosen.size();
  for (const Index leaf : TakeFront(queue, taken)) {
    is_suspect_.erase(leaf);
    if (keep_ == Keep::kHeight && tree_[leaf].kind == Kind::kEdge) {
      waiting_[tree_[leaf].detail].push_back(leaf);
    }
  }
  for (std::optional<Contact>& contact : found) {
    if (contact) Admit(std::move(*contact));
  }
}

void Refiner::Admit(Contact contact) {
  // A smaller ball is a cone too.
  const auto meets = [&](const std::vector<Interval>& box) { return contact.Meets(box); };
  for (int tries = 0; !subdivision_.contacts.Near(contact.Cube()).empty() ||
                      (!contact.is_in_set && std::ranges::any_of(spared, meets));
       contact.radius /= 4) {
    if (++tries > 6) return;
  }
  const std::vector<Interval> cube = contact.Cube();
  subdivision_.contacts.Add(std::move(contact));
  for (const Index leaf : tree_.LeavesMeeting(cube)) {
    Node& node = tree_.nodes[leaf];
    if (node.kind == Kind::kRemoved || node.kind == Kind::kContact) continue;
    node.kind = Kind::kEdge;
    waiting_[node.detail].push_back(leaf);
  }
}

std::string Refiner::Describe(Index leaf) const {
  const Cell cell = tree_.CellOf(leaf);
  std::ostringstream text;
  text.precision(9);
  text << "near (";
  Point point;
  for (const Side& side : cell.sides) point.push_back(0.5 * side.low + 0.5 * side.high);
  point = subdivision_.headings.ToAngles(point);
  for (std::size_t i = 0; i < point.size(); ++i) {
    const double middle = point[i];
    text << (i > 0 ? ", " : "") << (std::isnan(middle) || std::fabs(middle) < 1e-99 ? 0 : middle);
  }
  text << ")";
  Sieve sieve(*tree_.terrain);
  sieve.SetBox(cell.sides);
  std::vector<Token> left;
  sieve.Sift(cell, tree_.ClausesOf(leaf), Keep::kMembership, left);
  std::set<std::size_t> lines;
  for (const Token token : left) {
    if (token.is_atom()) lines.insert(tree_.terrain->LineOf(token));
  }
  if (lines.empty() || lines.size() > 8) return text.str();
  text << ", on the boundary of line" << (lines.size() > 1 ? "s " : " ");
  for (const std::size_t line : lines) text << (line == *lines.begin() ? "" : ", ") << line;
  return text.str();
}

}  // namespace roadmap::cells
