#include "engine/groebner/row_space.h"

#include <algorithm>
#include <array>
#include <bit>
#include <condition_variable>
#include <mutex>
#include <numeric>

#include "engine/groebner/echelon_form.h"

namespace roadmap {
namespace {

/// So many products take about as long as waking a thread.
constexpr std::size_t kProductsForAThread = 1 << 20;
constexpr std::size_t kBitsOfCertainty = 60;
/// Back substitution works on strips of so many columns, which stay in the cache.
constexpr std::size_t kStrip = 8 * kLanes;

}  // namespace

/// Threads reduce chunks of rows side by side, and then append them in the order of their numbers.
class RowSpace::Turns {
 public:
  explicit Turns(std::size_t chunks) : last_(chunks) {}

  std::optional<std::size_t> Take() {
    const std::lock_guard lock(mutex_);
    return taken_ < last_ ? std::optional(taken_++) : std::nullopt;
  }
  /// Waits until there are more than `known` bands, or it is the turn of `chunk`. Returns the
  /// number of bands, or nothing if the chunk is no longer needed.
  std::optional<std::size_t> Await(std::size_t chunk, std::size_t known) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return chunk >= last_ || bands_ > known || turn_ == chunk; });
    return chunk < last_ ? std::optional(bands_) : std::nullopt;
  }
  void Pass(std::size_t bands, bool is_enough) {
    const std::lock_guard lock(mutex_);
    bands_ = bands;
    ++turn_;
    if (is_enough) last_ = 0;
    changed_.notify_all();
  }
  void Abandon() { Pass(0, true); }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t last_;
  std::size_t taken_ = 0;
  std::size_t turn_ = 0;
  std::size_t bands_ = 0;
};

RowSpace::RowSpace(const MacaulayMatrix& matrix, const Residues& pool, const PrimeField& field,
                   std::optional<Random> mixing, const Context& context, Context* threads)
    : field_(field), width_(matrix.free_monomials().size()), stride_(Padded(width_)) {
  if (width_ == 0) return;
  if (matrix.rows() <= kLanes) mixing.reset();
  const std::size_t chunks = ChunksFor(matrix.rows() + (mixing ? kBitsOfCertainty : 0));
  bands_.reserve(chunks);
  Turns turns(chunks);
  const auto gather = [&](std::size_t /*thread*/) {
    try {
      Gather(matrix, pool, mixing, turns, context);
    } catch (...) {
      turns.Abandon();
      throw;
    }
  };
  if (threads != nullptr && matrix.entries() * kLanes >= kProductsForAThread) {
    threads->ParallelFor(std::min<std::size_t>(chunks, threads->threads()), gather);
  } else {
    gather(0);
  }
  BackSubstitute(context, threads);
  order_.resize(pivots_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::sort(order_, {}, [&](std::size_t i) { return pivots_[i]; });
}

void RowSpace::Gather(const MacaulayMatrix& matrix, const Residues& pool,
                      std::optional<Random> mixing, Turns& turns, const Context& context) {
  const std::size_t prime_bits = std::bit_width(field_.prime()) - 1;
  Residues work;
  Residues rows;
  while (const std::optional<std::size_t> chunk = turns.Take()) {
    context.Checkpoint();
    const std::size_t first = *chunk * kLanes;
    const std::size_t count = mixing ? kLanes : std::min(kLanes, matrix.rows() - first);
    const Residue* reduced =
        mixing ? matrix.ReduceCombinations(mixing->Fork(first), pool.data(), field_, work)
               : matrix.ReduceBalanced(first, pool.data(), field_, work);
    rows.assign(count * stride_, 0);
    for (std::size_t from = 0; from < width_; from += kLanes) {
      const std::size_t to = std::min(width_, from + kLanes);
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = from; j < to; ++j) rows[i * stride_ + j] = reduced[j * kLanes + i];
      }
    }
    for (std::size_t known = 0;;) {
      const std::optional<std::size_t> ready = turns.Await(*chunk, known);
      if (!ready) return;
      if (*ready == known) break;
      for (; known < *ready; ++known) Clear(bands_[known], rows.data(), count);
    }
    Append(rows, first, count, context);
    const std::size_t idle = first + count - pivots_.size();
    turns.Pass(bands_.size(), pivots_.size() == std::min(width_, matrix.rows()) ||
                                  (mixing && idle * prime_bits >= kBitsOfCertainty));
  }
}

