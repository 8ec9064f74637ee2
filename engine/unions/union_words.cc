// The part of a `SolvedUnion` that saves, loads and verifies it. The pieces are written out, so
// that a saved scene does not depend on how formulas are lowered.
//
//     union HIDDEN HIDES_FUNCTIONS PIECES LINKS
//     piece CONDITIONS        then, for each:  condition LINE RELATION TERMS (COEFFICIENT
//     EXPONENT...)... the words of each piece's method link (PIECE COMPONENT COORDINATE...) twice
//     sample COORDINATE...    for each component
#include <algorithm>
#include <string>
#include <utility>

#include "engine/lowering/lifting.h"
#include "engine/problem/parser.h"
#include "engine/unions/solved_union.h"

namespace roadmap {
namespace {

void WritePiece(WordWriter& out, const Piece& piece, std::size_t variables) {
  out.Line("piece") << piece.size();
  for (const auto& [value, relation, line] : piece) {
    out.Line("condition") << line << static_cast<int>(relation) << value.TermCount();
    for (const Term& term : value.PrimitiveTerms(variables))
      out << (value.Content() * Rational(term.coefficient)).ToString() << term.exponents;
  }
}

Rational ReadFraction(WordReader& in) {
  const std::string_view word = in.Word();
  WordReader::Require(word.find_first_not_of("-/0123456789") == word.npos,
                      "a coefficient is malformed");
  return ParseNumber(word);
}

Piece ReadPiece(WordReader& in, std::size_t variables, const Context& context) {
  Piece piece;
  for (std::size_t count = in.Expect("piece").Number(); count > 0; --count) {
    const std::size_t line = in.Expect("condition").Number();
    const auto relation =
        static_cast<Relation>(in.Number(static_cast<std::size_t>(Relation::kGreaterOrEqual) + 1));
    WordReader::Require(relation != Relation::kLess && relation != Relation::kLessOrEqual,
                        "a piece has a bad relation");
    Polynomial value(0, variables);
    for (std::size_t terms = in.Number(); terms > 0; --terms) {
      context.Checkpoint();
      Polynomial term(ReadFraction(in));
      for (std::size_t i = 0; i < variables; ++i)
        term = term * Raised(Polynomial::Variable(i), in.Number(context.limits().degree + 1));
      WordReader::Require(term.Degree() <= static_cast<slong>(context.limits().degree),
                          "a piece has too high a degree");
      value = value + term;
    }
    piece.push_back({std::move(value), relation, line});
  }
  return piece;
}

bool AreSamePieces(const Piece& a, const Piece& b) {
  return std::ranges::equal(a, b, [](const Condition& x, const Condition& y) {
    return x.relation == y.relation && x.value == y.value;
  });
}

}  // namespace

void SolvedUnion::Save(WordWriter& out, const SolverSetting& setting) const {
  out.Line("union") << pieces_.axes().size() - pieces_.declared().size()
                    << static_cast<int>(pieces_.lowered().hides_functions) << pieces_.size()
                    << links_.size();
  for (const Piece& piece : pieces_.lowered().pieces)
    WritePiece(out, piece, VariableCount(pieces_.axes()));
  for (const auto& piece : solved_) piece->Save(out, setting);
  for (const auto& [contact, components] : links_) {
    out.Line("link");
    for (std::size_t side = 0; side < 2; ++side)
      out << contact.pieces[side] << components[side] << contact.texts[side];
  }
  for (const Coordinates& sample : census_.samples) out.Line("sample") << sample;
}

std::unique_ptr<SolvedUnion> SolvedUnion::Load(const Factor& factor, const PieceSolver& solver,
                                               WordReader& in, Context& context) {
  if (!in.Accept("union")) return nullptr;
  Lowered lowered{factor.axes()};
  for (std::size_t hidden = in.Number(context.limits().variables); hidden > 0; --hidden)
    lowered.axes.push_back({"", VariableCount(lowered.axes), false});
  lowered.hides_functions = in.Number(2) == 1;
  const std::size_t count = in.Number();
  const std::size_t link_count = in.Number();
  while (lowered.pieces.size() < count)
    lowered.pieces.push_back(ReadPiece(in, VariableCount(lowered.axes), context));
  PieceSet pieces(std::move(lowered), factor.axes().size());
  SolvedPieces solved;
  while (solved.size() < count) solved.push_back(solver.load(pieces[solved.size()], in, context));
  std::vector<Link> links;
  while (links.size() < link_count) {
    in.Expect("link");
    auto& [contact, components] = links.emplace_back();
    for (std::size_t side = 0; side < 2; ++side) {
      contact.pieces[side] = in.Number(count);
      components[side] = in.Number(solved[contact.pieces[side]]->census().samples.size());
      contact.texts[side] = in.Decimals(pieces.axes().size());
    }
  }
  auto whole = std::make_unique<SolvedUnion>(factor, std::move(pieces), std::move(solved),
                                             std::move(links), solver);
  while (whole->census_.samples.size() < whole->count_)
    whole->census_.samples.push_back(in.Expect("sample").Decimals(factor.axes().size()));
  return whole;
}

void SolvedUnion::Verify(Verification& report, const SolverSetting& setting) const {
  const PieceSet again = PieceSet::Of(*factor_.formula(), factor_.axes(), setting);
  if (again.axes().size() != pieces_.axes().size() ||
      !std::ranges::equal(again.lowered().pieces, pieces_.lowered().pieces, AreSamePieces)) {
    throw VerificationFailed("its pieces", "they are not those of its formula");
  }
  for (const auto& piece : solved_) piece->Verify(report, setting);
  if (ClassesOf(solved_, FindLinks(pieces_, solved_, solver_, setting)) != classes_)
    throw VerificationFailed("its links", "its pieces hold together in another way");
  try {
    for (const auto& [contact, components] : links_) {
      for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t piece = contact.pieces[side];
        const Site site = SiteOf("contact", contact.texts[side], pieces_.axes());
        if (solver_.label(pieces_[piece], *solved_[piece], site, setting).component !=
            components[side])
          throw VerificationFailed("a link", "it lies on another component");
      }
    }
    for (std::size_t i = 0; i < count_; ++i) {
      if (ClassOf(Find(SiteOf("sample", census_.samples[i], factor_.axes()), setting)) != i)
        throw VerificationFailed("a sample", "it lies on another component");
    }
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kBadInput || error.reason() == "VERIFICATION_FAILED") throw;
    throw VerificationFailed("a link or a sample", "it is off the set");
  }
  if (solved_.size() > 1) {
    report.not_rechecked.emplace_back(
        "the contacts between the parts of a union by any other means than finding them again, "
        "which rests on random primes");
  }
}

}  // namespace roadmap
