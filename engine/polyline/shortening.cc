#include "engine/polyline/shortening.h"

#include <algorithm>
#include <utility>

namespace roadmap::polyline {
namespace {

struct Post {
  Corner corner;
  double room = -1;  ///< How much of the wanted margin it has; negative until that is asked.
  /// All within so much of the segment before it, in each coordinate, is proved to be in the set.
  double slack = 0;
  /// It could not be cut off, and its segments have not turned since.
  bool is_taut = false;

  const Point& at() const { return corner.at(); }
};

/// Well above the rounding errors of a point that is computed from these.
double BlurOf(const Point& a, const Point& b) {
  double size = 1e-290;
  for (std::size_t i = 0; i < a.size(); ++i)
    size = std::max({size, std::fabs(a[i]), std::fabs(b[i])});
  return 0x1p-47 * size;
}

class Shortener {
 public:
  Shortener(SegmentProver& prover, Polyline line) : prover_(prover) {
    for (Corner& corner : line) posts_.push_back({std::move(corner)});
  }

  Polyline Run(const Context& context) {
    for (int round = 0; round < 12; ++round) {
      context.Checkpoint();
      const double before = Length();
      if (!(before < kInfinity) || posts_.size() <= 2) break;
      // The first polyline may be far longer than the last.
      if (margin_ == 0 || margin_ > 2 * kMarginShare * before) {
        margin_ = kMarginShare * before;
        for (Post& post : posts_) post.room = -1;
      }
      if (round > 0) CutCorners();
      Skip();
      if (round > 0 && posts_[0].at().size() > 2) Straighten();
      // Each pass pulls towards one end, so the direction alternates.
      Reverse();
      // Few corners cost little, and are worth more patience.
      const double enough =
          2e-4 * static_cast<double>(std::clamp<std::size_t>(posts_.size(), 5, 100));
      if (round > 1 && Length() > (1 - enough) * before) break;
    }
    if (is_reversed_) Reverse();
    for (std::size_t i = 1; i + 1 < posts_.size(); ++i) Round(i);
    Polyline line;
    for (Post& post : posts_) line.push_back(std::move(post.corner));
    return line;
  }

 private:
  double Length() const { return LengthBetween(0, posts_.size() - 1); }

  double LengthBetween(std::size_t first, std::size_t last) const {
    double length = 0;
    for (std::size_t i = first; i < last; ++i)
      length += DistanceOf(posts_[i].at(), posts_[i + 1].at());
    return length;
  }

  void Reverse() {
    for (std::size_t i = 1; i < posts_.size(); ++i) posts_[i - 1].slack = posts_[i].slack;
    std::ranges::reverse(posts_);
    is_reversed_ = !is_reversed_;
  }

  double RoomOf(Post& post) {
    if (post.room >= 0) return post.room;
    for (post.room = margin_; post.room > 0x1p-36 * margin_;
         post.room /= post.room > margin_ / 16 ? 4 : 64) {
      if (prover_.Proves(post.corner.BoxWith(post.room))) return post.room;
    }
    return post.room = 0;
  }

  /// If the shortcut is proved, it becomes the segment before `b`. `saving` is the length that it
  /// would save, for which some margin may be given up.
  bool Link(Post& a, Post& b, double saving) {
    const double share = saving > 8 * margin_ ? 0.125 : 0.75;
    if (!prover_.Proves(a.corner.BoxWith(share * RoomOf(a)), b.corner.BoxWith(share * RoomOf(b))))
      return false;
    b.slack = std::max(0.0, share * std::min(a.room, b.room) - BlurOf(a.at(), b.at()));
    return true;
  }

  /// The slack of a segment whose ends are within `move` of one that had `slack`. Nothing if it
  /// cannot be proved.
  std::optional<double> SlackAfter(double slack, double move, const Corner& a, const Corner& b) {
    if (slack > move) return (slack - move) * (1 - 0x1p-40);
    return prover_.Proves(a.box(), b.box()) ? std::optional(0.0) : std::nullopt;
  }

  /// Goes from each corner to a late one that it sees, found by doubling and halving.
  void Skip() {
    std::vector<Post> kept;
    for (std::size_t from = 0; from + 1 < posts_.size();) {
      const auto sees = [&](std::size_t to) {
        return Link(posts_[from], posts_[to],
                    LengthBetween(from, to) - DistanceOf(posts_[from].at(), posts_[to].at()));
      };
      std::size_t seen = from + 1;
      std::size_t stride = 1;
      for (; seen + 1 < posts_.size(); stride *= 2) {
        const std::size_t next = std::min(seen + stride, posts_.size() - 1);
        if (!sees(next)) break;
        seen = next;
      }
      for (stride /= 2; stride > 0; stride /= 2) {
        if (seen + stride < posts_.size() && sees(seen + stride)) seen += stride;
      }
      if (seen > from + 1) posts_[from].is_taut = posts_[seen].is_taut = false;
      kept.push_back(std::move(posts_[from]));
      from = seen;
    }
    kept.push_back(std::move(posts_.back()));
    posts_ = std::move(kept);
  }

