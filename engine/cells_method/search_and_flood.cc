#include "engine/cells_method/search_and_flood.h"

#include <algorithm>

#include "engine/cells/flood.h"

namespace roadmap {
namespace {

// Work is in about nanoseconds.
constexpr double kFirstShare = 1e6;
constexpr double kLargestShare = 2.5e8;
constexpr double kWorkOfBox = 1000;
/// To make a flood ready, for each atom.
constexpr double kWorkOfAtom = 4000;
/// What the search is given after the flood has given up.
constexpr double kLastSearch = 2e10;

class Contest {
 public:
  Contest(const Formula& formula, polyline::PathBuilder& builder, Context& context)
      : formula_(formula), builder_(builder), context_(context) {}

  std::optional<FactorPath> Run(std::optional<double> effort) {
    limit_ = effort ? *effort * 1e9 : kInfinity;
    const auto variables = static_cast<double>(formula_.variables());
    for (double share = kFirstShare; spent_ < limit_; share = std::min(2 * share, kLargestShare)) {
      // In the plane a flood is nearly as quick as a search, and from five variables on far slower.
      const double lean = std::clamp(std::exp2(variables - 3.5), 0.25, 8.0);
      if (builder_.CanSearch()) {
        context_.Report("searching for a path", static_cast<std::size_t>(spent_ / 1e6));
        if (auto path = builder_.Search(Spend(share * std::min(lean, 1.0)))) return path;
      } else if (refusal_) {
        break;
      }
      const double entry = kWorkOfAtom * static_cast<double>(formula_.atoms.size());
      if (refusal_ || (builder_.CanSearch() && spent_ < entry / 4) || spent_ >= limit_) continue;
      if (auto path = Pour(Spend(share / std::max(lean, 1.0)))) return path;
    }
    // In few variables a count may still succeed, or else says more.
    if (effort || !refusal_ || formula_.variables() <= 3) return std::nullopt;
    throw Error(*refusal_);
  }

 private:
  std::uint64_t Spend(double work) {
    work = std::min(work, limit_ - spent_) + 1;
    spent_ += work;
    return static_cast<std::uint64_t>(work);
  }

  void StartFlood() {
    const polyline::FormulaPoint& from = builder_.end(0);
    const polyline::FormulaPoint& to = builder_.end(1);
    if (from.rational && to.rational) {
      flood_.emplace(formula_, *from.rational, *to.rational, context_);
    } else {
      flood_.emplace(formula_, from.enclosure, to.enclosure, context_);
    }
  }

  std::optional<FactorPath> Pour(std::uint64_t work) {
    const WorkingPrecision precision(std::max(builder_.end(0).bits, builder_.end(1).bits));
    Flood::Outcome outcome = Flood::Outcome::kUnknown;
    try {
      if (!flood_) StartFlood();
      outcome =
          flood_->Advance(1 + static_cast<std::uint64_t>(static_cast<double>(work) / kWorkOfBox));
    } catch (const Error& error) {
      if (!IsUnsettled(error)) throw;
      refusal_ = error;
      flood_.reset();
      limit_ =
          std::min(limit_, spent_ + (formula_.variables() > 3 ? kLastSearch : kLastSearch / 100));
    }
    if (outcome == Flood::Outcome::kUnknown) return std::nullopt;
    return outcome == Flood::Outcome::kApart ? builder_.Blocked(flood_->BlockingLines())
                                             : builder_.Along(flood_->Route());
  }

  const Formula& formula_;
  polyline::PathBuilder& builder_;
  Context& context_;
  std::optional<Flood> flood_;
  std::optional<Error> refusal_;  ///< Why there is no more flood.
  double spent_ = 0;
  double limit_ = 0;
};

}  // namespace

bool IsUnsettled(const Error& error) {
  const std::string& reason = error.reason();
  return reason == "UNSETTLED" || reason == "UNBOUNDED" || reason == "TOO_MANY_BOXES" ||
         reason == "TOO_MANY_VARIABLES";
}

std::optional<FactorPath> SearchAndFlood(const Formula& formula, polyline::PathBuilder& builder,
                                         std::optional<double> effort, Context& context) {
  if (std::optional<FactorPath> path = builder.Straight()) return path;
  return Contest(formula, builder, context).Run(effort);
}

}  // namespace roadmap
