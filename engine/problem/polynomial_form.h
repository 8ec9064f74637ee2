// Expressions that are polynomials, as a straight-line program in the polynomials' variables.
#pragma once

#include <span>
#include <vector>

#include "engine/problem/problem.h"

namespace roadmap {

/// The real and imaginary parts of a complex number.
struct Phasor {
  StraightLineProgram::Node cosine;
  StraightLineProgram::Node sine;
};

Phasor Rotated(Phasor a, Phasor b, StraightLineProgram& program);
/// (cos q + i·sin q)^times for the q of `unit`. @pre times ≠ 0.
Phasor MultipleAngle(Phasor unit, slong times, StraightLineProgram& program);

/// Adds `outputs` to `program`, and returns their nodes there.
/// @pre They are made of rationals, variables that are no angles, and sines and cosines of integer
/// combinations of angles, by +, -, * and powers.
std::vector<StraightLineProgram::Node> RecordPolynomials(const Expressions& expressions,
                                                         std::span<const Expressions::Node> outputs,
                                                         const std::vector<Axis>& axes,
                                                         StraightLineProgram& program);

/// cos² + sin² - 1, in the variable of the given index and the next.
StraightLineProgram::Node RecordCircle(std::size_t cosine, StraightLineProgram& program);

}  // namespace roadmap
