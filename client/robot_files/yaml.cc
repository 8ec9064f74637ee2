#include "client/robot_files/yaml.h"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "engine/problem/encoding.h"

namespace roadmap::client {

struct Yaml::Part {
  enum class Kind : std::uint8_t { kScalar, kList, kMap };

  Kind kind;
  int line;
  std::string text = {};
  std::vector<std::shared_ptr<const Part>> items = {};  ///< Null stands for YAML's null.
  std::map<std::string, std::shared_ptr<const Part>> entries = {};
  std::size_t weight = 1;  ///< Its nodes and characters, with aliases written out.
  int height = 1;
};

namespace {

using NodeKind = Yaml::Part::Kind;
using SharedNode = std::shared_ptr<const Yaml::Part>;

/// What aliases may add to a document, in nodes and characters.
constexpr std::size_t kMostAliasWeight = 2'000'000;
constexpr int kMostHeight = 64;
constexpr int kMostDocuments = 16;

/// An alias shares its anchor's node, and is charged as if it copied it.
class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string source) : at_{std::move(source)} {}

  const SharedNode& root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // On some stray characters the parser reports empty documents for ever.
    if (++documents_ > kMostDocuments) At(mark).Refuse("this is no YAML; mend or remove it");
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    At(mark);
    Add(nullptr, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    At(mark);
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) at_.Refuse("an alias stands inside its own anchor; write it out");
    alias_weight_ += found->second ? found->second->weight : 1;
    if (alias_weight_ > kMostAliasWeight)
      at_.Refuse("the aliases expand past the limit of 2 MB; write the values out");
    Add(found->second, YAML::NullAnchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Yaml::Part node{NodeKind::kScalar, At(mark).line, value};
    node.weight += value.size();
    Add(std::make_shared<Yaml::Part>(std::move(node)), anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    Begin(NodeKind::kList, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    Begin(NodeKind::kMap, mark, anchor);
  }
  void OnSequenceEnd() override { End(); }
  void OnMapEnd() override { End(); }

 private:
  struct Open {
    Yaml::Part node;
    YAML::anchor_t anchor;
    std::optional<std::string> key = std::nullopt;  ///< It waits for its value.
  };

  const Place& At(const YAML::Mark& mark) {
    at_.line = mark.line + 1;
    return at_;
  }

  void RequireHeight(std::ptrdiff_t height) const {
    if (height > kMostHeight) at_.Refuse("this is nested more than 64 deep; flatten it");
  }

  void Begin(NodeKind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    open_.push_back({{kind, At(mark).line}, anchor});
    RequireHeight(std::ssize(open_));
  }

  void End() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    // The key "<<" lends the entries of other maps.
    if (const auto merge = closed.node.entries.extract("<<"); merge && merge.mapped()) {
      const SharedNode& lent = merge.mapped();
      for (const SharedNode& map :
           lent->kind == NodeKind::kList ? lent->items : std::vector{lent}) {
        if (!map || map->kind != NodeKind::kMap) at_.Refuse("'<<' takes a map, or a list of maps");
        closed.node.entries.insert(map->entries.begin(), map->entries.end());
      }
    }
    RequireHeight(closed.node.height);
    Add(std::make_shared<Yaml::Part>(std::move(closed.node)), closed.anchor);
  }

  void Add(const SharedNode& node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    if (open_.empty()) {
      if (root_ && node) at_.Refuse("a second document begins; keep one in each file");
      if (node) root_ = node;
      return;
    }
    Open& parent = open_.back();
    parent.node.weight += node ? node->weight : 1;
    if (node) parent.node.height = std::max(parent.node.height, node->height + 1);
    if (parent.node.kind == NodeKind::kList) {
      parent.node.items.push_back(node);
    } else if (parent.key) {
      parent.node.entries[*std::exchange(parent.key, std::nullopt)] = node;
    } else {
      if (!node || node->kind != NodeKind::kScalar) at_.Refuse("a key must be a plain name");
      if (parent.node.entries.contains(node->text))
        at_.Refuse("the key " + Quoted(node->text) + " comes twice; keep one, or join their lists");
      parent.key = node->text;
    }
  }

  Place at_;
  int documents_ = 0;
  std::size_t alias_weight_ = 0;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, SharedNode> anchors_;
  SharedNode root_;
};

/// The parser's own words say little, and the commonest causes cannot be seen.
std::string HintAt(const std::string& text, int line_index) {
  std::istringstream lines(text);
  for (std::string line; line_index >= 0 && std::getline(lines, line); --line_index) {
    if (line.starts_with('\t')) return "indent with spaces, and not with tabs";
    if (line.find("\u00a0") != std::string::npos) return "replace its no-break spaces by spaces";
    if (line_index == 0) return "mend " + Quoted(line);
  }
  return "mend it";
}

bool HoldsNothing(const SharedNode& node) {
  return !node || (node->text.empty() && std::ranges::all_of(node->items, HoldsNothing) &&
                   std::ranges::all_of(node->entries, [](const auto& entry) {
                     return HoldsNothing(entry.second);
                   }));
}

}  // namespace

