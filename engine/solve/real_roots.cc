#include "engine/solve/real_roots.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

namespace roadmap {
namespace {

/// The polynomial on [index, index + 1]/2^depth, where [0, 1] holds all its positive roots.
struct Piece {
  Integer index;
  slong depth = 0;
  /// A positive multiple of its Bernstein coefficients, each off by less than `error`.
  std::vector<Integer> coefficients = {};
  slong error = 0;
  slong spare_bits = 0;  ///< What the smallest coefficient kept when they were last exact.
};

struct Signs {
  int variations = 0;
  int first = 0;
  bool are_certain = true;
};

/// Uncertain coefficients are skipped, which can only lower the count.
Signs CountSigns(const std::vector<Integer>& coefficients, slong error) {
  Signs signs;
  int last = 0;
  for (const Integer& coefficient : coefficients) {
    if (error > 0 && fmpz_cmpabs(coefficient.get(), Integer(error).get()) < 0) {
      signs.are_certain = false;
    } else if (const int sign = coefficient.Sign(); sign != 0) {
      signs.variations += sign == -last ? 1 : 0;
      if (last == 0) signs.first = sign;
      last = sign;
    }
  }
  return signs;
}

/// An e such that all roots are below 2^e in size, by Fujiwara's bound.
slong RootBoundExponent(const IntegerPolynomial& f) {
  const slong degree = f.Degree();
  const slong leading = f.Coefficient(degree).Bits();
  slong bound = std::numeric_limits<int>::min();
  for (slong k = 1; k <= degree; ++k) {
    const slong bits = f.Coefficient(degree - k).Bits();
    if (bits > 0) bound = std::max(bound, (bits - leading + 1) / k + 2);
  }
  return bound;
}

/// Replaces f(x) by a positive multiple of f(2^exponent·x).
void Dilate(IntegerPolynomial& f, slong exponent) {
  for (slong k = 0; k <= f.Degree(); ++k) {
    fmpz* coefficient = f.get()->coeffs + k;
    fmpz_mul_2exp(coefficient, coefficient,
                  exponent >= 0 ? exponent * k : -exponent * (f.Degree() - k));
  }
}

/// Isolates the positive roots of one polynomial.
class PositiveRoots {
 public:
  explicit PositiveRoots(IntegerPolynomial f)
      : unit_(std::move(f)), bound_(RootBoundExponent(unit_)) {
    Dilate(unit_, bound_);
  }

  std::vector<RootInterval> Isolate(Context& context) const {
    std::vector<RootInterval> roots;
    std::vector<Piece> pieces(1);
    while (!pieces.empty()) {
      std::vector<std::vector<RootInterval>> found(pieces.size());
      std::vector<std::vector<Piece>> halves(pieces.size());
      const auto examine = [&](std::size_t i) {
        halves[i] = Examine(pieces[i], found[i], context);
      };
      if (unit_.Degree() >= kParallelDegree) {
        context.ParallelFor(pieces.size(), examine);
      } else {
        context.Checkpoint();
        for (std::size_t i = 0; i < pieces.size(); ++i) examine(i);
      }
      pieces.clear();
      for (auto& some : found) std::ranges::move(some, std::back_inserter(roots));
      for (auto& some : halves) std::ranges::move(some, std::back_inserter(pieces));
    }
    return roots;
  }

 private:
  /// Below this, a bisection takes less time than waking a thread.
  static constexpr slong kParallelDegree = 100;

  Float Endpoint(const Piece& piece, slong side) const {
    return Shifted(Float(Computed<Integer>(fmpz_add_si, piece.index.get(), side)),
                   bound_ - piece.depth);
  }

