#include "engine/terrain/terrain.h"

#include <algorithm>
#include <map>

#include "engine/runtime/error.h"
#include "engine/terrain/rewriting.h"
#include "engine/terrain/sums.h"

namespace roadmap::cells {

class TerrainBuilder {
 public:
  TerrainBuilder(Terrain& terrain, const std::vector<Atom>& atoms)
      : terrain_(terrain), atoms_(atoms), sums_(terrain.expressions_, terrain.variables()) {}

  void AddSurfaces() {
    std::map<Terms, std::vector<Member>> families;
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      Sum sum = sums_.Of(atoms_[i].value);
      Rational scale = sum.varying.empty() ? 1 : 0;
      for (const auto& term : sum.varying) scale = std::max(scale, Abs(term.second));
      if (!sum.varying.empty()) scale = sum.varying[0].second.Sign() / scale;
      for (auto& term : sum.varying) term.second = term.second * scale;
      Member member{i, scale, std::move(sum.fixed) * -scale, {}};
      member.position = member.level.terms.empty() ? member.level.constant : Nearly(member.level);
      families[std::move(sum.varying)].push_back(std::move(member));
    }
    terrain_.literals_.resize(atoms_.size());
    for (auto& [terms, members] : families) AddFamily(terms, members);
  }

  void AddClause(const Clause& clause) {
    std::vector<Token>& tokens = terrain_.clauses_;
    const std::size_t head = tokens.size();
    tokens.push_back({static_cast<std::int32_t>(clause.atom)});
    if (clause.kind == Clause::Kind::kAtom) return;
    for (const Clause& part : clause.parts) AddClause(part);
    tokens[head] = Token::Head(clause.kind == Clause::Kind::kAny, tokens.size() - head - 1);
  }

 private:
  using Terms = decltype(AffineForm::terms);

  /// scale·atom = terms - level.
  struct Member {
    std::size_t atom;
    Rational scale;
    AffineForm level;
    Rational position;
  };

  Rational Nearly(const AffineForm& level) {
    const Range range = sums_.Enclose(level);
    return range.IsBounded() ? range.low.ToRational() : 0;
  }

  void AddFamily(const Terms& terms, std::vector<Member>& members) {
    std::ranges::stable_sort(members, {}, &Member::position);
    std::vector<Surface>& surfaces = terrain_.surfaces_;
    const Member* last = nullptr;
    for (const Member& member : members) {
      if (!last || last->level.constant != member.level.constant ||
          last->level.terms != member.level.terms) {
        const bool is_ordered =
            last && ((last->level.terms.empty() && member.level.terms.empty()) ||
                     sums_.Enclose(last->level).high < sums_.Enclose(member.level).low);
        if (!is_ordered) ++family_;
        surfaces.push_back({sums_.Times(member.scale, atoms_[member.atom].value), family_});
        if (terms.size() == 1) TryAsFace(terms[0].first, member, !last || is_ordered);
      }
      last = &member;
      terrain_.literals_[member.atom] =
          Literal::Of(surfaces.size() - 1, member.scale.Sign() > 0,
                      atoms_[member.atom].relation == Relation::kGreater);
    }
  }

  void TryAsFace(Expressions::Node term, const Member& member, bool is_ordered) {
    const auto [operation, axis, unused] = terrain_.expressions_[term];
    if (operation != Expressions::Operation::kVariable || terrain_.wraps(axis)) return;
    const bool is_exact = member.level.terms.empty();
    Interval around = Interval::Around(member.position);
    if (!is_exact) {
      const Range range = sums_.Enclose(member.level);
      around = {range.low.ToDouble(ARF_RND_FLOOR), range.high.ToDouble(ARF_RND_CEIL)};
    }
    std::vector<Terrain::Face>& faces = terrain_.faces_[axis];
    const double taken = faces.empty() ? -kInfinity : faces.back().place;
    const double place = around.low > taken ? around.low : around.high;
    if (!is_ordered || !around.IsBounded() || place <= taken ||
        around.high > std::nextafter(around.low, kInfinity)) {
      return;
    }
    faces.push_back({place, member.position, is_exact});
    terrain_.surfaces_.back().axis = static_cast<int>(axis);
    terrain_.surfaces_.back().place = place;
  }

  Terrain& terrain_;
  const std::vector<Atom>& atoms_;
  Sums sums_;
  std::uint32_t family_ = 0;
};

namespace {

bool IsSeparable(const IntervalProgram& program, std::size_t output) {
  const IntervalProgram::Step& step = program.steps()[program.StepOf(output)];
  if (step.operation != Expressions::Operation::kAdd) return false;
  std::uint32_t seen = 0;
  for (const IntervalProgram::Summand& summand : program.SummandsOf(step)) {
    if (summand.operand >= program.variables() || (seen >> summand.operand & 1) != 0) return false;
    seen |= 1U << summand.operand;
  }
  return true;
}

std::vector<std::uint32_t> VariablesRead(const Expressions& expressions) {
  std::vector<std::uint32_t> reads(expressions.size());
  for (Expressions::Node node = 0; node < reads.size(); ++node) {
    const auto [operation, first, second] = expressions[node];
    if (operation == Expressions::Operation::kVariable) reads[node] = 1U << first;
    if (expressions[node].Operands() > 0) reads[node] = reads[first];
    if (expressions[node].Operands() > 1) reads[node] |= reads[second];
  }
  return reads;
}

}  // namespace

Terrain::Terrain(const Formula& formula, const Context& context)
    : wraps_(formula.wraps), faces_(formula.variables()) {
  if (variables() > kMostVariables) {
    throw Error(ErrorKind::kUnsupported, "TOO_MANY_VARIABLES",
                "the method of cells takes at most " + std::to_string(kMostVariables) +
                    " variables; fix some of them, or choose another method");
  }
  Formula rewritten = Rewritten(formula, context);
  expressions_ = std::move(rewritten.expressions);
  TerrainBuilder builder(*this, rewritten.atoms);
  builder.AddSurfaces();
  for (const Clause& part : rewritten.root.parts) builder.AddClause(part);
  for (const Atom& atom : rewritten.atoms) lines_.push_back(atom.line);
  std::vector<Expressions::Node> values;
  for (const Surface& surface : surfaces_) values.push_back(surface.value);
  program_.emplace(expressions_, variables(), values);
  const std::vector<std::uint32_t> reads = VariablesRead(expressions_);
  for (std::size_t i = 0; i < surfaces_.size(); ++i) {
    surfaces_[i].reads = reads[surfaces_[i].value];
    surfaces_[i].is_separable = IsSeparable(*program_, i);
  }
}

const Terrain::Face* Terrain::FaceAt(std::size_t axis, double place) const {
  const auto face = std::ranges::lower_bound(faces_[axis], place, {}, &Face::place);
  return face != faces_[axis].end() && face->place == place ? &*face : nullptr;
}

}  // namespace roadmap::cells
