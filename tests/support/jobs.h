// Small things that tests of the service share.
#pragma once

#include <string>
#include <thread>

#include "client/client.h"
#include "tests/support/endless.h"

namespace roadmap::testing {

inline v1::JobSpec Spec(const std::string& problem, v1::Command command = v1::COMMAND_CURVES) {
  v1::JobSpec spec;
  spec.set_problem(problem);
  spec.set_command(command);
  return spec;
}

/// Different numbers make jobs that do not share an answer.
inline v1::JobSpec EndlessSpec(int number = 0) {
  return Spec(kEndlessProblem + (" # " + std::to_string(number)));
}

inline v1::JobSpec UninterruptibleSpec(int number = 0) {
  return Spec(kUninterruptibleProblem + (" # " + std::to_string(number)));
}

/// A job that takes no time, and whose answer has about `points` points of 45 bytes.
inline v1::JobSpec LongPathSpec(int points) {
  v1::JobSpec spec = Spec("x = y\npoint a = (0, 0)\npoint b = (1, 1)", v1::COMMAND_PATH);
  spec.set_from("a");
  spec.set_to("b");
  spec.mutable_options()->set_step("1414/" + std::to_string(points) + "000");
  return spec;
}

/// Has a job solve the plane less a circle, and asks it for the label of a point outside.
inline v1::QuerySceneRequest LabelQuery(const client::Client& client) {
  v1::QuerySceneRequest query;
  query.set_job(client.Run(Spec("x^2 + y^2 != 1", v1::COMMAND_COMPONENTS)).id());
  v1::QueryPoint& point = *query.mutable_labels()->add_points();
  point.add_coordinates("2");
  point.add_coordinates("0");
  return query;
}

/// The same scene, asked for a batch of paths that takes hours, though none takes long.
inline v1::QuerySceneRequest EndlessQuery(v1::QuerySceneRequest query) {
  v1::PathEnds ends;
  for (const char* coordinate : {"2", "0"}) ends.mutable_from()->add_coordinates(coordinate);
  for (const char* coordinate : {"-2", "0"}) ends.mutable_to()->add_coordinates(coordinate);
  for (int i = 0; i < 100'000; ++i) *query.mutable_paths()->add_ends() = ends;
  query.mutable_options()->set_step("0.001");
  return query;
}

/// The curve y² = (x - 1)...(x - roots), shifted so that each job differs.
inline v1::JobSpec CurveWithRoots(int roots, int shift) {
  std::string problem = "(y - " + std::to_string(shift) + ")^2 = 1";
  for (int i = 1; i <= roots; ++i) problem += "*(x - " + std::to_string(i) + ")";
  return Spec(problem);
}

/// The reason for which the call is refused, else its code's number; empty if it succeeds.
template <class Action>
std::string RefusalOf(const Action& action) {
  try {
    action();
  } catch (const client::RpcError& error) {
    return error.reason().empty() ? std::to_string(error.code()) : error.reason();
  }
  return "";
}

/// Returns once the job has sent an event, and so has begun to run.
inline void AwaitStart(const client::Client& client, const std::string& id) {
  while (client.Get(id).last_event() == 0)
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
}

}  // namespace roadmap::testing
