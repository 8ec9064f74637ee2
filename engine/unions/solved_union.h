// A union whose pieces are solved, and whose contacts are found.
#pragma once

#include <memory>
#include <vector>

#include "engine/unions/contacts.h"
#include "engine/unions/union_method.h"

namespace roadmap {

/// A contact, with the component of each of its points in its own piece.
struct Link {
  Contact contact;
  std::array<std::size_t, 2> components;
};

using SolvedPieces = std::vector<std::unique_ptr<SolvedFactor>>;

/// As few links as join all that is connected.
/// @throws Error of kind kUnsupported if two pieces touch in a way that is not decided, unless
/// their components are joined anyway.
std::vector<Link> FindLinks(const PieceSet& pieces, const SolvedPieces& solved,
                            const PieceSolver& solver, const SolverSetting& setting);

/// For each component of each piece, the component of the union. These count in order of
/// appearance.
Matrix<std::size_t> ClassesOf(const SolvedPieces& solved, const std::vector<Link>& links);

class SolvedUnion final : public SolvedFactor {
 public:
  /// It has no samples until one of the next two is called.
  SolvedUnion(const Factor& factor, PieceSet pieces, SolvedPieces solved, std::vector<Link> links,
              const PieceSolver& solver);
  void ChooseSamples(const SolverSetting& setting);
  static std::unique_ptr<SolvedUnion> Load(const Factor& factor, const PieceSolver& solver,
                                           WordReader& in, Context& context);

  Method method() const override;
  const Census& census() const override { return census_; }
  PlacedPart Label(const Site& site, const SolverSetting& setting) const override;
  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override;
  Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const override;
  void Save(WordWriter& out, const SolverSetting& setting) const override;
  void Verify(Verification& report, const SolverSetting& setting) const override;

 private:
  /// A site's landing, and its part there, with the hidden coordinates and the piece's numbering.
  struct Found {
    Landing landing;
    PlacedPart part;
  };

  Found Find(const Site& site, const SolverSetting& setting) const;
  std::size_t ClassOf(const Found& found) const {
    return classes_[found.landing.piece][found.part.component];
  }
  /// The declared coordinates of a piece's point, with so many digits that no other piece is
  /// nearer.
  Coordinates TextOnOwnComponent(std::size_t piece, std::size_t component,
                                 const Coordinates& lifted, const SolverSetting& setting) const;
  bool MayBeMistaken(std::size_t piece, std::size_t wanted, const Coordinates& lifted) const;
  /// The contacts from one piece's component to another's, each turned to face that way.
  std::vector<Contact> Route(const Found& from, const Found& to) const;

  const Factor& factor_;
  PieceSet pieces_;
  SolvedPieces solved_;
  std::vector<Link> links_;
  const PieceSolver& solver_;
  Matrix<std::size_t> classes_;
  std::size_t count_ = 0;
  Census census_;
};

/// A piece's path between two landings, as one in the formula's set.
FactorPath ProjectedPath(FactorPath path, const Factor& factor, const PieceSet& pieces,
                         const Landing& from, const Landing& to);

}  // namespace roadmap