void RowSpace::Clear(const Band& band, Residue* rows, std::size_t count) const {
  std::array<Residue, kLanes * kLanes> factors{};
  Residue any = 0;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < band.pivots.size(); ++k)
      any |= factors[i * kLanes + k] = -rows[i * stride_ + band.pivots[k]];
  }
  if (any == 0) return;
  const std::size_t from = std::ranges::min(band.pivots) / kLanes * kLanes;
  field_.AddProduct(rows + from, stride_, count, width_ - from, {factors.data(), kLanes},
                    {&band.rows[from], stride_}, band.pivots.size());
}

void RowSpace::Append(Residues& rows, std::size_t first, std::size_t count,
                      const Context& context) {
  const PrimeField field = field_;
  EchelonForm echelon(width_, field);
  for (std::size_t i = 0; i < count; ++i) {
    const std::span<Residue> row(&rows[i * stride_], width_);
    Residue any = 0;
    for (Residue& entry : row) any |= entry = field.Unbalanced(entry);
    if (any != 0 && echelon.Add(row.data(), 1)) independent_.push_back(first + i);
  }
  if (echelon.rank() == 0) return;
  echelon.BackSubstitute(context);
  Band& band = bands_.emplace_back(Band{Residues(echelon.rank() * stride_), {}});
  for (std::size_t i = 0; i < echelon.rank(); ++i) {
    std::ranges::transform(echelon.Row(i), &band.rows[i * stride_],
                           [&](Residue entry) { return field.Balanced(entry); });
    band.pivots.push_back(echelon.Pivot(i));
    pivots_.push_back(echelon.Pivot(i));
    rows_.push_back(&band.rows[i * stride_]);
  }
}

void RowSpace::BackSubstitute(const Context& context, Context* threads) {
  if (bands_.size() < 2) return;
  const std::size_t rank = pivots_.size();
  // A band's rows take multiples of all later rows, once those are final. The factors are its
  // entries at their pivots, as they stand now.
  std::vector<Residues> factors;
  std::size_t later = 0;
  for (const Band& band : bands_) {
    later += band.pivots.size();
    Residues& own = factors.emplace_back(band.pivots.size() * (rank - later));
    Residue* next = own.data();
    for (std::size_t i = 0; i < band.pivots.size(); ++i) {
      for (std::size_t k = later; k < rank; ++k) *next++ = -band.rows[i * stride_ + pivots_[k]];
    }
  }
  const auto strip = [&](std::size_t index) {
    const std::size_t from = index * kStrip;
    const std::size_t length = std::min(kStrip, stride_ - from);
    Residues done(rank * length);
    std::size_t first = rank;
    for (std::size_t b = bands_.size(); b-- > 0;) {
      context.Checkpoint();
      const std::size_t count = bands_[b].pivots.size();
      Residue* rows = &bands_[b].rows[from];
      if (first < rank) {
        field_.AddProduct(rows, stride_, count, length, {factors[b].data(), rank - first},
                          {&done[first * length], length}, rank - first);
      }
      first -= count;
      for (std::size_t i = 0; i < count; ++i)
        std::copy_n(rows + i * stride_, length, &done[(first + i) * length]);
    }
  };
  const std::size_t strips = (stride_ + kStrip - 1) / kStrip;
  if (threads != nullptr && rank * rank * width_ >= 4 * kProductsForAThread) {
    threads->ParallelFor(strips, strip);
  } else {
    for (std::size_t index = 0; index < strips; ++index) strip(index);
  }
}

}  // namespace roadmap
