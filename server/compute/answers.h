// The engine's answers as messages of the schema.
#pragma once

#include <cstdint>

#include "engine/api/engine.h"
#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::server {

v1::Answer MessageOf(ComponentsAnswer answer, std::uint64_t seed);
v1::Answer MessageOf(PathAnswer answer, std::uint64_t seed);
v1::Answer MessageOf(CurvesAnswer answer, std::uint64_t seed);
v1::Answer MessageOf(SolveAnswer answer, std::uint64_t seed);
v1::Answer MessageOf(SampleAnswer answer, std::uint64_t seed);
v1::Answer MessageOf(Description answer, std::uint64_t seed);
v1::Answer MessageOf(Picture answer, std::uint64_t seed);
v1::Answer MessageOf(const LabelsAnswer& answer, std::uint64_t seed);
v1::Answer MessageOf(Verification report, std::uint64_t seed);
v1::Curve MessageOf(Curve curve);

}  // namespace roadmap::server
