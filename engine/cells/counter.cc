#include "engine/cells/counter.h"

#include "engine/formula/bounds.h"

namespace roadmap::cells {
namespace {

Subdivision FirstBox(const Formula& formula, const Context& context) {
  Subdivision subdivision = Subdivision::Of(formula, context);
  const std::optional<std::vector<Interval>> bounds = ProveBounds(formula, context);
  if (bounds) subdivision.tree = Tree(*subdivision.terrain, *bounds);
  if (!bounds) subdivision.tree.nodes[0].kind = Kind::kOutside;
  return subdivision;
}

}  // namespace

Counter::Counter(const Formula& formula, Context& context)
    : context_(context),
      subdivision_(FirstBox(formula, context)),
      joiner_(subdivision_, Keep::kHeight, context) {}

void Counter::TakeSurvey(Context* context) {
  const Tree& tree = subdivision_.tree;
  survey_.reset();
  Survey& survey = survey_.emplace(subdivision_, context);
  joiner_.refiner.work += tree.nodes.size() / 8;
  std::map<Index, std::vector<Index>> by_flood;
  std::set<Index> inhabited;
  bool is_complete = true;
  for (Index at = 0; at < tree.nodes.size(); ++at) {
    is_complete = is_complete && tree[at].kind != Kind::kEdge;
    if (!tree[at].is_solid() || survey.classes.Find(at) != at) continue;
    if (survey.classes.IsMarked(at)) by_flood[survey.floods.Find(at)].push_back(at);
    if (tree[at].kind != Kind::kContact &&
        subdivision_.contacts.Near(tree.CellOf(at).Widened()).empty()) {
      inhabited.insert(survey.floods.Find(at));
    }
  }
  rivals_.clear();
  rivals_in_.clear();
  std::size_t peaks = 0;
  for (const auto& [flood, classes] : by_flood) {
    peaks += classes.size();
    if (classes.size() == 1 || !is_complete) continue;
    rivals_in_[flood] = classes.size();
    for (const Index leaf : classes) rivals_.insert({survey.classes.SizeOf(leaf), leaf, flood});
  }
  bool has_tube = false;
  for (Index i = 0; i < subdivision_.contacts.size(); ++i) {
    has_tube = has_tube || subdivision_.contacts[i].IsTube();
  }
  // A tube parts nothing until all leaves along it are settled.
  least_ = std::max(least_, is_complete || !has_tube ? inhabited.size() : !inhabited.empty());
  if (!is_complete) return;
  most_ = peaks;
  for (const Index flood : inhabited) Ensure(by_flood.contains(flood), "a component has a peak");
}

void Counter::TakeUpSmallest() {
  Classes& classes = survey_->classes;
  classes.Extend(subdivision_.tree.nodes.size());
  Rival rival = *rivals_.begin();
  // A flood costs as much as its class, so the largest is left alone.
  const bool is_smallest = rival.size == classes.SizeOf(rival.leaf);
  rival.size = classes.SizeOf(rival.leaf);
  const auto is_foreign = [&](Index other) {
    return subdivision_.tree[other].is_solid() && classes.IsMarked(other) &&
           classes.Find(other) != classes.Find(rival.leaf);
  };
  Joiner::Outcome outcome = Joiner::Outcome::kRefined;
  if (rivals_in_[rival.flood] == 1) {
    outcome = Joiner::Outcome::kClosed;
  } else if (is_smallest) {
    outcome = joiner_.Try(classes.MembersOf(rival.leaf), is_foreign, &classes);
  }
  rivals_.erase(rivals_.begin());
  if (outcome == Joiner::Outcome::kRefined) {
    rivals_.insert(rival);
  } else {
    --rivals_in_[rival.flood];  // Whatever is left over, the next survey finds.
  }
}

void Counter::Step() {
  if (const std::optional<Error> obstacle = joiner_.Obstacle()) {
    // The rest of the set may still give a useful lower bound.
    const std::uint64_t start = joiner_.work();
    while (joiner_.work() - start < 200'000 && joiner_.refiner.StepCoarsely()) {
    }
    throw Error(*obstacle);
  }
  context_.Checkpoint();
  if (!rivals_.empty()) {
    context_.Report("joining and parting classes", *most_ - std::min(*most_, rivals_.size()),
                    *most_);
    return TakeUpSmallest();
  }
  if (joiner_.refiner.IsBusy()) {
    survey_.reset();
    context_.Report("cutting boxes", subdivision_.tree.nodes.size() / 2);
    return joiner_.refiner.Step();
  }
  TakeSurvey(&context_);
  if (rivals_.empty()) atlas_ = std::make_shared<const Atlas>(std::move(subdivision_), *survey_);
}

std::shared_ptr<const Atlas> Counter::Advance(std::uint64_t work) {
  const std::uint64_t start = joiner_.work();
  WithStatus(
      [&] {
        while (!atlas_ && joiner_.work() - start < work) Step();
      },
      [&] { return Status(); });
  return atlas_;
}

std::string Counter::Status() {
  const Tree& tree = subdivision_.tree;
  if (tree.nodes.empty()) return "there are at most " + std::to_string(*most_) + " components";
  std::optional<Index> trouble = joiner_.refiner.stuck();
  if (!trouble && !rivals_.empty()) trouble = rivals_.begin()->leaf;
  if (!trouble) trouble = joiner_.refiner.Waiting();
  // A survey of a huge tree would hold up a timeout's answer past a server's patience.
  if (!most_ && tree.nodes.size() < 300'000) {
    TakeSurvey(nullptr);
  } else if (std::ranges::any_of(tree.nodes, &Node::is_solid)) {
    least_ = std::max<std::size_t>(least_, 1);
  }
  std::string text = "after " + std::to_string(tree.nodes.size() / 2 + 1) +
                     " boxes the number of components is proved to be at least " +
                     std::to_string(least_);
  if (most_) text += " and at most " + std::to_string(*most_);
  return trouble ? text + ", and the trouble is " + joiner_.refiner.Describe(*trouble) : text;
}

}  // namespace roadmap::cells
