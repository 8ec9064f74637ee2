// A count as words of a scene file:
//
//     cells 1 SURFACES
//     root    for each variable, each end as "inf" or a number
//     tree    one word: the nodes in prefix order
//     contact ... and link ..., one line each, after their numbers
//
// A leaf is a letter of "oxeripc" in the order of `Kind`, a halving is a capital for its axis, a
// cut is "f" and a case "k". After "x", "c", "f" and "k" comes the node's detail. Nothing else is
// kept: halvings are at the middle, and loading surveys the floods again.
#include <bit>
#include <charconv>

#include "engine/cells/atlas.h"
#include "engine/cells/cells.h"
#include "engine/method/scene_words.h"

namespace roadmap {
namespace cells {
namespace {

constexpr std::string_view kLetters = "oxeripc_fk";
constexpr std::size_t kDeepest = 12'000;

bool HasDetail(Kind kind) {
  return kind == Kind::kRemoved || kind == Kind::kContact || kind > Kind::kHalve;
}

std::string TreeWord(const Tree& tree) {
  std::string word;
  for (std::vector<Index> waiting = {0}; !waiting.empty();) {
    const Node& node = tree[waiting.back()];
    waiting.pop_back();
    word += node.kind == Kind::kHalve ? static_cast<char>('A' + node.axis)
                                      : kLetters[static_cast<std::size_t>(node.kind)];
    if (HasDetail(node.kind)) word += std::to_string(node.detail);
    if (!node.is_leaf()) waiting.insert(waiting.end(), {node.child + 1, node.child});
  }
  return word;
}

class TreeReader {
 public:
  TreeReader(Subdivision& subdivision, std::string_view word, const Context& context)
      : tree_(subdivision.tree),
        contacts_(subdivision.contacts),
        context_(context),
        sieve_(*tree_.terrain),
        rest_(word),
        cell_(tree_.root) {
    tree_.nodes.reserve(word.size());
    Read(0, tree_.terrain->clauses(), tree_.terrain->clauses().size(), 0);
    WordReader::Require(rest_.empty(), "the boxes go on after their end");
  }

 private:
  static void Need(bool holds) {
    if (!holds) WordReader::Require(false, "a box is malformed");
  }

  Node Next() {
    Need(!rest_.empty());
    const char letter = rest_.front();
    rest_.remove_prefix(1);
    if (letter >= 'A' && letter <= 'Z') {
      const auto axis = static_cast<std::uint8_t>(letter - 'A');
      Need(axis < cell_.sides.size());
      const std::optional<double> middle = tree_.Middle(axis, cell_.sides[axis]);
      Need(middle.has_value());
      return {.cut = *middle, .kind = Kind::kHalve, .axis = axis};
    }
    Need(kLetters.find(letter) != std::string_view::npos && letter != '_' && letter != 'e');
    Node node{.kind = static_cast<Kind>(kLetters.find(letter))};
    if (!HasDetail(node.kind)) return node;
    const auto [end, error] =
        std::from_chars(rest_.data(), rest_.data() + rest_.size(), node.detail);
    Need(error == std::errc());
    rest_.remove_prefix(end - rest_.data());
    if (node.is_leaf()) {
      Need(node.detail < contacts_.size() &&
           contacts_[node.detail].is_in_set == (node.kind == Kind::kContact));
      return node;
    }
    const Literal literal{node.detail};
    Need(literal.surface() < tree_.terrain->surfaces().size());
    if (node.kind == Kind::kCase) return node;
    const Surface& face = tree_.terrain->SurfaceOf(literal);
    Need(face.axis >= 0 &&
         TruthOn(cell_.sides[face.axis], literal, face.place) == Truth::kUndecided);
    return tree_.CutAt(literal);
  }

  /// Routes need the atoms near a point, so long clauses are sifted on the way.
  void Read(Index at, Tokens clauses, std::size_t stored, std::size_t depth) {
    Need(depth < kDeepest);
    if (at % 4096 == 0) context_.Checkpoint();
    Node node = Next();
    node.parent = tree_[at].parent;
    node.child = tree_.nodes.size();
    std::vector<Token> left;
    if (stored > kShortClauses && !node.is_leaf() && cell_.literals.empty() && depth % 2 == 0 &&
        clauses.size() > 2 * kShortClauses) {
      sieve_.SetBox(cell_.sides);
      if (!sieve_.Sift(cell_, clauses, Keep::kMembership, left).is_outside()) {
        clauses = left;
        node.has_clauses = IsWorthStoring(left.size(), stored);
      }
      if (node.has_clauses) stored = (tree_.clauses[at] = left).size();
    }
    tree_.nodes[at] = node;
    if (node.is_leaf()) return;
    tree_.nodes.resize(node.child + 2, Node{.parent = at});
    ForChildren(node, cell_, [&](int k) { Read(node.child + k, clauses, stored, depth + 1); });
  }

