#include "server/compute/answers.h"

#include <array>
#include <string>
#include <utility>

namespace roadmap::server {
namespace {

void Assign(google::protobuf::RepeatedPtrField<std::string>* field,
            std::vector<std::string> texts) {
  for (std::string& text : texts) field->Add(std::move(text));
}

void Assign(v1::Point* point, Coordinates coordinates) {
  Assign(point->mutable_coordinates(), std::move(coordinates));
}

void Assign(v1::Curve* message, Curve curve) {
  message->set_q(std::move(curve.q));
  Assign(message->mutable_v(), std::move(curve.v));
  Assign(message->mutable_u(), std::move(curve.u));
  Assign(message->mutable_t(), std::move(curve.t));
  message->set_degree(curve.degree);
  message->set_depth(curve.depth);
  Assign(message->mutable_coordinates(), std::move(curve.coordinates));
}

v1::Method MethodOf(Method method) {
  if (method == Method::kCells) return v1::METHOD_CELLS;
  if (method == Method::kStructure) return v1::METHOD_STRUCTURE;
  if (method == Method::kGluing) return v1::METHOD_GLUING;
  return method == Method::kDescent ? v1::METHOD_DESCENT : v1::METHOD_ROADMAP;
}

void Assign(v1::Vertex* message, CurvesAnswer::Vertex vertex) {
  Assign(message->mutable_point(), std::move(vertex.coordinates));
  message->set_component(vertex.component);
}

void Assign(v1::Line* message, Picture::Line line) {
  message->set_component(line.component);
  for (Coordinates& point : line.points) Assign(message->add_points(), std::move(point));
}

void Assign(v1::Parametrization* message, FiniteSet set) {
  message->set_q(std::move(set.q));
  Assign(message->mutable_v(), std::move(set.v));
  Assign(message->mutable_t(), std::move(set.t));
  Assign(message->mutable_coordinates(), std::move(set.coordinates));
}

void Assign(v1::RecursionNode* message, const RecursionNode& node) {
  constexpr std::array kKinds = {v1::NODE_KIND_SET, v1::NODE_KIND_POLAR, v1::NODE_KIND_FIBERS};
  constexpr std::array kCuts = {v1::FIBERS_UNSPECIFIED, v1::FIBERS_REGULAR, v1::FIBERS_CRITICAL};
  message->set_depth(node.depth);
  message->set_kind(kKinds.at(static_cast<std::size_t>(node.kind)));
  message->set_dimension(node.dimension);
  message->set_degree(node.degree);
  message->set_fibers(node.fibers);
  message->set_base_degree(node.base_degree);
  message->set_critical_points(node.critical_points);
  message->set_cuts(kCuts.at(static_cast<std::size_t>(node.cuts)));
  message->set_lagrange_type(node.lagrange_type);
  message->set_degree_bound(node.degree_bound);
}

template <class Result, class EngineAnswer>
void AssignCommon(Result* result, const EngineAnswer& answer, std::uint64_t seed) {
  Assign(result->mutable_variables(), answer.variables);
  result->set_certainty(answer.certainty == Certainty::kProved ? v1::CERTAINTY_PROVED
                                                               : v1::CERTAINTY_MONTE_CARLO);
  result->set_seed(seed);
  if constexpr (requires { answer.tree; }) {
    for (const RecursionNode& node : answer.tree) Assign(result->add_tree(), node);
  }
  if constexpr (requires { answer.points; }) {
    for (const PlacedPoint& placed : answer.points) {
      v1::NamedPoint* point = result->add_points();
      point->set_name(placed.name);
      Assign(point->mutable_point(), placed.coordinates);
      point->set_moved(placed.moved);
      point->set_component(placed.component);
    }
  }
}

void Assign(v1::ComponentsResult* result, ComponentsAnswer answer, std::uint64_t seed) {
  AssignCommon(result, answer, seed);
  result->set_components(answer.samples.size());
  result->set_method(MethodOf(answer.method));
  result->mutable_euler_characteristics()->Add(answer.euler_characteristics.begin(),
                                               answer.euler_characteristics.end());
  for (const ComponentFacts& facts : answer.facts) {
    v1::ComponentFacts* message = result->add_facts();
    if (facts.dimension) message->set_dimension(*facts.dimension);
    if (facts.is_bounded) message->set_bounded(*facts.is_bounded);
  }
  for (Coordinates& sample : answer.samples) Assign(result->add_samples(), std::move(sample));
  for (const PlacedPoint& point : answer.points)
    (*result->mutable_labels())[point.name] = point.component;
}

void Assign(v1::PathResult* result, PathAnswer answer, std::uint64_t seed) {
  AssignCommon(result, answer, seed);
  result->set_connected(answer.connectivity == Connectivity::kConnected);
  for (Coordinates& point : answer.path) Assign(result->add_path(), std::move(point));
  result->set_length(answer.length);
  result->set_segments_are_proved(answer.segments_are_proved);
  for (const std::size_t line : answer.blocking_lines) result->add_blocking_lines(line);
  for (const PathAnswer::Clearance& clearance : answer.clearances) {
    v1::Clearance& message = *result->add_clearances();
    message.set_line(clearance.line);
    message.set_least(clearance.least);
  }
}

void Assign(v1::CurvesResult* result, CurvesAnswer answer, std::uint64_t seed) {
  AssignCommon(result, answer, seed);
  result->set_components(answer.samples.size());
  for (Curve& curve : answer.curves) Assign(result->add_curves(), std::move(curve));
  v1::Graph* graph = result->mutable_graph();
  for (CurvesAnswer::Vertex& vertex : answer.vertices)
    Assign(graph->add_vertices(), std::move(vertex));
  for (const CurvesAnswer::Edge& edge : answer.edges) {
    v1::Edge* message = graph->add_edges();
    message->set_from(edge.from);
    message->set_to(edge.to);
    message->set_curve(edge.curve);
  }
}

void Assign(v1::SolveResult* result, SolveAnswer answer, std::uint64_t seed) {
  AssignCommon(result, answer, seed);
  result->set_complex(answer.complex);
  result->set_real_only(answer.is_real_only);
  constexpr std::array kSolvers = {v1::SOLVER_UNSPECIFIED, v1::SOLVER_GROEBNER, v1::SOLVER_NUMERIC,
                                   v1::SOLVER_ROW_HOMOTOPY, v1::SOLVER_COLUMN_HOMOTOPY};
  result->set_solver(kSolvers.at(static_cast<std::size_t>(answer.solver)));
  for (Coordinates& point : answer.real) Assign(result->add_real(), std::move(point));
  if (answer.parametrization)
    Assign(result->mutable_parametrization(), std::move(*answer.parametrization));
  if (!answer.degree_bounds) return;
  result->mutable_degree_bounds()->set_columns(answer.degree_bounds->columns);
  result->mutable_degree_bounds()->set_rows(answer.degree_bounds->rows);
}

v1::Answer WithWarningsOf(const Answer& answer) {
  v1::Answer message;
  Assign(message.mutable_warnings(), answer.warnings);
  return message;
}

}  // namespace

v1::Answer MessageOf(ComponentsAnswer answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  Assign(message.mutable_components(), std::move(answer), seed);
  return message;
}

v1::Answer MessageOf(PathAnswer answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  Assign(message.mutable_path(), std::move(answer), seed);
  return message;
}

v1::Answer MessageOf(CurvesAnswer answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  Assign(message.mutable_curves(), std::move(answer), seed);
  return message;
}

v1::Answer MessageOf(SolveAnswer answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  Assign(message.mutable_solve(), std::move(answer), seed);
  return message;
}

v1::Answer MessageOf(SampleAnswer answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  v1::SampleResult* result = message.mutable_sample();
  AssignCommon(result, answer, seed);
  for (Coordinates& sample : answer.samples) Assign(result->add_samples(), std::move(sample));
  for (FiniteSet& set : answer.parametrizations)
    Assign(result->add_parametrizations(), std::move(set));
  result->set_first(answer.is_first);
  return message;
}

v1::Answer MessageOf(Description answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  v1::ShowResult* result = message.mutable_show();
  AssignCommon(result, answer, seed);
  result->set_text(std::move(answer.text));
  result->set_msolve(std::move(answer.msolve));
  result->set_msolve_obstacle(answer.msolve_obstacle);
  if (answer.dimension) result->set_dimension(*answer.dimension);
  result->set_predicted_solutions(answer.predicted_solutions);
  result->set_equations(answer.equations);
  result->set_inequalities(answer.inequalities);
  return message;
}

v1::Answer MessageOf(Picture answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  v1::PictureResult* result = message.mutable_picture();
  AssignCommon(result, answer, seed);
  result->set_components(answer.components);
  result->set_method(MethodOf(answer.method));
  for (Picture::Line& line : answer.lines) Assign(result->add_lines(), std::move(line));
  for (Picture::Line& line : answer.sketch) Assign(result->add_sketch(), std::move(line));
  for (CurvesAnswer::Vertex& vertex : answer.critical_points)
    Assign(result->add_critical_points(), std::move(vertex));
  for (Coordinates& point : answer.path) Assign(result->add_path(), std::move(point));
  Assign(result->mutable_angles(), std::move(answer.angles));
  return message;
}

v1::Answer MessageOf(const LabelsAnswer& answer, std::uint64_t seed) {
  v1::Answer message = WithWarningsOf(answer);
  AssignCommon(message.mutable_labels(), answer, seed);
  return message;
}

v1::Answer MessageOf(Verification report, std::uint64_t /*seed*/) {
  v1::Answer message;
  v1::VerificationResult& result = *message.mutable_verification();
  result.set_components(report.components);
  result.set_critical_points(report.critical_points);
  result.set_edges(report.edges);
  result.set_steps(report.steps);
  result.set_boxes(report.boxes);
  Assign(result.mutable_not_rechecked(), std::move(report.not_rechecked));
  return message;
}

v1::Curve MessageOf(Curve curve) {
  v1::Curve message;
  Assign(&message, std::move(curve));
  return message;
}

}  // namespace roadmap::server
