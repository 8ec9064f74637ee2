#include "engine/solve/lifting.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/runtime/error.h"
#include "engine/solve/common_denominator.h"

namespace roadmap {
namespace {

/// A value is accepted when this many bits of the modulus are left unexplained by its size, which a
/// random residue manages with probability 2^-kMarginBits.
constexpr slong kMarginBits = 40;
constexpr std::size_t kMaxBadPrimes = 1000;
constexpr double kMaxStoredResidues = 1e9;

/// Chinese remaindering for a fixed list of primes, up a product tree.
class Remainders {
 public:
  explicit Remainders(const std::vector<ModularImage>& images) : images_(images) {
    std::vector<ulong> primes;
    for (const ModularImage& image : images) {
      primes.push_back(image.prime);
      fmpz_mul_ui(modulus_.get(), modulus_.get(), image.prime);
    }
    fmpz_comb_init(&comb_, primes.data(), std::ssize(primes));
  }
  ~Remainders() { fmpz_comb_clear(&comb_); }
  Remainders(const Remainders&) = delete;
  Remainders& operator=(const Remainders&) = delete;

  const Integer& modulus() const { return modulus_; }

  /// The values from `first` on, each times `factor`, as the residues of least size.
  void Combine(std::size_t first, const Integer& factor, std::span<Integer> values) const {
    std::vector<ulong> factors;
    for (const ModularImage& image : images_)
      factors.push_back(fmpz_fdiv_ui(factor.get(), image.prime));
    std::vector<ulong> residues(images_.size());
    fmpz_comb_temp_t scratch;
    fmpz_comb_temp_init(scratch, &comb_);
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (std::size_t k = 0; k < images_.size(); ++k) {
        residues[k] = images_[k].values[first + i] * factors[k] % images_[k].prime;
      }
      fmpz_multi_CRT_ui(values[i].get(), residues.data(), &comb_, scratch, 1);
    }
    fmpz_comb_temp_clear(scratch);
  }

 private:
  const std::vector<ModularImage>& images_;
  Integer modulus_ = 1;
  fmpz_comb_struct comb_{};
};

/// The same for residues that are known whole, such as p-adic ones.
class WholeResidues {
 public:
  WholeResidues(const std::vector<Integer>& residues, const Integer& modulus)
      : residues_(residues), modulus_(modulus) {}

  const Integer& modulus() const { return modulus_; }
  void Combine(std::size_t first, const Integer& factor, std::span<Integer> values) const {
    for (std::size_t i = 0; i < values.size(); ++i)
      fmpz_smod(values[i].get(), (residues_[first + i] * factor).get(), modulus_.get());
  }

 private:
  const std::vector<Integer>& residues_;
  const Integer& modulus_;
};

/// A fraction with this residue whose two parts together are clearly shorter than the modulus.
std::optional<Rational> Reconstruct(const Integer& residue, const Integer& modulus) {
  const slong budget = modulus.Bits() - kMarginBits;
  if (residue.Bits() < budget) return Rational(residue);
  const auto positive = Computed<Integer>(fmpz_mod, residue.get(), modulus.get());
  const auto power = [](slong bits) {
    return Computed<Integer>(fmpz_mul_2exp, Integer(1).get(), bits);
  };
  for (const slong denominator_bits : {budget / 16, budget / 4, budget / 2}) {
    Rational fraction;
    if (denominator_bits > 0 &&
        fmpq_reconstruct_fmpz_2(fraction.get(), positive.get(), modulus.get(),
                                power(budget - denominator_bits).get(),
                                power(denominator_bits).get()) != 0) {
      return fraction;
    }
  }
  return std::nullopt;
}

/// Recovers the values in order. Each is multiplied by the denominators found so far, so that most
/// come out as integers, and what is recovered is kept while more primes arrive.
class Recovery {
 public:
  /// `denominator` must divide the least common one.
  explicit Recovery(std::size_t count, Integer denominator = 1)
      : count_(count), denominator_(std::move(denominator)) {}

  std::size_t recovered() const { return numerators_.size(); }

