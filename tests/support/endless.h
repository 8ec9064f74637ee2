// Jobs for tests of cancellation and of limits. They are asked for their exact curves, which no
// faster method can stand in for.
#pragma once

namespace roadmap::testing {

/// A set whose roadmap takes hours and little memory.
inline constexpr const char* kEndlessProblem =
    "a^3 + b^3 + c^3 + d^3 + e^3 + f^3 + g^3 + a*b*c - a - b - c - d - e - f - g = 1";

/// One whose first minutes go into a single call of FLINT, which factors the polynomial.
inline constexpr const char* kUninterruptibleProblem = "x^960 - y^960 > 0";

/// One that takes hundreds of megabytes within seconds.
inline constexpr const char* kHungryProblem = "(a + b + c + d + e + f + g + 12345)^17 = 1";

}  // namespace roadmap::testing
