#include "engine/polyline/shortening.h"

#include <algorithm>
#include <utility>

namespace roadmap::polyline {
namespace {

/// A corner, and how much of the wanted margin it has; negative until that is asked.
struct Post {
  Corner corner;
  double room = -1;

  const Point& at() const { return corner.at(); }
};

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
      // Each pass pulls towards one end, so the direction alternates.
      std::ranges::reverse(posts_);
      is_reversed_ = !is_reversed_;
      if (round > 1 && Length() > 0.998 * before) break;
    }
    if (is_reversed_) std::ranges::reverse(posts_);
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

  double RoomOf(Post& post) {
    if (post.room >= 0) return post.room;
    for (post.room = margin_; post.room > 0x1p-36 * margin_;
         post.room /= post.room > margin_ / 16 ? 4 : 64) {
      if (prover_.Proves(post.corner.BoxWith(post.room))) return post.room;
    }
    return post.room = 0;
  }

  /// `saving` is the length that the shortcut would save, for which some margin may be given up.
  bool Sees(Post& a, Post& b, double saving) {
    const double share = saving > 8 * margin_ ? 0.125 : 0.75;
    return prover_.Proves(a.corner.BoxWith(share * RoomOf(a)), b.corner.BoxWith(share * RoomOf(b)));
  }

  /// Goes from each corner to a late one that it sees, found by doubling and halving.
  void Skip() {
    std::vector<Post> kept;
    for (std::size_t from = 0; from + 1 < posts_.size();) {
      const auto sees = [&](std::size_t to) {
        return Sees(posts_[from], posts_[to],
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
      kept.push_back(std::move(posts_[from]));
      from = seen;
    }
    kept.push_back(std::move(posts_.back()));
    posts_ = std::move(kept);
  }

  /// Puts two corners, one on each of its segments, in the place of each that is worth it.
  void CutCorners() {
    std::vector<Post> cut = {posts_.front()};
    for (std::size_t i = 1; i + 1 < posts_.size(); ++i) {
      if (!CutCorner(cut, posts_[i], posts_[i + 1])) cut.push_back(posts_[i]);
    }
    cut.push_back(posts_.back());
    posts_ = std::move(cut);
  }

  bool CutCorner(std::vector<Post>& before, const Post& post, const Post& after) {
    const double back = DistanceOf(post.at(), before.back().at());
    const double forth = DistanceOf(post.at(), after.at());
    for (double depth = 0.45 * std::max(back, forth); depth > margin_; depth /= 2) {
      Post first{Corner(Between(post.at(), before.back().at(), std::min(0.9, depth / back)))};
      Post second{Corner(Between(post.at(), after.at(), std::min(0.9, depth / forth)))};
      const double saving = DistanceOf(first.at(), post.at()) + DistanceOf(post.at(), second.at()) -
                            DistanceOf(first.at(), second.at());
      if (saving < margin_ / 4) break;
      if (!Sees(first, second, saving)) continue;
      // The new corners were rounded off their segments.
      if (!prover_.Proves(before.back().corner.box(), first.corner.box()) ||
          !prover_.Proves(second.corner.box(), after.corner.box())) {
        break;
      }
      before.push_back(std::move(first));
      before.push_back(std::move(second));
      return true;
    }
    return false;
  }

  void Round(std::size_t i) {
    double size = 0;
    for (const double x : posts_[i].at()) size = std::max(size, std::fabs(x));
    const double finest = std::max(RoomOf(posts_[i]) / 32, 1e-15 * size);
    if (!(finest > 1e-22)) return;
    double scale = 1;
    while (scale * finest < 1) scale *= 10;
    Point rounded = posts_[i].at();
    for (double& x : rounded) x = std::round(x * scale) / scale;
    Corner corner(std::move(rounded));
    if (prover_.Proves(posts_[i - 1].corner.box(), corner.box()) &&
        prover_.Proves(corner.box(), posts_[i + 1].corner.box())) {
      posts_[i].corner = std::move(corner);
    }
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
