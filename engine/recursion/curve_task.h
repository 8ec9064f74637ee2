// A curve's exact text, as the result of a task.
#pragma once

#include "engine/answers/answers.h"
#include "engine/runtime/task_bytes.h"

namespace roadmap {

inline void WriteCurveResult(const Curve& curve, TaskWriter& out) {
  out.Text(curve.q);
  for (const auto* texts : {&curve.v, &curve.u, &curve.t}) {
    out.Number(texts->size());
    for (const std::string& text : *texts) out.Text(text);
  }
  out.Number(curve.degree);
  out.Number(curve.depth);
}

inline Curve ReadCurveResult(TaskReader& in) {
  Curve curve;
  curve.q = in.Text();
  for (auto* texts : {&curve.v, &curve.u, &curve.t}) {
    texts->resize(in.Count());
    for (std::string& text : *texts) text = in.Text();
  }
  curve.degree = in.Number();
  curve.depth = in.Number();
  return curve;
}

}  // namespace roadmap