  /// Whether all values are now recovered.
  template <class Source>
  bool Advance(const Source& remainders, Context& context) {
    for (std::size_t batch = 1; numerators_.size() < count_; batch *= 4) {
      std::vector<Integer> values(std::min(batch, count_ - numerators_.size()));
      context.ParallelFor((values.size() + kTask - 1) / kTask, [&](std::size_t task) {
        const std::size_t first = task * kTask;
        remainders.Combine(
            numerators_.size() + first, denominator_,
            std::span(values).subspan(first, std::min(kTask, values.size() - first)));
      });
      Integer found = 1;
      for (Integer& value : values) {
        if (found != 1) fmpz_smod(value.get(), (value * found).get(), remainders.modulus().get());
        const std::optional<Rational> fraction = Reconstruct(value, remainders.modulus());
        if (!fraction) return false;
        numerators_.push_back(Integer::CopyOf(fmpq_numref(fraction->get())));
        const Integer& factor =
            factors_.emplace_back(Integer::CopyOf(fmpq_denref(fraction->get())));
        if (factor == 1) continue;
        context.Checkpoint();
        found = found * factor;
        denominator_ = denominator_ * factor;
      }
    }
    return true;
  }

  ScaledIntegers Finish() && {
    Integer later = 1;
    for (std::size_t i = count_; i-- > 0;) {
      if (later != 1) numerators_[i] = numerators_[i] * later;
      if (factors_[i] != 1) later = later * factors_[i];
    }
    return {std::move(numerators_), std::move(denominator_)};
  }

 private:
  static constexpr std::size_t kTask = 128;

  std::size_t count_;
  std::vector<Integer> numerators_;
  std::vector<Integer> factors_;  ///< What each value added to the denominator.
  Integer denominator_;
};

/// How many values share the search for their denominator. Its cost grows fast with their number,
/// and that of a prime with the number of all values.
std::size_t ValuesForDenominator(std::size_t values) {
  return values < 64 ? 0 : std::min<std::size_t>(7, std::bit_width(values) - 5);
}

}  // namespace

bool Agrees(const ScaledIntegers& lifted, const ModularImage& witness) {
  const ulong denominator = fmpz_fdiv_ui(lifted.denominator.get(), witness.prime);
  return denominator != 0 &&
         std::ranges::equal(lifted.numerators, witness.values,
                            [&](const Integer& numerator, Residue value) {
                              return fmpz_fdiv_ui(numerator.get(), witness.prime) ==
                                     denominator * value % witness.prime;
                            });
}

std::optional<ScaledIntegers> RationalsFrom(const std::vector<Integer>& residues,
                                            const Integer& modulus, Context& context) {
  Recovery recovery(residues.size());
  if (!recovery.Advance(WholeResidues(residues, modulus), context)) return std::nullopt;
  return std::move(recovery).Finish();
}

ScaledIntegers LiftToRationals(const ImageFunction& image, const ModularImage& witness,
                               PrimeSource& primes, Context& context) {
  std::vector<ModularImage> images;
  Recovery recovery(witness.values.size());
  std::size_t sharing = ValuesForDenominator(witness.values.size());
  CommonDenominator common(sharing);
  for (std::size_t bad_primes = 0;;) {
    // The batches do not depend on the number of threads, so neither do the primes used.
    std::vector<ModularImage> batch(4 + images.size() / 40 * 2);
    if (static_cast<double>(images.size()) * static_cast<double>(witness.values.size()) >
        kMaxStoredResidues) {
      throw Error(ErrorKind::kLimit, "RESULT_TOO_LARGE",
                  "an exact parametrization is past the size limit of 4 GB; use shorter "
                  "coefficients or a lower degree");
    }
    for (ModularImage& next : batch) next.prime = primes.Next();
    context.ParallelFor(batch.size(), [&](std::size_t i) {
      if (auto values = image(batch[i].prime)) batch[i].values = std::move(*values);
    });
    bad_primes +=
        std::erase_if(batch, [](const ModularImage& next) { return next.values.empty(); });
    Ensure(bad_primes <= kMaxBadPrimes, "most primes follow a confirmed trace");
    if (batch.empty()) continue;
    std::ranges::move(batch, std::back_inserter(images));
    if (const auto denominator =
            recovery.recovered() < sharing ? common.From(images) : std::nullopt) {
      recovery = Recovery(witness.values.size(), *denominator);
      sharing = 0;
    }
    if (!recovery.Advance(Remainders(images), context)) continue;
    ScaledIntegers lifted = std::exchange(recovery, Recovery(witness.values.size())).Finish();
    if (Agrees(lifted, witness)) return lifted;
  }
}

}  // namespace roadmap
