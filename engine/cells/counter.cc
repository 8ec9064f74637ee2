#include "engine/cells/counter.h"

#include <map>
#include <set>

#include "engine/formula/bounds.h"

namespace roadmap::cells {
namespace {

Subdivision FirstBox(const Formula& formula, const Context& context) {
  auto terrain = std::make_shared<const Terrain>(formula, context);
  const std::optional<std::vector<Interval>> bounds = ProveBounds(formula, context);
  Subdivision subdivision(std::move(terrain),
                          bounds.value_or(std::vector(formula.variables(), Interval(0, 1))));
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
  lesser_.clear();
  const auto size = [&](Index leaf) { return survey.classes.SizeOf(leaf); };
  for (auto& [flood, classes] : by_flood) {
    const Index largest = std::ranges::max(classes, {}, size);
    for (const Index leaf : classes) {
      if (leaf != largest) lesser_.push_back({leaf, largest});
    }
  }
  std::ranges::stable_sort(lesser_, std::greater(), [&](Lesser x) { return size(x.leaf); });
  bool has_tube = false;
  for (Index i = 0; i < subdivision_.contacts.size(); ++i) {
    has_tube = has_tube || subdivision_.contacts[i].IsTube();
  }
  // A tube parts nothing until all leaves along it are settled.
  least_ = std::max(least_, is_complete || !has_tube ? inhabited.size() : !inhabited.empty());
  if (!is_complete) return;
  most_ = by_flood.size() + lesser_.size();
  for (const Index flood : inhabited) Ensure(by_flood.contains(flood), "a component has a peak");
}

void Counter::TakeUp(Lesser lesser) {
  const Index leaf = lesser.leaf;
  Classes& classes = survey_->classes;
  if (classes.Find(leaf) == classes.Find(lesser.largest)) return lesser_.pop_back();
  classes.Extend(subdivision_.tree.nodes.size());
  const std::size_t suspects = joiner_.refiner.Suspects();
  const Joiner::Outcome outcome = joiner_.Try(
      classes.MembersOf(leaf),
      [&](Index other) {
        return subdivision_.tree[other].is_solid() && classes.IsMarked(other) &&
               classes.Find(other) != classes.Find(leaf);
      },
      &classes);
  // Whatever is left over, the next survey finds. Contacts are searched for before that.
  if (outcome != Joiner::Outcome::kRefined || joiner_.refiner.Suspects() > suspects) {
    lesser_.pop_back();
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
  if (!lesser_.empty()) {
    context_.Report("joining and parting classes", *most_ - std::min(*most_, lesser_.size()),
                    *most_);
    return TakeUp(lesser_.back());
  }
  if (joiner_.refiner.IsBusy()) {
    survey_.reset();
    context_.Report("cutting boxes", subdivision_.tree.nodes.size() / 2);
    return joiner_.refiner.Step();
  }
  TakeSurvey(&context_);
  if (lesser_.empty()) atlas_ = std::make_shared<const Atlas>(std::move(subdivision_), *survey_);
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
  if (!trouble && !lesser_.empty()) trouble = lesser_.back().leaf;
  if (!trouble) trouble = joiner_.refiner.Waiting();
  // A survey of a huge tree would hold up a timeout's answer for seconds.
  if (!most_ && tree.nodes.size() < 4'000'000) {
    TakeSurvey(nullptr);
    lesser_.clear();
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