Yaml Yaml::Parse(std::string_view bytes, const std::string& source) {
  std::istringstream text(DecodeText(bytes));
  TreeBuilder builder(source);
  try {
    YAML::Parser parser(text);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    Place{source, error.mark.line + 1}.Refuse("this is no YAML (" + error.msg + "); " +
                                              HintAt(text.str(), error.mark.line));
  }
  Yaml document;
  document.place_ = {source};
  document.node_ = builder.root();
  if (!document.IsMap()) document.Refuse("it has no YAML keys; check that this is the right file");
  return document;
}

Yaml Yaml::Child(std::shared_ptr<const Part> node, const std::string& name) const {
  Yaml child;
  child.place_ = {place_.source, node ? node->line : place_.line};
  child.node_ = std::move(node);
  child.name_ = name;
  return child;
}

Yaml Yaml::operator[](const std::string& key) const {
  if (IsNull()) return Child(nullptr, key);
  if (!IsMap()) Refuse(name_ + " must be a map, with keys such as " + key);
  const auto found = node_->entries.find(key);
  return Child(found == node_->entries.end() ? nullptr : found->second, key);
}

Yaml Yaml::Required(const std::string& key) const {
  Yaml child = (*this)[key];
  if (child.IsNull()) Refuse(name_ + " lacks " + key + "; add it");
  return child;
}

std::vector<Yaml> Yaml::Items() const {
  std::vector<Yaml> items;
  if (IsNull()) return items;
  if (node_->kind != NodeKind::kList) Refuse(name_ + " must be a list");
  for (const SharedNode& item : node_->items) items.push_back(Child(item, "an item of " + name_));
  return items;
}

void Yaml::AllowOnly(std::string_view keys) const {
  if (IsNull()) return;
  const std::vector<std::string> known = Words(keys);
  if (!IsMap()) Refuse(name_ + " must be a map, with keys among " + Listed(known));
  for (const auto& [key, node] : node_->entries) {
    if (std::ranges::count(known, key) == 0)
      Child(node, key).Refuse(name_ + " has no key " + Quoted(key) + "; use " + Listed(known));
  }
}

bool Yaml::IsNull() const { return node_ == nullptr; }
bool Yaml::IsMap() const { return node_ && node_->kind == NodeKind::kMap; }
bool Yaml::IsEmpty() const { return HoldsNothing(node_); }

std::string Yaml::Text() const {
  if (IsNull()) return "";
  if (node_->kind != NodeKind::kScalar) Refuse(name_ + " must be one word or number");
  return node_->text;
}

std::vector<std::string> Yaml::Texts() const {
  std::vector<std::string> texts;
  for (const Yaml& item : Items()) texts.push_back(item.Text());
  return texts;
}

bool Yaml::Flag() const {
  const std::string word = Lowered(Text());
  if (word == "true" || word == "1" || word == "yes") return true;
  if (word != "false" && word != "0" && word != "no")
    Refuse(name_ + " is " + Quoted(Text()) + "; write true or false");
  return false;
}

std::string Yaml::Number() const { return place_.Number(Text(), name_); }

std::vector<std::string> Yaml::Vector(std::string_view axes) const {
  std::vector<std::string> numbers;
  if (IsMap()) {
    for (const char axis : axes) numbers.push_back(Required({axis}).Number());
    return numbers;
  }
  for (const Yaml& item : Items()) numbers.push_back(item.Number());
  if (numbers.size() != axes.size()) {
    Refuse(name_ + " has " + std::to_string(numbers.size()) + " numbers; give " +
           std::to_string(axes.size()) + ", in the order " + std::string(axes));
  }
  return numbers;
}

}  // namespace roadmap::client
