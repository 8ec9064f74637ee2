#include "engine/polyline/corner.h"

#include <array>
#include <charconv>
#include <string>
#include <utility>

namespace roadmap::polyline {
namespace {

Rational ShortestDecimal(double x) {
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), x,
                                                std::chars_format::scientific)
                                      .ptr);
  const std::size_t mark = text.find('e');
  const slong exponent = std::stol(text.substr(mark + 1));
  text.resize(mark);
  std::erase(text, '.');
  const slong places = std::ssize(text) - (text.front() == '-' ? 2 : 1);
  return Rational(std::stol(text)) * Power(Rational(10), exponent - places);
}

}  // namespace

Corner::Corner(Point at) : at_(std::move(at)) {
  box_.reserve(at_.size());
  for (const double x : at_) {
    // These have at most 14 digits, so each is its own shortest decimal.
    const bool is_decimal = std::fabs(x) < 1e6 && std::trunc(256 * x) == 256 * x;
    box_.push_back(
        is_decimal ? x : Interval(std::nextafter(x, -kInfinity), std::nextafter(x, kInfinity)));
  }
}

Corner::Corner(std::vector<Rational> exact) : exact_(std::move(exact)) {
  for (const Rational& x : *exact_) {
    box_.push_back(Interval::Around(x));
    at_.push_back(std::clamp(box_.back().low, -1e308, 1e308));
  }
}

Sides Corner::BoxWith(double margin) const {
  Sides box = box_;
  for (Interval& side : box) side = {side.low - margin, side.high + margin};
  return box;
}

std::vector<Rational> Corner::Exact() const {
  if (exact_) return *exact_;
  std::vector<Rational> exact;
  for (const double x : at_) exact.push_back(ShortestDecimal(x));
  return exact;
}

double DistanceOf(const Point& a, const Point& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum);
}

double LengthOf(const Polyline& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i)
    length += DistanceOf(line[i - 1].at(), line[i].at());
  return length;
}

Point Between(const Point& from, const Point& to, double share) {
  Point point = from;
  for (std::size_t i = 0; i < point.size(); ++i) point[i] += share * (to[i] - from[i]);
  return point;
}

}  // namespace roadmap::polyline