  Tree& tree_;
  const Contacts& contacts_;
  const Context& context_;
  Sieve sieve_;
  std::string_view rest_;
  Cell cell_;
};

double ReadDouble(WordReader& words) {
  const Float number = words.Floats(1)[0];
  WordReader::Require(number == number.ToDouble(), "a number is no double");
  return number.ToDouble();
}

void WriteElement(WordWriter& words, const Element& element) {
  words << element.Degree() + 1 << Float(Integer::CopyOf(fmpq_poly_denref(element.get())));
  for (slong k = 0; k <= element.Degree(); ++k) {
    words << Float(Integer::CopyOf(fmpq_poly_numref(element.get()) + k));
  }
}

Element ReadElement(WordReader& words) {
  const std::vector<Float> numbers = words.Floats(words.Number(10) + 1);
  Element element;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    WordReader::Require(
        numbers[0].Sign() > 0 && arf_is_int(numbers[k].get()) != 0 && numbers[k].Exponent() < 4000,
        "a contact is malformed");
    if (k == 0) continue;
    fmpq_poly_set_coeff_fmpq(element.get(), static_cast<slong>(k - 1),
                             (numbers[k].ToRational() / numbers[0].ToRational()).get());
  }
  return element;
}

void WriteContact(WordWriter& words, const Contact& contact) {
  const ExactPoint& point = contact.point;
  words.Line("contact") << contact.variables << int{contact.is_in_set} << Float(contact.radius);
  WriteElement(words, Element(point.modulus));
  words << point.theta.low << point.theta.high;
  for (const ExactPoint::Coordinate& x : point.coordinates) {
    WriteElement(words, x.value);
    if (x.sine) WriteElement(words << std::string("angle") << Float(x.near), *x.sine);
  }
  words << point.roots.size();
  for (const Element& root : point.roots) WriteElement(words, root);
}

Contact ReadContact(WordReader& words, std::size_t variables) {
  const auto bound = static_cast<std::uint32_t>(words.Expect("contact").Number(1U << variables));
  const bool is_in_set = words.Number(2) == 1;
  const double radius = ReadDouble(words);
  ExactPoint point;
  point.modulus = Computed<IntegerPolynomial>(fmpq_poly_get_numerator, ReadElement(words).get());
  const std::vector<Float> ends = words.Floats(2);
  point.theta = {ends[0], ends[1]};
  point.coordinates.resize(std::popcount(bound));
  for (ExactPoint::Coordinate& x : point.coordinates) {
    x.value = ReadElement(words);
    if (!words.Accept("angle")) continue;
    x.near = ReadDouble(words);
    x.sine = ReadElement(words);
  }
  point.roots.resize(words.Number(1000));
  for (Element& root : point.roots) root = ReadElement(words);
  WordReader::Require(bound != 0 && radius > 0x1p-400 && radius < 0x1p400 && point.IsValid(),
                      "a contact is malformed");
  Contact contact(std::move(point), bound, variables, radius);
  contact.is_in_set = is_in_set;
  WordReader::Require(!is_in_set || !contact.IsTube(), "a contact is malformed");
  return contact;
}

}  // namespace
}  // namespace cells

void Cells::Save(WordWriter& words) const {
  const cells::Subdivision& subdivision = atlas_->subdivision();
  words.Line("cells") << 1 << subdivision.terrain->surfaces().size();
  words.Line("root");
  for (const cells::Side& side : subdivision.tree.root.sides) {
    for (const double end : {side.low, side.high}) {
      std::isinf(end) ? words << std::string("inf") : words << Float(end);
    }
  }
  words.Line("contacts") << subdivision.contacts.size();
  for (cells::Index i = 0; i < subdivision.contacts.size(); ++i) {
    cells::WriteContact(words, subdivision.contacts[i]);
  }
  words.Line("links") << subdivision.links.size();
  for (const cells::Link& link : subdivision.links) {
    words.Line("link") << link.size();
    for (const cells::Point& point : link) words << std::vector<Float>(point.begin(), point.end());
  }
  words.Line("tree") << cells::TreeWord(subdivision.tree);
}

Cells Cells::Load(const Formula& formula, WordReader& words, Context& context) {
  const std::size_t n = formula.variables();
  cells::Subdivision subdivision = cells::Subdivision::Of(formula, context);
  const cells::Terrain& terrain = *subdivision.terrain;
  WordReader::Require(words.Expect("cells").Number() == 1, "its boxes are of a later version");
  WordReader::Require(words.Number() == terrain.surfaces().size(), "its boxes are of another set");
  words.Expect("root");
  for (std::size_t i = 0; i < n; ++i) {
    const double low = words.Accept("inf") ? -kInfinity : cells::ReadDouble(words);
    const double high = words.Accept("inf") ? kInfinity : cells::ReadDouble(words);
    cells::Side& side = subdivision.tree.root.sides[i];
    WordReader::Require(terrain.wraps(i)
                            ? low == side.low && high == side.high
                            : low < high && !terrain.FaceAt(i, low) && !terrain.FaceAt(i, high),
                        "the first box is malformed");
    side = {low, high};
  }
  for (std::size_t left = words.Expect("contacts").Number(); left > 0; --left) {
    context.Checkpoint();
    WordReader::Require(subdivision.contacts.Add(cells::ReadContact(words, n)), "contacts overlap");
  }
  for (std::size_t left = words.Expect("links").Number(); left > 0; --left) {
    cells::Link& link = subdivision.links.emplace_back();
    for (std::size_t k = words.Expect("link").Number(); k > 0; --k) {
      for (double& x : link.emplace_back(n)) x = cells::ReadDouble(words);
    }
    WordReader::Require(!link.empty(), "a link is empty");
  }
  const cells::TreeReader reader(subdivision, words.Expect("tree").Word(), context);
  cells::Survey survey(subdivision, &context);
  return Cells(std::make_shared<const cells::Atlas>(std::move(subdivision), survey));
}

}  // namespace roadmap
