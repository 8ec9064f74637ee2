#include "client/cli/text.h"

#include <algorithm>
#include <cstdlib>
#include <iomanip>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/runtime/text.h"

namespace roadmap::cli {
namespace {

using Texts = google::protobuf::RepeatedPtrField<std::string>;

/// Longer roadmaps are summarized; --json has them whole.
constexpr std::size_t kMaxCurveCharacters = 4000;

std::string LinearForm(const Texts& coefficients, const Texts& variables) {
  std::string text;
  for (int i = 0; i < std::min(coefficients.size(), variables.size()); ++i) {
    if (coefficients[i] == "0") continue;
    const bool is_negative = coefficients[i].starts_with('-');
    const std::string size = coefficients[i].substr(is_negative ? 1 : 0);
    if (text.empty()) {
      text = is_negative ? "-" : "";
    } else {
      text += is_negative ? " - " : " + ";
    }
    text += (size == "1" ? "" : size + "*") + variables[i];
  }
  return text;
}

/// With angles, a parametrization is in their cosines and sines.
template <class Exact>
const Texts& CoordinatesOf(const Exact& exact, const Texts& variables) {
  return exact.coordinates().empty() ? variables : exact.coordinates();
}

template <class Exact>
void PrintParametrization(const Exact& exact, const Texts& stated, const std::string& denominator,
                          std::ostream& out) {
  const Texts& variables = CoordinatesOf(exact, stated);
  out << "  T = " << LinearForm(exact.t(), variables) << "\n  q = " << exact.q() << '\n';
  for (int i = 0; i < std::min(exact.v_size(), variables.size()); ++i) {
    out << "  " << variables[i] << " = (" << exact.v(i) << ") / " << denominator << '\n';
  }
}

template <class Result>
void PrintNamedPoints(const Result& result, std::ostream& out) {
  for (const v1::NamedPoint& point : result.points()) {
    out << "point " << point.name() << " is on component " << point.component();
    if (point.moved() != "0")
      out << ", moved by " << point.moved() << " to " << Tuple(point.point().coordinates());
    out << '\n';
  }
}

template <class Result>
void PrintCertainty(const Result& result, std::ostream& out) {
  out << "certainty: "
      << (result.certainty() == v1::CERTAINTY_PROVED ? "proved" : "Monte Carlo (random primes)")
      << ", seed " << result.seed() << '\n';
}

void PrintTree(const google::protobuf::RepeatedPtrField<v1::RecursionNode>& tree,
               std::ostream& out) {
  if (tree.size() > 1) out << "recursion:\n";
  for (int i = 0; tree.size() > 1 && i < tree.size(); ++i) {
    const v1::RecursionNode& node = tree[i];
    out << std::string(2 * std::size_t{node.depth()} + 2, ' ');
    if (node.kind() == v1::NODE_KIND_SET) {
      out << "the set";
    } else {
      out << (node.kind() == v1::NODE_KIND_POLAR
                  ? Count(node.fibers(), "polar variety", "polar varieties")
                  : Count(node.fibers(), "fiber"));
    }
    out << ": dimension " << node.dimension() << ", degree " << node.degree();
    if (node.base_degree() > 1) out << ", over a base of degree up to " << node.base_degree();
    if (node.cuts() != v1::FIBERS_UNSPECIFIED)
      out << ", cut at " << (node.cuts() == v1::FIBERS_CRITICAL ? "critical" : "regular")
          << " values";
    out << '\n';
  }
}

void PrintFacts(const v1::ComponentFacts& facts, std::ostream& out) {
  if (facts.has_dimension()) out << ", dimension " << facts.dimension();
  if (facts.has_bounded()) out << (facts.bounded() ? ", bounded" : ", unbounded");
}

void Print(const v1::ComponentsResult& result, std::ostream& out) {
  out << Count(result.components(), "connected component");
  out << (result.components() == 0 ? ": the set has no real point"
                                   : ", with a point " + Tuple(result.variables()) + " on each:")
      << '\n';
  for (int i = 0; i < result.samples_size(); ++i) {
    out << "  " << i << ": " << Tuple(result.samples(i).coordinates());
    if (i < result.facts_size()) PrintFacts(result.facts(i), out);
    if (i < result.euler_characteristics_size())
      out << ", Euler characteristic " << result.euler_characteristics(i);
    out << '\n';
  }
  PrintNamedPoints(result, out);
  PrintTree(result.tree(), out);
  PrintCertainty(result, out);
}

void PrintBlockingLines(const v1::PathResult& result, std::ostream& out) {
  if (result.blocking_lines().empty()) return;
  out << "blocked by line" << (result.blocking_lines_size() > 1 ? "s" : "");
  const char* separator = " ";
  for (const std::uint32_t line : result.blocking_lines())
    out << std::exchange(separator, ", ") << line;
  out << '\n';
}

/// A cluttered scene has thousands, of which the tightest are of interest.
void PrintClearances(const v1::PathResult& result, std::ostream& out) {
  constexpr std::size_t kMostShown = 10;
  std::vector<v1::Clearance> shown(result.clearances().begin(), result.clearances().end());
  if (shown.size() > kMostShown) {
    std::ranges::stable_sort(shown, {}, [](const v1::Clearance& clearance) {
      return std::strtod(clearance.least().c_str(), nullptr);
    });
    shown.resize(kMostShown);
    out << "the " << kMostShown << " tightest of " << result.clearances_size()
        << " inequalities:\n";
  }
  for (const v1::Clearance& clearance : shown) {
    out << "the inequality on line " << clearance.line() << " holds by at least "
        << clearance.least() << " at these points\n";
  }
}

void Print(const v1::PathResult& result, std::ostream& out) {
  if (result.connected()) {
    out << "connected, by a path of length " << result.length() << " through "
        << Count(result.path_size(), "point") << ' ' << Tuple(result.variables()) << ":\n";
  } else {
    out << "not connected: there is no path\n";
    PrintBlockingLines(result, out);
  }
  for (const v1::Point& point : result.path()) out << "  " << Tuple(point.coordinates()) << '\n';
  if (result.segments_are_proved()) out << "each straight segment is proved to lie in the set\n";
  PrintClearances(result, out);
  for (const v1::NamedPoint& point : result.points()) {
    if (point.moved() == "0") continue;
    out << "point " << point.name() << " moved by " << point.moved() << " to "
        << Tuple(point.point().coordinates()) << '\n';
  }
  PrintCertainty(result, out);
}

void Print(const v1::SampleResult& result, std::ostream& out) {
  out << Count(result.samples_size(), "point")
      << (result.samples().empty() ? ": the set has no real point"
                                   : " " + Tuple(result.variables()) +
                                         (result.first() ? ", the first that was found:"
                                                         : ", at least one in each component:"))
      << '\n';
  for (const v1::Point& point : result.samples()) out << "  " << Tuple(point.coordinates()) << '\n';
  for (const v1::Parametrization& exact : result.parametrizations()) {
    out << "exactly, where q = 0:\n";
    PrintParametrization(exact, result.variables(), "q'", out);
  }
  PrintCertainty(result, out);
}

/// What follows the problem is in comments, so that the whole is a problem file.
void Print(const v1::ShowResult& result, std::ostream& out) {
  out << result.text() << "\n# " << Count(result.variables_size(), "variable") << ", "
      << Count(result.equations(), "equation") << ", "
      << Count(result.inequalities(), "inequality", "inequalities") << "\n";
  if (result.predicted_solutions().empty()) return;  // It is no system of polynomials.
  out << "# complex dimension: ";
  if (!result.has_dimension()) {
    out << "not known; finding it would take long";
  } else if (result.dimension() < 0) {
    out << "none; the equations have no solution";
  } else {
    out << result.dimension();
  }
  out << "\n# predicted size: at most " << result.predicted_solutions()
      << " complex solutions in the largest system\n";
}

void Print(const v1::PictureResult& result, std::ostream& out) {
  if (result.method() == v1::METHOD_CELLS || result.method() == v1::METHOD_STRUCTURE) {
    out << "picture by " << (result.method() == v1::METHOD_CELLS ? "cells: " : "structure: ")
        << Count(result.critical_points_size(), "sample") << '\n';
  } else {
    const char* name = result.method() == v1::METHOD_DESCENT  ? "descent"
                       : result.method() == v1::METHOD_GLUING ? "gluing"
                                                              : "the recursion";
    out << "roadmap by " << name << ": " << Count(result.lines_size(), "arc") << " and "
        << Count(result.critical_points_size(), "critical point") << '\n';
  }
  PrintCertainty(result, out);
}

void Print(const v1::LabelsResult& result, std::ostream& out) {
  PrintNamedPoints(result, out);
  PrintCertainty(result, out);
}

void Print(const v1::VerificationResult& result, std::ostream& out) {
  out << "verified: ";
  if (result.boxes() > 0) out << Count(result.boxes(), "box", "boxes") << ", ";
  if (result.boxes() == 0 || result.critical_points() > 0) {
    out << Count(result.critical_points(), "critical point") << " and "
        << Count(result.edges(), "edge") << " of " << Count(result.steps(), "step") << ", ";
  }
  out << "which give " << Count(result.components(), "connected component") << '\n';
  for (const std::string& claim : result.not_rechecked()) out << "not rechecked: " << claim << '\n';
}

void Print(const v1::CurvesResult& result, std::ostream& out) {
  out << Count(result.components(), "connected component")
      << "\nroadmap: " << Count(result.curves_size(), "curve") << ", joined in a graph of "
      << Count(result.graph().vertices_size(), "vertex", "vertices") << " and "
      << Count(result.graph().edges_size(), "edge") << '\n';
  std::size_t characters = 0;
  std::map<std::pair<unsigned, unsigned>, std::size_t> counts;
  for (const v1::Curve& curve : result.curves()) {
    characters += curve.ByteSizeLong();
    ++counts[{curve.depth(), curve.degree()}];
  }
  for (const auto& [kind, count] : counts) {
    out << "  depth " << kind.first << ": " << Count(count, "curve") << " of degree " << kind.second
        << '\n';
  }
  if (characters > kMaxCurveCharacters) {
    out << "the exact parametrizations take " << characters / 1000 << " kB; --json prints them\n";
  }
  for (int i = 0; characters <= kMaxCurveCharacters && i < result.curves_size(); ++i) {
    out << "curve " << i << ", where q = 0:\n  U = "
        << LinearForm(result.curves(i).u(), CoordinatesOf(result.curves(i), result.variables()))
        << '\n';
    PrintParametrization(result.curves(i), result.variables(), "(dq/dT)", out);
  }
  PrintNamedPoints(result, out);
  PrintTree(result.tree(), out);
  PrintCertainty(result, out);
}

void Print(const v1::SolveResult& result, std::ostream& out) {
  if (result.real_only()) {
    out << Count(result.real_size(), "real solution");
  } else {
    out << Count(result.complex(), "complex solution") << ", " << result.real_size() << " real";
  }
  out << (result.real().empty() ? "" : " " + Tuple(result.variables()) + ":") << '\n';
  for (const v1::Point& point : result.real()) out << "  " << Tuple(point.coordinates()) << '\n';
  if (result.has_degree_bounds()) {
    out << "at most " << result.degree_bounds().columns()
        << " isolated points by the column degrees, and " << result.degree_bounds().rows()
        << " by the row degrees\n";
  }
  if (result.has_parametrization()) {
    out << "exactly, where q = 0:\n";
    PrintParametrization(result.parametrization(), result.variables(), "q'", out);
  }
  PrintCertainty(result, out);
}

/// JOB_STATE_QUEUED as "queued".
std::string LastWord(const std::string& name) {
  std::string word = name.substr(name.rfind('_') + 1);
  for (char& c : word) c = static_cast<char>(std::tolower(c));
  return word;
}

}  // namespace

std::string Tuple(const Texts& items) { return "(" + JoinedText(items, ", ") + ")"; }

std::string Count(std::size_t count, const std::string& one, const std::string& many) {
  return std::to_string(count) + " " + (count == 1 ? one : many.empty() ? one + "s" : many);
}

void PrintAnswer(const v1::Answer& answer, std::ostream& out) {
  if (answer.has_components()) Print(answer.components(), out);
  if (answer.has_path()) Print(answer.path(), out);
  if (answer.has_curves()) Print(answer.curves(), out);
  if (answer.has_solve()) Print(answer.solve(), out);
  if (answer.has_sample()) Print(answer.sample(), out);
  if (answer.has_show()) Print(answer.show(), out);
  if (answer.has_picture()) Print(answer.picture(), out);
  if (answer.has_labels()) Print(answer.labels(), out);
  if (answer.has_verification()) Print(answer.verification(), out);
}

std::string TitleOf(const v1::PictureResult& picture, const v1::JobSpec& spec) {
  std::string count = Count(picture.components(), "connected component");
  if (picture.components() == 0) return count + ": the set has no real point";
  if (spec.from().empty()) return count;
  return count + (picture.path().empty() ? "; no path joins " : "; a path joins ") + spec.from() +
         " to " + spec.to();
}

void PrintJobs(const std::vector<v1::Job>& jobs, std::ostream& out) {
  for (const v1::Job& job : jobs) {
    out << job.id() << "  " << std::left << std::setw(12)
        << LastWord(v1::Command_Name(job.spec().command()))
        << LastWord(v1::JobState_Name(job.state()))
        << (job.has_failure() ? ": " + job.failure().message() : "") << '\n';
  }
}

}  // namespace roadmap::cli
