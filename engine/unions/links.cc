// The part of a `SolvedUnion` that finds which components of its pieces hold together.
#include <algorithm>
#include <optional>
#include <utility>

#include "engine/runtime/partition.h"
#include "engine/unions/solved_union.h"

namespace roadmap {
namespace {

/// Where each piece's components start in a list of all, and then that list's length.
Indices ComponentOffsets(const SolvedPieces& solved) {
  Indices offsets = {0};
  for (const auto& piece : solved)
    offsets.push_back(offsets.back() + piece->census().samples.size());
  return offsets;
}

class Linker {
 public:
  Linker(const PieceSet& pieces, const SolvedPieces& solved, const PieceSolver& solver,
         const SolverSetting& setting)
      : pieces_(pieces),
        solved_(solved),
        solver_(solver),
        setting_(setting),
        offsets_(ComponentOffsets(solved)),
        classes_(offsets_.back()) {}

  std::vector<Link> Run() && {
    // Points in common come first: they are cheaper, and may leave nothing to ask of the edges.
    for (std::size_t i = 0; i < solved_.size(); ++i) {
      setting_.context.Report("contacts", i, solved_.size());
      for (std::size_t j = 0; j < i; ++j) Search({j, i}, false);
    }
    for (std::size_t i = 0; i < solved_.size(); ++i) {
      for (std::size_t j = 0; j < solved_.size(); ++j) {
        if (i != j) Search({i, j}, true);
      }
    }
    for (const auto& [pair, error] : undecided_) {
      if (MayLinkMore(pair)) throw Error(error);
    }
    return std::move(links_);
  }

 private:
  using Pair = std::array<std::size_t, 2>;

  std::size_t Count(std::size_t piece) const { return offsets_[piece + 1] - offsets_[piece]; }

  bool MayLinkMore(const Pair& pair) {
    const Indices labels = classes_.Labels();
    for (std::size_t a = offsets_[pair[0]]; a < offsets_[pair[0] + 1]; ++a) {
      for (std::size_t b = offsets_[pair[1]]; b < offsets_[pair[1] + 1]; ++b) {
        if (labels[a] != labels[b]) return true;
      }
    }
    return false;
  }

  void Note(Contact contact) {
    Link link{std::move(contact), {0, 0}};
    Pair nodes = {};
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t piece = link.contact.pieces[side];
      if (Count(piece) > 1) {
        const Site site = SiteOf("contact", link.contact.texts[side], pieces_.axes());
        link.components[side] =
            solver_.label(pieces_[piece], *solved_[piece], site, setting_).component;
      }
      nodes[side] = offsets_[piece] + link.components[side];
    }
    const Indices labels = classes_.Labels();
    if (labels[nodes[0]] == labels[nodes[1]]) return;
    classes_.Join(nodes[0], nodes[1]);
    links_.push_back(std::move(link));
  }

  void Search(const Pair& pair, bool on_edges) {
    if (!MayLinkMore(pair)) return;
    const auto others = [&](std::size_t piece) {
      return Count(piece) > 1 ? Others::kMayExist : Others::kNone;
    };
    const ContactSearch search{pieces_, pair, {others(pair[0]), others(pair[1])}, setting_};
    const ContactVisitor visit = [&](Contact contact) {
      Note(std::move(contact));
      return MayLinkMore(pair);
    };
    try {
      on_edges ? search.VisitEdgePoints(visit) : search.VisitCommonPoints(false, visit);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kUnsupported) throw;
      undecided_.emplace_back(pair, error);
    }
  }

  const PieceSet& pieces_;
  const SolvedPieces& solved_;
  const PieceSolver& solver_;
  const SolverSetting& setting_;
  Indices offsets_;
  Partition classes_;
  std::vector<Link> links_;
  std::vector<std::pair<Pair, Error>> undecided_;
};

}  // namespace

std::vector<Link> FindLinks(const PieceSet& pieces, const SolvedPieces& solved,
                            const PieceSolver& solver, const SolverSetting& setting) {
  return Linker(pieces, solved, solver, setting).Run();
}

Matrix<std::size_t> ClassesOf(const SolvedPieces& solved, const std::vector<Link>& links) {
  const Indices offsets = ComponentOffsets(solved);
  Partition partition(offsets.back());
  for (const auto& [contact, components] : links)
    partition.Join(offsets[contact.pieces[0]] + components[0],
                   offsets[contact.pieces[1]] + components[1]);
  const Indices labels = partition.Labels();
  Matrix<std::size_t> classes;
  for (std::size_t piece = 0; piece < solved.size(); ++piece) {
    classes.emplace_back(labels.begin() + static_cast<std::ptrdiff_t>(offsets[piece]),
                         labels.begin() + static_cast<std::ptrdiff_t>(offsets[piece + 1]));
  }
  return classes;
}

}  // namespace roadmap
