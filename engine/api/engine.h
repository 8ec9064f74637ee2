// The engine's public interface: problem text in, answers out. With those that
// it includes, this is the only engine header that other programs may rely on.
//
// Each function throws `Error` and nothing else, never prints, and may be called from several
// threads at once. For one seed the answer is the same on any number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/answers/options.h"
#include "engine/runtime/error.h"
#include "engine/runtime/limits.h"
#include "engine/runtime/recursion_shape.h"

namespace roadmap {

ComponentsAnswer ComputeComponents(std::string_view problem, const Options& options = {});
PathAnswer ComputePath(std::string_view problem, std::string_view from, std::string_view to,
                       const Options& options = {});
CurvesAnswer ComputeCurves(std::string_view problem, const Options& options = {});
SolveAnswer SolveSystem(std::string_view problem, const Options& options = {});
SampleAnswer SamplePoints(std::string_view problem, const Options& options = {});

Description DescribeProblem(std::string_view problem, const Options& options = {});
/// With the path between two named points, unless `from` and `to` are empty.
Picture ComputePicture(std::string_view problem, std::string_view from, std::string_view to,
                       const Options& options = {});

/// Polynomials as a list of operations, each on earlier results.
struct Program {
  enum class Operation : std::uint8_t { kConstant, kVariable, kAdd, kSubtract, kMultiply };
  struct Instruction {
    Operation operation = Operation::kConstant;
    std::size_t first = 0;  ///< The index of a variable, or of a result.
    std::size_t second = 0;
    std::string constant = {};  ///< A number such as "-1/3".
  };

  std::vector<std::string> variables;
  std::vector<Instruction> instructions;  ///< Instruction i gives result i.
  std::vector<std::size_t> equations;     ///< The results that are zero on the set.
};

/// The problem that has the program's variables and equations, and then the statements of
/// `problem`.
std::string WithProgram(std::string_view problem, const Program& program);
/// The problem with the real points of `set`, named name1, name2, ... by increasing T.
std::string WithPoints(std::string_view problem, std::string_view name, const FiniteSet& set);

/// A point that may move onto the set, as with `near`. Without coordinates, the problem's own point
/// of that name.
struct QueryPoint {
  std::string name;
  Coordinates coordinates;  ///< Numbers in the problem's syntax.
};

/// A solved problem that answers further questions. Copies share their data.
class Scene {
 public:
  /// Reads the `scene` of an answer.
  explicit Scene(std::string_view saved, const Options& options = {});

  const std::vector<std::string>& variables() const;
  ComponentsAnswer Components(const Options& options = {}) const;
  LabelsAnswer Label(const std::vector<QueryPoint>& points, const Options& options = {}) const;
  PathAnswer Path(const QueryPoint& from, const QueryPoint& to, const Options& options = {}) const;
  /// Proves the scene's certificates again, in ball arithmetic and without searching.
  /// @throws Error of kind kBadInput if one fails.
  Verification Verify(const Options& options = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Frees the calling thread's arithmetic caches. Call it before a thread that ran jobs ends.
void ReleaseThread();

}  // namespace roadmap
