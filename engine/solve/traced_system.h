// A system solved in full modulo two primes that agree, and ready to be replayed modulo more.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/groebner/change_of_order.h"
#include "engine/groebner/f4.h"
#include "engine/solve/integer_system.h"
#include "engine/solve/lifting.h"
#include "engine/solve/primes.h"

namespace roadmap {

enum class Route : std::uint8_t { kCheapest, kExact, kNumeric };

/// Where the solvers get their threads and their random choices.
struct SolverSetting {
  Context& context;
  Random random;
  /// Odd primes below 2^31 to be used before random ones, so that tests can supply bad ones.
  std::vector<std::uint32_t> forced_primes = {};
  Route route = Route::kCheapest;
  /// Lets tests lose paths: the end of a path is dropped if this holds of its first coordinate.
  std::function<bool(std::complex<double>)> loses_end = {};
  /// Lets tests supply an unlucky first guard, in place of any combination of several polynomials.
  std::optional<Polynomial> forced_guard = std::nullopt;
};

class TracedSystem {
 public:
  enum class Verdict : std::uint8_t { kEmpty, kInfinite, kNotSeparated, kSolved };

  TracedSystem(const System& system, std::span<const std::int64_t> form,
               const SolverSetting& setting);

  Verdict verdict() const { return verdict_; }
  /// The number of distinct solutions. @pre The verdict is kEmpty or kSolved.
  std::size_t degree() const { return change_ ? change_->degree() : 0; }
  bool all_simple() const { return !change_ || change_->all_simple(); }

  /// The parametrization modulo a prime, or nothing if the prime is bad: q without its leading 1,
  /// then each v_i, all as `degree()` coefficients from the highest down. `last_coefficient`, if
  /// given, replaces the last term of the last equation. @pre The verdict is kSolved.
  std::optional<std::vector<Residue>> Image(std::uint32_t prime,
                                            std::optional<Residue> last_coefficient = {}) const;
  /// An image from a full run at a random prime.
  const ModularImage& witness() const { return witness_; }
  /// Yields primes other than those used so far.
  PrimeSource& primes() { return primes_; }

 private:
  struct Run;

  Run RunAt(std::uint32_t prime, GroebnerBasis::Tracing tracing) const;

  IntegerSystem system_;
  std::size_t unknowns_;
  Context& context_;
  Random random_;
  PrimeSource primes_;
  Verdict verdict_ = Verdict::kEmpty;
  GroebnerTrace trace_;
  std::optional<ChangeOfOrder> change_;
  ModularImage witness_;
};

/// The leading monomials of the ideal, on which two primes agree. Of two nested ideals, the larger
/// has other ones unless they are equal.
std::vector<Exponents> LeadingMonomials(const System& system, const SolverSetting& setting);

/// The number of complex solutions with multiplicity, or nothing if they are infinitely many.
std::optional<std::size_t> CountSolutions(const System& system, const SolverSetting& setting);

/// The dimension of the complex solutions, auxiliary variables included; -1 if there are none.
int DimensionOf(const System& system, const SolverSetting& setting);

}  // namespace roadmap
