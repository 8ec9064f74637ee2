#include "engine/gluing/glued_words.h"

#include <algorithm>
#include <utility>

#include "engine/varieties/interpolation.h"
#include "engine/varieties/same_point.h"

namespace roadmap {
namespace {

constexpr std::size_t kMostFormBits = 62;

Integer ReadInteger(WordReader& in) {
  const Rational number = in.Floats(1).front().ToRational();
  in.Require(number.IsInteger(), "a coefficient is not whole");
  return Integer::CopyOf(fmpq_numref(number.get()));
}

void WritePolynomials(WordWriter& out, const Polynomials& polynomials, std::size_t variables) {
  out.Line("polynomials") << polynomials.size();
  for (const Polynomial& polynomial : polynomials) {
    out.Line("terms") << polynomial.TermCount();
    for (const Term& term : polynomial.PrimitiveTerms(variables))
      out << Float(term.coefficient) << term.exponents;
  }
}

Polynomials ReadPolynomials(WordReader& in, std::size_t variables, const Context& context) {
  Polynomials polynomials;
  for (std::size_t count = in.Expect("polynomials").Number(); count > 0; --count) {
    Polynomial& sum = polynomials.emplace_back(0, variables);
    for (std::size_t terms = in.Expect("terms").Number(); terms > 0; --terms) {
      context.Checkpoint();
      const Rational coefficient(ReadInteger(in));
      Exponents exponents(variables);
      for (std::uint16_t& exponent : exponents)
        exponent = static_cast<std::uint16_t>(in.Number(Limits::kMostDegree + 1));
      sum = sum + PowerProduct(exponents) * coefficient;
    }
    in.Require(sum.Degree() > 0, "a polynomial is constant");
  }
  return polynomials;
}

void WriteExact(WordWriter& out, const AlgebraicPoint& point, const SolverSetting& setting) {
  const AlgebraicPointPtr own = AmongConjugates(AsParametrized(point), setting);
  const Parametrization& set = AsParametrized(*own).set();
  const slong degree = set.q.Degree();
  out.Line("exact") << degree
                    << Identify(point, ParametrizedPoint::RealPointsOf(set, setting.context),
                                set.v.size());
  for (const std::int64_t entry : set.form) out << Float(Integer(entry));
  for (slong power = 0; power <= degree; ++power) out << Float(set.q.Coefficient(power));
  for (const IntegerPolynomial& v : set.v) {
    for (slong power = 0; power < degree; ++power) out << Float(v.Coefficient(power));
  }
}

AlgebraicPointPtr ReadExact(WordReader& in, std::size_t variables, Context& context) {
  const std::size_t degree = in.Expect("exact").Number(in.rest().size());
  const std::size_t root = in.Number();
  const auto read = [&](std::size_t count) {
    std::vector<Integer> coefficients;
    while (coefficients.size() < count) coefficients.push_back(ReadInteger(in));
    return coefficients;
  };
  Parametrization set;
  for (const Integer& entry : read(variables)) {
    in.Require(std::cmp_less_equal(entry.Bits(), kMostFormBits), "a linear form is too long");
    set.form.push_back(fmpz_get_si(entry.get()));
  }
  set.q = IntegerPolynomial(read(degree + 1));
  while (set.v.size() < variables) set.v.emplace_back(read(degree));
  in.Require(degree > 0 && std::cmp_equal(set.q.Degree(), degree) &&
                 fmpz_poly_is_squarefree(set.q.get()) != 0,
             "a point's polynomial has a repeated root");
  const std::vector<AlgebraicPointPtr> real =
      ParametrizedPoint::RealPointsOf(std::move(set), context);
  in.Require(root < real.size(), "a point is not real");
  return real[root];
}

template <class Item>
void WriteChoice(WordWriter& out, const std::vector<Item>& chosen, const std::vector<Item>& all) {
  out << chosen.size();
  for (const Item& item : chosen) out << std::ranges::find(all, item) - all.begin();
}

Indices ReadIndices(WordReader& in, std::size_t bound) {
  Indices indices(in.Number(bound + 1));
  for (std::size_t& index : indices) index = in.Number(bound);
  return indices;
}

void WriteLocus(WordWriter& out, const Locus& locus, const Locus& all) {
  WriteChoice(out.Line("locus"), locus.strata, all.strata);
  WriteChoice(out, locus.points, all.points);
}

Locus ReadLocus(WordReader& in, const Locus& earlier) {
  Locus locus;
  for (const std::size_t i : ReadIndices(in.Expect("locus"), earlier.strata.size()))
    locus.strata.push_back(earlier.strata[i]);
  for (const std::size_t i : ReadIndices(in, earlier.points.size()))
    locus.points.push_back(earlier.points[i]);
  return locus;
}

StratumPtr ReadStratum(WordReader& in, const Region& region, const Locus& earlier,
                       const Context& context) {
  const std::size_t n = region.variables();
  Indices signs = ReadIndices(in.Expect("stratum"), region.conditions().size());
  Polynomials equations = ReadPolynomials(in, n, context);
  const Polynomials local = ReadPolynomials(in, n, context);
  const Polynomials walls = ReadPolynomials(in, n, context);
  in.Require(local.size() < n && local.size() <= equations.size(), "a stratum has no dimension");
  const auto stratum =
      std::make_shared<Stratum>(region, std::move(equations), local, walls, std::move(signs));
  stratum->landscape = ReadGraph(in, stratum->region, context);
  stratum->boundary = ReadLocus(in, earlier);
  return stratum;
}

Seam ReadSeam(WordReader& in, const Strata& strata, std::size_t variables, Context& context) {
  Seam seam{static_cast<Seam::Kind>(in.Expect("seam").Number(5)),
            {in.Number(strata.nodes()), in.Number(strata.nodes())},
            ReadExact(in, variables, context)};
  const Stratum* stratum = strata.StratumOf(seam.nodes[0]);
  in.Require(seam.kind == Seam::Kind::kShared || stratum != nullptr, "a seam leads to no cell");
  if (seam.kind < Seam::Kind::kBranch) return seam;
  for (const Float& x : in.Expect("aim").Floats(variables)) seam.centre.push_back(x.ToRational());
  if (seam.kind != Seam::Kind::kBranch) {
    in.Require(stratum->region.equations().empty() == (seam.kind == Seam::Kind::kSegment) &&
                   std::ranges::all_of(seam.centre, [](const Rational& x) { return Abs(x) <= 1; }),
               "a seam leaves its stratum");
    return seam;
  }
  seam.walls = ReadIndices(in.Expect("branch"), stratum->walls().size());
  seam.ceiling = in.Floats(1).front();
  seam.room = in.Floats(1).front();
  in.Require(!seam.walls.empty() && seam.ceiling > 0.0 && seam.room > 0.0, "a branch has no room");
  return seam;
}

}  // namespace

void WriteGluedSet(WordWriter& out, const GluedSet& set, const SolverSetting& setting) {
  const std::size_t n = set.region.variables();
  const Locus& all = set.strata.all();
  out << all.points.size() << all.strata.size() << set.seams.size();
  for (const AlgebraicPointPtr& point : all.points) WriteExact(out, *point, setting);
  for (const StratumPtr& stratum : all.strata) {
    out.Line("stratum") << stratum->sign_indices.size() << stratum->sign_indices;
    WritePolynomials(out, stratum->equations, n);
    WritePolynomials(out, stratum->region.equations(), n);
    WritePolynomials(out, stratum->walls(), n);
    WriteGraph(out, stratum->graph());
    WriteLocus(out, stratum->boundary, all);
  }
  WriteLocus(out, set.strata.whole(), all);
  for (const Seam& seam : set.seams) {
    out.Line("seam") << static_cast<int>(seam.kind) << seam.nodes[0] << seam.nodes[1];
    WriteExact(out, *seam.point, setting);
    if (seam.kind < Seam::Kind::kBranch) continue;
    out.Line("aim");
    for (const Rational& x : seam.centre) out << Ball(x).Middle();
    if (seam.kind == Seam::Kind::kBranch)
      out.Line("branch") << seam.walls.size() << seam.walls << seam.ceiling << seam.room;
  }
}

GluedSet ReadGluedSet(WordReader& in, const Region& region, Context& context) {
  const std::size_t points = in.Number();
  const std::size_t strata_count = in.Number();
  const std::size_t seam_count = in.Number();
  Locus all;
  while (all.points.size() < points)
    all.points.push_back(ReadExact(in, region.variables(), context));
  while (all.strata.size() < strata_count)
    all.strata.push_back(ReadStratum(in, region, all, context));
  Strata strata(ReadLocus(in, all));
  in.Require(strata.all().strata == all.strata && strata.all().points == all.points,
             "its strata are out of order");
  std::vector<Seam> seams;
  while (seams.size() < seam_count)
    seams.push_back(ReadSeam(in, strata, region.variables(), context));
  return {region, std::move(strata), std::move(seams)};
}

}  // namespace roadmap
