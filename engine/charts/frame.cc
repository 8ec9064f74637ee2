#include "engine/charts/frame.h"

#include <utility>

namespace roadmap::charts {
namespace {

Interval Symmetric(double size) { return {-size, size}; }

template <class Factors>
Interval SumOfProducts(std::span<const Interval> a, const Factors& b) {
  Interval sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum = sum + a[i] * b[i];
  return sum;
}

bool AreBounded(std::span<const Interval> sides) {
  return std::ranges::all_of(sides, &Interval::IsBounded);
}

}  // namespace

Frame::Frame(const Pieces& pieces, Point scale)
    : pieces_(pieces),
      n_(pieces.variables()),
      enclosures_(*pieces.program),
      guide_(std::move(scale)),
      middle_(n_),
      offsets_(n_) {}

void Frame::SetBox(const Sides& box) {
  enclosures_.SetBox(box);
  for (std::size_t i = 0; i < n_; ++i) {
    middle_[i] = box[i].Middle();
    offsets_[i] = box[i] - middle_[i];
  }
  slack_ = kInfinity;
  work_ += n_;
}

bool Frame::Linearize(std::span<const Index> equations) {
  const std::size_t m = equations.size();
  if (equations_counted_ != equations.data()) {
    std::vector<Expressions::Node> values;
    for (const Index surface : equations) values.push_back(pieces_.surfaces[surface]);
    equations_work_ = (pieces_.expressions.Needed(values).size() + 2 * m * m) * (n_ + 2) / 4;
    equations_counted_ = equations.data();
  }
  work_ += equations_work_;
  rows_.clear();
  residuals_.clear();
  for (const Index surface : equations) {
    const std::span<const Interval> gradient = enclosures_.Gradient(surface);
    rows_.insert(rows_.end(), gradient.begin(), gradient.end());
    residuals_.push_back(enclosures_.ValueAtMiddle(surface));
  }
  if (!AreBounded(rows_) || !AreBounded(residuals_)) return false;
  guide_.Fit(rows_);
  // From the last row up, since each needs those before it as they were.
  for (std::size_t k = m; k-- > 0;) {
    for (std::size_t j = k + 1; j-- > 0;) {
      const double factor = guide_.mix(k, j);
      residuals_[k] = factor * residuals_[j] + (j == k ? 0 : residuals_[k]);
      for (std::size_t i = 0; i < n_; ++i)
        rows_[k * n_ + i] = factor * rows_[j * n_ + i] + (j == k ? 0 : rows_[k * n_ + i]);
    }
  }
  if (!AreBounded(rows_) || !AreBounded(residuals_)) return false;
  row_slacks_.clear();
  slack_ = 0;
  for (std::size_t k = 0; k < m; ++k) {
    Interval sum;
    for (std::size_t j = 0; j < m; ++j) sum = sum + Abs(AlongNormal(Row(k), j) - (j == k ? 1 : 0));
    row_slacks_.push_back(sum.high);
    slack_ = std::max(slack_, sum.high);
  }
  return true;
}

Interval Frame::AlongNormal(std::span<const Interval> gradient, std::size_t k) const {
  Interval sum;
  for (std::size_t i = 0; i < n_; ++i) sum = sum + gradient[i] * guide_.normal(k, i);
  return sum;
}

bool Frame::MissesEquations() const {
  const std::size_t m = residuals_.size();
  for (std::size_t k = 0; k < m; ++k) {
    if (!(residuals_[k] + SumOfProducts(Row(k), offsets_)).Contains(0)) return true;
  }
  if (m < 2) return false;
  // The combination that points from the middle to the solutions.
  Interval sum;
  for (const Interval residual : residuals_) sum = sum + residual.Middle() * residual;
  for (std::size_t i = 0; i < n_; ++i) {
    Interval slope;
    for (std::size_t k = 0; k < m; ++k) slope = slope + residuals_[k].Middle() * Row(k)[i];
    sum = sum + slope * offsets_[i];
  }
  return !sum.Contains(0);
}

Interval Frame::Reduce(std::span<Interval> gradient) const {
  Interval combination;
  for (std::size_t k = 0; k < residuals_.size(); ++k) {
    double factor = 0;
    for (std::size_t i = 0; i < n_; ++i) factor += gradient[i].Middle() * guide_.normal(k, i);
    if (!std::isfinite(factor)) continue;
    for (std::size_t i = 0; i < n_; ++i) gradient[i] = gradient[i] - factor * Row(k)[i];
    combination = combination + factor * residuals_[k];
  }
  return combination;
}

Interval Frame::ValueOnSet(Index surface) {
  work_ += n_ * (residuals_.size() + 2);
  const std::span<const Interval> gradient = enclosures_.Gradient(surface);
  if (!AreBounded(gradient)) return enclosures_.Value(surface);
  const Interval centred = enclosures_.CentredValue(surface);
  scratch_.assign(gradient.begin(), gradient.end());
  const Interval at_middle = enclosures_.ValueAtMiddle(surface) - Reduce(scratch_);
  const Interval reduced = at_middle + SumOfProducts(scratch_, offsets_);
  // They can be apart only if M misses the box.
  return Overlap(reduced, centred) ? Intersection(reduced, centred) : reduced;
}

Interval Frame::ChangeOnSet(const Point& gradient) {
  scratch_.assign(gradient.begin(), gradient.end());
  const Interval at_middle = -Reduce(scratch_);
  return at_middle + SumOfProducts(scratch_, offsets_);
}

double Frame::Drift(const Point& v) const {
  double most = 0;
  for (std::size_t k = 0; k < residuals_.size(); ++k)
    most = std::max(most, SumOfProducts(Row(k), v).Magnitude());
  return (Interval(0, most) / (1 - Interval(slack_))).high;
}

std::optional<Point> Frame::RisingDirection(std::span<const Index> literals) {
  work_ += literals.size() * n_ * (residuals_.size() + 4);
  scratch_.clear();
  for (const Index index : literals) {
    const Literal& literal = pieces_.literals[index];
    for (const Interval slope : enclosures_.Gradient(literal.surface))
      scratch_.push_back(literal.sign > 0 ? slope : -slope);
    if (!AreBounded(std::span(scratch_).last(n_))) return std::nullopt;
    Reduce(std::span(scratch_).last(n_));
  }
  std::optional<Point> found;
  guide_.FindRising(scratch_, [&](const Point& v) {
    const Interval drift = Symmetric(Drift(v));
    for (std::size_t first = 0; first < scratch_.size(); first += n_) {
      const std::span<const Interval> gradient(&scratch_[first], n_);
      Interval rate = SumOfProducts(gradient, v);
      for (std::size_t k = 0; k < residuals_.size(); ++k)
        rate = rate + AlongNormal(gradient, k) * drift;
      if (!(rate.low > 0)) return false;
    }
    found = v;
    return true;
  });
  return found;
}

Sides Frame::Step(const Point& v) const {
  const Interval drift = Symmetric(Drift(v));
  Sides step = SidesAt(v);
  for (std::size_t k = 0; k < residuals_.size(); ++k) {
    for (std::size_t i = 0; i < n_; ++i) step[i] = step[i] + guide_.normal(k, i) * drift;
  }
  return step;
}

Sides Frame::Image(const Sides& inner) const {
  const std::size_t m = residuals_.size();
  Sides offsets(n_);
  for (std::size_t i = 0; i < n_; ++i) offsets[i] = inner[i] - middle_[i];
  double furthest = 0;
  for (std::size_t k = 0; k < m; ++k)
    furthest = std::max(furthest, (residuals_[k] + SumOfProducts(Row(k), offsets)).Magnitude());
  const Interval slide = Symmetric(furthest) / (1 - Interval(slack_));
  // c - N·C·F(c) + (I - N·G)·(B - c) + N·(I - G·N)·w.
  Sides image(n_);
  for (std::size_t i = 0; i < n_; ++i) {
    Interval change;
    for (std::size_t k = 0; k < m; ++k)
      change = change + guide_.normal(k, i) * (row_slacks_[k] * slide - residuals_[k]);
    for (std::size_t j = 0; j < n_; ++j) {
      Interval entry = i == j ? 1 : 0;
      for (std::size_t k = 0; k < m; ++k) entry = entry - guide_.normal(k, i) * Row(k)[j];
      change = change + entry * offsets[j];
    }
    image[i] = change + middle_[i];
  }
  return image;
}

bool Frame::Project(std::span<const Index> equations, Point& point, double tolerance) {
  constexpr int kMostSteps = 24;
  double last = kInfinity;
  for (int count = 0; count < kMostSteps; ++count) {
    SetBox(SidesAt(point));
    if (!Linearize(equations) || slack_ > 0x1p10) return false;
    double size = 0;
    for (std::size_t i = 0; i < n_; ++i) {
      double step = 0;
      for (std::size_t k = 0; k < equations.size(); ++k)
        step += guide_.normal(k, i) * residuals_[k].Middle();
      size = std::max(size, std::fabs(step) / (guide_.scale()[i] + std::fabs(point[i])));
      point[i] -= step;
      if (!std::isfinite(point[i])) return false;
    }
    if (size <= tolerance) return true;
    // Rounding errors end the descent, or else it diverges.
    if (size > last && count > 1) return size < 0x1p-36;
    last = size;
  }
  return false;
}

std::optional<Sides> Frame::Pin(std::span<const Index> equations, const Point& point) {
  for (int attempt = 0; attempt < kPinAttempts; ++attempt) {
    Sides pin = PinAround(point, pieces_.scale, attempt);
    SetBox(pin);
    if (!Linearize(equations) || !is_regular()) break;
    if (IsWithin(Widened(Image(SidesAt(point))), pin)) return pin;
  }
  return std::nullopt;
}

std::optional<Sides> Frame::Chart(std::span<const Index> equations, const Sides& box) {
  Sides room = RoomFor(box, box);
  for (int attempt = 0; attempt < kChartAttempts; ++attempt) {
    SetBox(room);
    if (!Linearize(equations) || !is_regular()) break;
    const Sides image = Image(box);
    if (IsWithin(image, room)) return room;
    room = RoomFor(box, image);
    if (!AreBounded(room)) break;
  }
  return std::nullopt;
}

}  // namespace roadmap::charts