  /// Recomputes the coefficients from the polynomial, and returns their exact signs.
  Signs Refresh(Piece& piece, std::vector<RootInterval>& roots) const {
    const slong degree = unit_.Degree();
    IntegerPolynomial f = unit_;
    Dilate(f, -piece.depth);
    fmpz_poly_taylor_shift(f.get(), f.get(), piece.index.get());
    // A root at the middle of a piece is reported by its upper half, whose index is odd.
    if (f.Coefficient(0).Sign() == 0 && fmpz_is_odd(piece.index.get())) {
      roots.push_back({Endpoint(piece, 0), Endpoint(piece, 0)});
    }
    fmpz_poly_reverse(f.get(), f.get(), degree + 1);
    fmpz_poly_taylor_shift(f.get(), f.get(), Integer(1).get());
    piece.coefficients.resize(degree + 1);
    std::vector<Integer> binomials(degree + 1, 1);
    slong smallest = std::numeric_limits<slong>::max();
    for (slong k = 0; k <= degree; ++k) {
      if (k > 0)
        fmpz_divexact_si(binomials[k].get(), (binomials[k - 1] * (degree - k + 1)).get(), k);
      piece.coefficients[k] = f.Coefficient(degree - k);
      const slong bits = piece.coefficients[k].Bits();
      if (bits > 0) smallest = std::min(smallest, bits - binomials[k].Bits());
    }
    const Signs signs = CountSigns(piece.coefficients, 0);
    piece.spare_bits = std::min(piece.spare_bits + degree + 64, 8 * degree + 512);
    const slong shift = piece.spare_bits - smallest;
    for (slong k = 0; k <= degree; ++k) {
      fmpz* coefficient = piece.coefficients[k].get();
      (shift >= 0 ? fmpz_mul_2exp : fmpz_fdiv_q_2exp)(coefficient, coefficient, std::labs(shift));
      fmpz_fdiv_q(coefficient, coefficient, binomials[k].get());
    }
    piece.error = 1;
    return signs;
  }

  /// Reports the roots that the piece isolates, and returns its halves if it may hold more.
  std::vector<Piece> Examine(Piece& piece, std::vector<RootInterval>& roots,
                             const Context& context) const {
    Signs signs = CountSigns(piece.coefficients, piece.error);
    if (piece.coefficients.empty() || (!signs.are_certain && signs.variations < 2) ||
        !CountSigns({piece.coefficients.front()}, piece.error).are_certain) {
      signs = Refresh(piece, roots);
    }
    if (signs.variations == 1)
      roots.push_back({Endpoint(piece, 0), Endpoint(piece, 1), signs.first});
    return signs.variations >= 2 ? Bisect(piece, context) : std::vector<Piece>();
  }

  /// De Casteljau's algorithm. Averages do not amplify errors, so each half only adds one rounding.
  /// The coefficients are raised to be positive and packed side by side, with room for the sums, so
  /// that a whole row of the triangle is one long addition.
  static std::vector<Piece> Bisect(const Piece& piece, const Context& context) {
    const slong count = std::ssize(piece.coefficients);
    slong bits = 0;
    for (const Integer& coefficient : piece.coefficients) bits = std::max(bits, coefficient.Bits());
    const auto offset = Computed<Integer>(fmpz_mul_2exp, Integer(1).get(), bits);
    const slong words = (bits + count + 1) / FLINT_BITS + 1;
    std::vector<ulong> row(count * words);
    std::vector<ulong> next(row.size());
    for (slong k = 0; k < count; ++k) {
      fmpz_get_ui_array(
          &row[k * words], words,
          Computed<Integer>(fmpz_add, piece.coefficients[k].get(), offset.get()).get());
    }
    std::vector<Piece> halves(2, {piece.index * 2, piece.depth + 1, std::vector<Integer>(count),
                                  piece.error + 1, piece.spare_bits});
    fmpz_add_ui(halves[1].index.get(), halves[1].index.get(), 1);
    for (slong level = 0; level < count; ++level) {
      if (level % 256 == 255) context.Checkpoint();
      const slong last = count - 1 - level;
      const auto read = [&](slong k, Integer& coefficient) {
        fmpz_set_ui_array(coefficient.get(), &row[k * words], words);
        fmpz_fdiv_q_2exp(coefficient.get(), coefficient.get(), level);
        fmpz_sub(coefficient.get(), coefficient.get(), offset.get());
      };
      read(0, halves[0].coefficients[level]);
      read(last, halves[1].coefficients[last]);
      if (last > 0) mpn_add_n(next.data(), row.data(), &row[words], last * words);
      std::swap(row, next);
    }
    return halves;
  }

  IntegerPolynomial unit_;
  slong bound_;
};

/// f(x), exact or with `bits` correct bits. `guard_bits` rises to what that takes.
Ball AccurateValue(const IntegerPolynomial& f, const Float& x, slong bits, slong& guard_bits) {
  for (;; guard_bits = guard_bits + guard_bits / 2 + 64) {
    const WorkingPrecision precision(bits + static_cast<slong>(arf_bits(x.get())) + guard_bits + 8);
    Ball value = f(Ball(x));
    if (value.AccurateBits() >= bits && value.Sign()) return value;
  }
}

Float ExactSum(const Float& a, const Float& b) {
  return Computed<Float>(arf_add, a.get(), b.get(), ARF_PREC_EXACT, ARF_RND_DOWN);
}

/// Quadratic interval refinement: the secant picks one of 2^grid equal cells. If the signs confirm
/// it the grid is squared, and otherwise it falls back towards bisection.
class Refinement {
 public:
  Refinement(const IntegerPolynomial& f, RootInterval root) : f_(f), root_(std::move(root)) {}