  /// Puts two corners, one on each of its segments, in the place of each that is worth it.
  void CutCorners() {
    std::vector<Post> cut = {std::move(posts_.front())};
    for (std::size_t i = 1; i + 1 < posts_.size(); ++i) {
      if (!posts_[i].is_taut && CutCorner(cut, posts_[i], posts_[i + 1])) continue;
      cut.push_back(std::move(posts_[i]));
    }
    cut.push_back(std::move(posts_.back()));
    posts_ = std::move(cut);
  }

  bool CutCorner(std::vector<Post>& earlier, Post& post, Post& after) {
    const Post& before = earlier.back();
    const double back = DistanceOf(post.at(), before.at());
    const double forth = DistanceOf(post.at(), after.at());
    for (double depth = 0.45 * std::max(back, forth); depth > margin_; depth /= 2) {
      Post first{Corner(Between(post.at(), before.at(), std::min(0.9, depth / back)))};
      Post second{Corner(Between(post.at(), after.at(), std::min(0.9, depth / forth)))};
      const double saving = DistanceOf(first.at(), post.at()) + DistanceOf(post.at(), second.at()) -
                            DistanceOf(first.at(), second.at());
      if (saving < margin_ / 4) break;
      if (!Link(first, second, saving)) continue;
      // The new corners were rounded off their segments.
      const auto into =
          SlackAfter(post.slack, BlurOf(before.at(), post.at()), before.corner, first.corner);
      const auto out =
          SlackAfter(after.slack, BlurOf(post.at(), after.at()), second.corner, after.corner);
      if (!into || !out) return false;
      first.slack = *into;
      after.slack = *out;
      earlier.push_back(std::move(first));
      earlier.push_back(std::move(second));
      return true;
    }
    post.is_taut = true;
    return false;
  }

  /// In many dimensions an obstacle often holds back only a few coordinates. This puts the others,
  /// one at a time, in line with those of earlier and later corners.
  void Straighten() {
    for (std::size_t axis = 0; axis < posts_[0].at().size(); ++axis)
      Straighten(axis, 0, posts_.size() - 1);
  }

  void Straighten(std::size_t axis, std::size_t first, std::size_t last) {
    if (last < first + 2) return;
    const double length = LengthBetween(first, last);
    const double start = posts_[first].at()[axis];
    const double slope = (posts_[last].at()[axis] - start) / length;
    std::vector<Post> run = {posts_[first]};
    double saving = length;
    for (std::size_t i = first + 1; i <= last; ++i) {
      Point place = posts_[i].at();
      place[axis] = start + slope * LengthBetween(first, i);
      run.push_back(i == last ? posts_[last] : Post{Corner(std::move(place))});
      saving -= DistanceOf(run[run.size() - 2].at(), run.back().at());
    }
    if (!(saving > margin_)) return;
    bool is_proved = true;
    // Each corner must keep the room that it had.
    for (std::size_t i = 1; is_proved && i + 1 < run.size(); ++i) {
      run[i].room = RoomOf(posts_[first + i]);
      is_proved = prover_.Proves(run[i].corner.BoxWith(run[i].room));
    }
    for (std::size_t i = 1; is_proved && i < run.size(); ++i)
      is_proved = Link(run[i - 1], run[i], saving);
    if (is_proved) {
      std::ranges::move(run, posts_.begin() + static_cast<std::ptrdiff_t>(first));
      return;
    }
    if (last == first + 2) return;
    const std::size_t middle = (first + last) / 2;
    Straighten(axis, first, middle + (last - first) % 2);
    Straighten(axis, middle, last);
  }

  void Round(std::size_t i) {
    Post& post = posts_[i];
    Post& after = posts_[i + 1];
    const double blur = BlurOf(post.at(), post.at());
    const double finest = std::max(RoomOf(post) / 32, blur / 8);
    if (!(finest > 1e-22)) return;
    double scale = 1;
    while (scale * finest < 1) scale *= 10;
    Point rounded = post.at();
    for (double& x : rounded) x = std::round(x * scale) / scale;
    Corner corner(std::move(rounded));
    const auto into = SlackAfter(post.slack, 1 / scale + blur, posts_[i - 1].corner, corner);
    const auto out = SlackAfter(after.slack, 1 / scale + blur, corner, after.corner);
    if (!into || !out) return;
    post.corner = std::move(corner);
    after.slack = *out;
  }

  SegmentProver& prover_;
  std::vector<Post> posts_;
  double margin_ = 0;
  bool is_reversed_ = false;
};

}  // namespace

Polyline Shortened(SegmentProver& prover, Polyline line, const Context& context) {
  return Shortener(prover, std::move(line)).Run(context);
}

}  // namespace roadmap::polyline
