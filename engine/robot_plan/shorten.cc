#include "engine/robot_plan/shorten.h"

#include <algorithm>
#include <utility>

#include "engine/robot_plan/tree_search.h"

namespace roadmap::robots {
namespace {

constexpr int kShorteningRounds = 4;
constexpr int kCutsPerRound = 24;
/// A change that saves less than this share of the length is not worth its proof.
constexpr double kLeastSaving = 0.004;
constexpr int kPullsPerRound = 4;

class Shortener {
 public:
  Shortener(Path& path, Sweeper& sweeper, double need, Random random)
      : path_(path), sweeper_(sweeper), need_(need), random_(random) {}

  /// Joins each corner to a far one that it sees.
  void DropCorners() {
    for (std::size_t i = 0; i + 2 < path_.size(); ++i) {
      for (std::size_t j = path_.size() - 1; j > i + 1; j -= 1 + (j - i) / 8) {
        if ((i == 0 && j + 1 == path_.size()) || !sweeper_.Clears(path_[i], path_[j], need_)) {
          continue;
        }
        path_.erase(At(i + 1), At(j));
        break;
      }
    }
  }

  /// Straightens the path between two random places, in all joints or in some.
  void Cut(bool all_joints) {
    const double length = Length(path_);
    const double one = Fraction(random_) * length;
    const double two = Fraction(random_) * length;
    const auto [first, from] = Locate(std::min(one, two));
    const auto [last, to] = Locate(std::max(one, two));
    if (first == last) return;
    Path part = {from};
    if (!all_joints) part.insert(part.end(), At(first + 1), At(last + 1));
    part.push_back(to);
    if (!all_joints) Straighten(part);
    if (std::fabs(one - two) - Length(part) < kLeastSaving * length) return;
    for (std::size_t i = 1; i < part.size(); ++i) {
      if (!sweeper_.Clears(part[i - 1], part[i], need_)) return;
    }
    path_.insert(path_.erase(At(first + 1), At(last + 1)), part.begin(), part.end());
  }

  /// Moves each corner towards the line through its neighbours, in all joints or in some.
  void Pull(bool all_joints) {
    const double least = kLeastSaving * Length(path_);
    for (std::size_t i = 1; i + 1 < path_.size(); ++i) {
      Path part(At(i - 1), At(i + 2));
      const double before = Length(part);
      if (all_joints) {
        const State straight = Between(part[0], part[2], Distance(part[0], part[1]) / before);
        part[1] = Between(part[1], straight, Fraction(random_) * 0.6);
      } else {
        Straighten(part);
      }
      if (before - Length(part) >= least && sweeper_.Clears(part[0], part[1], need_) &&
          sweeper_.Clears(part[1], part[2], need_)) {
        path_[i] = std::move(part[1]);
      }
    }
  }

 private:
  Path::iterator At(std::size_t index) { return path_.begin() + static_cast<long>(index); }

  /// The segment at this length along the path, and the state there.
  std::pair<std::size_t, State> Locate(double length) const {
    for (std::size_t i = 0;; ++i) {
      const double step = Distance(path_[i], path_[i + 1]);
      if (length < step) return {i, Between(path_[i], path_[i + 1], length / step)};
      if (i + 2 == path_.size()) return {i, path_.back()};
      length -= step;
    }
  }

  /// Makes some joints move evenly from the first state to the last.
  void Straighten(Path& part) {
    std::vector<double> along = {0};
    for (std::size_t i = 1; i < part.size(); ++i) {
      along.push_back(along.back() + Distance(part[i - 1], part[i]));
    }
    for (std::size_t j = 0; j < part[0].size() && along.back() > 0; ++j) {
      if (random_.Below(3) != 0) continue;
      for (std::size_t i = 1; i + 1 < part.size(); ++i) {
        part[i][j] = part[0][j] + (part.back()[j] - part[0][j]) * along[i] / along.back();
      }
    }
  }

  Path& path_;
  Sweeper& sweeper_;
  double need_;
  Random random_;
};

}  // namespace

Path Shortened(Path path, Sweeper& sweeper, double need, Random random) {
  Shortener shortener(path, sweeper, need, random);
  shortener.DropCorners();
  for (int round = 0; round < kShorteningRounds && path.size() > 2; ++round) {
    for (int i = 0; i < kPullsPerRound; ++i) shortener.Pull(i % 2 == 1);
    for (int i = 0; i < kCutsPerRound; ++i) shortener.Cut(i % 2 == 0);
    shortener.DropCorners();
  }
  return path;
}

}  // namespace roadmap::robots