  RootInterval Run(slong bits) {
    slong grid = 2;
    while (!root_.IsExact()) {
      const Float width = ExactSum(root_.high, -root_.low);
      const Float size = std::min(Abs(root_.low), Abs(root_.high));
      const slong missing = size.Sign() == 0 ? bits : bits + width.Exponent() - size.Exponent() + 1;
      if (missing <= 0) break;
      grid = std::min(grid, missing + 1);
      grid = TryCell(width, grid) ? 2 * grid : std::max<slong>(1, grid / 2);
    }
    return std::move(root_);
  }

 private:
  /// Moves one end to x if x is strictly inside.
  void Cut(const Float& x, slong bits) {
    if (!(root_.low < x && x < root_.high)) return;
    const Ball value = AccurateValue(f_, x, bits, root_.guard_bits);
    const int sign = value.Middle().Sign();
    if (sign != -root_.sign_below) {
      root_.low = x;
      at_low_ = value.Middle();
    }
    if (sign != root_.sign_below) {
      root_.high = x;
      at_high_ = value.Middle();
    }
  }

  bool TryCell(const Float& width, slong grid) {
    const slong bits = 2 * grid + 8;
    if (!at_low_) at_low_ = AccurateValue(f_, root_.low, bits, root_.guard_bits).Middle();
    if (!at_high_) at_high_ = AccurateValue(f_, root_.high, bits, root_.guard_bits).Middle();
    const WorkingPrecision precision(bits);
    // An end may be another root, where the secant is of no use.
    const Float fraction = grid == 1 || at_low_->Sign() * at_high_->Sign() == 0
                               ? Float(0.5)
                               : *at_low_ / (*at_low_ - *at_high_);
    Integer cells;
    arf_get_fmpz(cells.get(), Shifted(fraction, grid).get(), ARF_RND_NEAR);
    const Float cell = Shifted(width, -grid);
    Float guess = root_.low;
    arf_addmul_fmpz(guess.get(), cell.get(), cells.get(), ARF_PREC_EXACT, ARF_RND_DOWN);
    Cut(guess, bits);
    Cut(ExactSum(guess, cell), bits);
    Cut(ExactSum(guess, -cell), bits);
    return ExactSum(root_.high, -root_.low) <= cell;
  }

  const IntegerPolynomial& f_;
  RootInterval root_;
  std::optional<Float> at_low_;
  std::optional<Float> at_high_;
};

}  // namespace

Ball RootInterval::Enclosure() const {
  return {Shifted(ExactSum(low, high), -1), Shifted(ExactSum(high, -low), -1)};
}

std::vector<RootInterval> IsolateRealRoots(const IntegerPolynomial& f, Context& context) {
  std::vector<RootInterval> roots;
  auto rest = Computed<IntegerPolynomial>(fmpz_poly_set, f.get());
  const bool vanishes_at_zero = f.Coefficient(0).Sign() == 0;
  if (vanishes_at_zero) {
    roots.emplace_back();
    fmpz_poly_shift_right(rest.get(), rest.get(), 1);
  }
  if (rest.Degree() < 1) return roots;

  std::vector<IntegerPolynomial> sides(2, rest);
  for (slong k = 1; k <= rest.Degree(); k += 2) {
    fmpz_neg(sides[1].get()->coeffs + k, sides[1].get()->coeffs + k);
  }
  std::vector<std::vector<RootInterval>> found(2);
  context.ParallelFor(2,
                      [&](std::size_t i) { found[i] = PositiveRoots(sides[i]).Isolate(context); });
  std::ranges::move(found[0], std::back_inserter(roots));
  for (const RootInterval& mirrored : found[1]) {
    roots.push_back({-mirrored.high, -mirrored.low,
                     vanishes_at_zero ? mirrored.sign_below : -mirrored.sign_below});
  }
  std::ranges::sort(roots, [](const RootInterval& a, const RootInterval& b) {
    return a.low == b.low ? a.high < b.high : a.low < b.low;
  });
  return roots;
}

RootInterval Refined(const IntegerPolynomial& f, RootInterval root, slong bits) {
  return Refinement(f, std::move(root)).Run(bits);
}

int SignAt(const IntegerPolynomial& f, const Float& x) {
  slong guard_bits = 0;
  return AccurateValue(f, x, 1, guard_bits).Middle().Sign();
}

}  // namespace roadmap
