// An error that also tells what had been proved when a limit ended the computation.
#pragma once

#include <string>

#include "engine/runtime/error.h"

namespace roadmap {

/// `what()` is the message of the limit, a semicolon, and `proved()`.
class Unfinished : public Error {
 public:
  /// If `stop` is itself unfinished, `proved` goes after what it tells.
  Unfinished(const Error& stop, const std::string& proved)
      : Error(stop.kind(), stop.reason(), stop.what() + ("; " + proved)), proved_(proved) {
    if (const auto* inner = dynamic_cast<const Unfinished*>(&stop))
      proved_ = inner->proved_ + "; " + proved;
  }

  /// For people, such as bounds on the number of components.
  const std::string& proved() const { return proved_; }

 private:
  std::string proved_;
};

}  // namespace roadmap
