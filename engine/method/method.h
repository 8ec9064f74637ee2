// What every way of deciding connectivity offers the rest of the engine.
//
// A method works on one factor. Sites come in, and points go out, on the factor's declared axes:
//
//     if (!method.Obstacle(factor, setting)) {
//       const std::unique_ptr<SolvedFactor> solved = method.Solve(factor, {sites}, setting);
//       solved->census().samples.size();     // The count of components.
//       solved->Label(sites[0], setting);    // Where the first site lies.
//     }
//
// Each printed point, given back as a site, must land on its own component. A named point keeps the
// whole turns of its angles, a path goes on from its start without a jump, and other angles that
// wrap lie in (-π, π].
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/method/factor.h"
#include "engine/method/scene_words.h"

namespace roadmap {

/// A *census* is the list of a factor's components.
struct Census {
  std::vector<Coordinates> samples;                      ///< Sample i lies on component i.
  std::vector<std::int64_t> euler_characteristics = {};  ///< Empty if not known.
  RecursionTree tree = {};
  bool is_proved = false;  ///< The count and the labels rest on no random prime.
  /// Of each component, or empty if nothing is known. A method states what its own work has shown;
  /// whatever follows from that and from the constraints is added later.
  std::vector<ComponentFacts> facts = {};
};

struct FactorPath {
  std::vector<PlacedPart> ends;          ///< Their components need not be set.
  std::vector<Coordinates> points = {};  ///< Empty if the ends are not connected.
  bool is_proved = false;                ///< Apart from the placing of the ends.
  RecursionTree tree = {};
  bool segments_are_proved = false;
  std::vector<std::size_t> blocking_lines = {};
  /// If not set, they are measured on the factor's region.
  std::optional<std::vector<PathAnswer::Clearance>> clearances = {};
};

struct PathQuestion {
  std::span<const Site> ends;    ///< Two of them.
  std::optional<Rational> step;  ///< By default, a hundredth of the length.
  bool was_tried = false;        ///< `JoinAtOnce` has failed on these ends already.
};

/// A `Picture`'s lines and marks.
struct Drawing {
  std::vector<Picture::Line> lines;
  std::vector<CurvesAnswer::Vertex> critical_points;
  std::vector<Picture::Line> sketch;
};

struct SolveRequest {
  /// Sites that will be asked about, as these very objects. A method may solve through them.
  std::span<const Site> sites = {};
  RecursionShape shape = {};
  bool will_be_drawn = false;
  /// If set, a method that can count its work gives up after about so many seconds' worth on one
  /// thread. It never reads a clock, so that one seed gives one output.
  std::optional<double> effort = {};
};

/// What a method has found of a factor, which must outlive it. Its members may be called from
/// several threads. `Label` and `Join` may throw `UnluckyDraw`, and the factor is then solved
/// again.
class SolvedFactor {
 public:
  virtual ~SolvedFactor() = default;

  virtual Method method() const = 0;
  virtual const Census& census() const = 0;
  virtual PlacedPart Label(const Site& site, const SolverSetting& setting) const = 0;
  virtual FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const = 0;
  virtual Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const = 0;
  /// It starts a line with a keyword that is the method's own.
  virtual void Save(WordWriter& out, const SolverSetting& setting) const = 0;
  /// Proves its certificates again, and adds to the report's counts and to what it takes on trust.
  /// @throws Error of kind kBadInput, with the reason VERIFICATION_FAILED, if one fails.
  virtual void Verify(Verification& report, const SolverSetting& setting) const = 0;
};

/// It has no state.
class FactorMethod {
 public:
  virtual ~FactorMethod() = default;

  /// Where a site lies, without its component. @throws Error of kind kBadInput if not on the set.
  virtual PlacedPart Place(const Factor& factor, const Site& site,
                           const SolverSetting& setting) const = 0;
  /// A path, or proof that there is none, if either is found without counting the components. The
  /// method need not apply. `effort` is as in a `SolveRequest`.
  virtual std::optional<FactorPath> JoinAtOnce(const Factor& factor, const PathQuestion& question,
                                               std::optional<double> effort,
                                               const SolverSetting& setting) const = 0;
  /// Why the method does not apply, as an Error of kind kUnsupported, or nothing if it may.
  virtual std::optional<Error> Obstacle(const Factor& factor,
                                        const SolverSetting& setting) const = 0;
  /// Null if it gave up at the request's effort. The setting must outlive the result.
  /// @pre There is no obstacle. @throws Error of kind kUnsupported if it meets one on the way.
  virtual std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                              const SolverSetting& setting) const = 0;
  /// Reads what `Save` wrote. Null, with nothing read, if the next keyword is not the method's own.
  /// It checks that the data fit together, and may trust the rest until `Verify`.
  virtual std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                             Context& context) const = 0;
};

/// For a method's `Verify`.
inline Error VerificationFailed(const std::string& where, const std::string& what) {
  return {ErrorKind::kBadInput, "VERIFICATION_FAILED",
          "the scene fails at " + where + ": " + what + "; do not rely on it"};
}

}  // namespace roadmap
