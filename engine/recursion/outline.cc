#include "engine/recursion/outline.h"

#include <memory>
#include <unordered_map>
#include <utility>

namespace roadmap {
namespace {

class DeferredPoint final : public RefinablePoint {
 public:
  /// The boxes may be empty.
  explicit DeferredPoint(std::function<const RefinablePoint&()> original, Box rough = {},
                         Box first = {})
      : original_(std::move(original)), rough_(std::move(rough)), first_(std::move(first)) {}

  const Box& Enclosure(slong bits) const override {
    if (bits == kDoubleBits && !rough_.empty()) return rough_;
    if (bits == kInitialBits && !first_.empty()) return first_;
    return original_().Enclosure(bits);
  }

 private:
  std::function<const RefinablePoint&()> original_;
  Box rough_;
  Box first_;
};

void WriteEnclosure(const Box& box, TaskWriter& out) {
  out.Number(box.size());
  for (const Ball& ball : box) {
    char* exact = arb_dump_str(ball.get());
    out.Text(exact);
    flint_free(exact);
  }
}

Box ReadEnclosure(TaskReader& in) {
  Box box(in.Count());
  for (Ball& ball : box)
    Ensure(arb_load_str(ball.get(), in.Text().c_str()) == 0, "a task's enclosure is well formed");
  return box;
}

}  // namespace

void WriteFirstEnclosures(const RefinablePoint& point, TaskWriter& out) {
  const Box& first = point.Enclosure(kInitialBits);
  const Box& rough = point.Enclosure(kDoubleBits);
  WriteEnclosure(first, out);
  // As a rule they are one box.
  WriteEnclosure(&rough == &first ? Box() : rough, out);
}

PointPtr ReadFirstEnclosures(TaskReader& in, std::function<const RefinablePoint&()> original) {
  const Box first = ReadEnclosure(in);
  const Box rough = ReadEnclosure(in);
  return std::make_shared<DeferredPoint>(std::move(original), rough.empty() ? first : rough, first);
}

void WriteOutline(const Explored& part, const std::vector<PointPtr>& joints, bool has_boxes,
                  TaskWriter& out) {
  out.Number(part.tallies.size());
  for (const Tally& tally : part.tallies) {
    for (const std::size_t number : {tally.fibers, tally.base_degree, tally.critical_points})
      out.Number(number);
  }
  std::unordered_map<PointPtr, std::size_t> numbers;
  for (std::size_t i = 0; i < joints.size(); ++i) numbers.emplace(joints[i], i);
  // Other vertices are numbered on from there, as they first occur.
  std::size_t next = joints.size();
  out.Number(part.curves.size());
  for (const RoadmapCurve& curve : part.curves) {
    out.Number(curve.arcs.size());
    for (const Arc& arc : curve.arcs) {
      for (const PointPtr& end : {arc.from, arc.to}) {
        const auto [entry, is_new] = numbers.emplace(end, next);
        next += is_new ? 1 : 0;
        out.Number(entry->second);
        if (is_new && has_boxes) WriteFirstEnclosures(*end, out);
      }
      out.Real(arc.length);
    }
  }
}

Explored ReadOutline(TaskReader& in, std::vector<PointPtr> joints, bool has_boxes,
                     const std::function<const Explored&()>& original) {
  Explored part;
  part.tallies.resize(in.Count());
  for (Tally& tally : part.tallies) tally = {in.Number(), in.Number(), in.Number()};
  std::vector<PointPtr> vertices = std::move(joints);
  for (std::size_t index = 0, count = in.Count(); index < count; ++index) {
    RoadmapCurve& curve = part.curves.emplace_back(RoadmapCurve{{}, 0, Polynomial()});
    curve.original = [original, index]() -> const RoadmapCurve& {
      return original().curves[index];
    };
    curve.arcs.resize(in.Count());
    for (std::size_t i = 0; i < curve.arcs.size(); ++i) {
      Arc& arc = curve.arcs[i];
      for (const auto end : {&Arc::from, &Arc::to}) {
        const std::size_t number = in.Number(vertices.size());
        if (number == vertices.size()) {
          const auto vertex = [whole = curve.original, i, end]() -> const RefinablePoint& {
            return *(whole().arcs[i].*end);
          };
          vertices.push_back(has_boxes ? ReadFirstEnclosures(in, vertex)
                                       : std::make_shared<DeferredPoint>(vertex));
        }
        arc.*end = vertices[number];
      }
      arc.length = in.Real();
    }
  }
  return part;
}

void StatePolynomials(const Polynomials& polynomials, TaskWriter& out) {
  constexpr ulong kPrime = (ulong{1} << 61) - 1;
  out.Number(polynomials.size());
  for (const Polynomial& polynomial : polynomials) {
    out.Number(polynomial.TermCount());
    for (const Term& term : polynomial.PrimitiveTerms(polynomial.variables())) {
      out.Number(fmpz_fdiv_ui(term.coefficient.get(), kPrime));
      for (const std::uint16_t exponent : term.exponents) out.Number(exponent);
    }
  }
}

}  // namespace roadmap
