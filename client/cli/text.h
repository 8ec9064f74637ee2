// Answers as people read them.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::cli {

/// "(a, b)".
std::string Tuple(const google::protobuf::RepeatedPtrField<std::string>& items);
/// "1 edge" or "2 edges". `many` is for a plural that adds no s.
std::string Count(std::size_t count, const std::string& one, const std::string& many = "");

void PrintAnswer(const v1::Answer& answer, std::ostream& out);
/// One line on the components, and on the path if `spec` asked for one.
std::string TitleOf(const v1::PictureResult& picture, const v1::JobSpec& spec);
void PrintJobs(const std::vector<v1::Job>& jobs, std::ostream& out);

}  // namespace roadmap::cli
