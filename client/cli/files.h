// The files that the command line reads and writes. Each function throws `Exit` on failure.
#pragma once

#include <string>
#include <vector>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::cli {

/// "-" is standard input.
std::string ReadWholeFile(const std::string& path);

/// A file that was there stays whole until the new one is complete.
void ReplaceFile(const std::string& path, const std::string& contents);

/// A name, or numbers between commas or spaces, with or without brackets.
v1::QueryPoint ReadPoint(const std::string& text);

/// One on each line. A first line of names says which column is which variable. Blank lines and
/// those that start with "# " are passed over.
std::vector<v1::QueryPoint> ReadPoints(const std::string& path);
/// The same for a file that has been read.
std::vector<v1::QueryPoint> PointsIn(const std::string& text, const std::string& path);

}  // namespace roadmap::cli
