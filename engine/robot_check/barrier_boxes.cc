#include "engine/robot_check/barrier_boxes.h"

#include <algorithm>
#include <cmath>

namespace roadmap::robots::check {
namespace {

constexpr std::size_t kDeepestBox = 1000;

}  // namespace

BarrierBoxes::BarrierBoxes(const std::vector<BoxNode>& nodes, const std::vector<Bounds>& bounds,
                           const Context& context)
    : nodes_(nodes),
      bounds_(bounds),
      context_(context),
      uppers_(nodes.size()),
      spans_(bounds.size()) {
  Demand(Index(0, 0) == nodes.size(), "the boxes form one tree");
}

std::size_t BarrierBoxes::Index(std::size_t node, std::size_t depth) {
  Demand(node < nodes_.size() && depth < kDeepestBox, "the boxes form one tree");
  if (nodes_[node].verdict != Verdict::kSplit) return node + 1;
  if (node % 1024 == 0) context_.Checkpoint();
  const std::size_t halved = nodes_[node].first;
  Demand(halved < bounds_.size() && SpanOf(node, halved).high - SpanOf(node, halved).low > 1,
         "each box can be halved as stated");
  std::size_t next = node + 1;
  for (const bool upper : {false, true}) {
    for (std::size_t j = 0; j < bounds_.size(); ++j) {
      Span span = SpanOf(node, j);
      if (j == halved) (upper ? span.low : span.high) = span.low + (span.high - span.low) / 2;
      spans_.push_back(span);
    }
    uppers_[node] = next;
    next = Index(next, depth + 1);
  }
  return next;
}

std::pair<Box, Box> BarrierBoxes::Extent(std::size_t node) const {
  Box middle;
  Box half;
  for (std::size_t j = 0; j < bounds_.size(); ++j) {
    const Ball width = bounds_[j].high - bounds_[j].low;
    const double low = SpanOf(node, j).low;
    const double high = SpanOf(node, j).high;
    middle.push_back(bounds_[j].low + width * Exactly((high + low) * 0x1p-32));
    half.push_back(width * Exactly((high - low) * 0x1p-32));
  }
  return {std::move(middle), std::move(half)};
}

bool BarrierBoxes::MayHold(Verdict verdict, const Box& point, std::size_t node) const {
  context_.Checkpoint();
  const auto [middle, half] = Extent(node);
  for (std::size_t j = 0; j < point.size(); ++j) {
    Ball away = Abs(point[j] - middle[j]);
    if (bounds_[j].wraps) {
      const Ball turn = HalfTurn() * Exactly(2);
      away = away - turn * Exactly(std::floor(Roughly(away / turn)));
      away = Smaller(Abs(away), Abs(turn - away));
    }
    if (CertainlyLess(half[j], away)) return false;
  }
  if (nodes_[node].verdict != Verdict::kSplit) return nodes_[node].verdict == verdict;
  return MayHold(verdict, point, node + 1) || MayHold(verdict, point, uppers_[node]);
}

bool BarrierBoxes::Touch(std::size_t below, std::size_t above, std::size_t j) const {
  const BoxNode& a = nodes_[below];
  const BoxNode& b = nodes_[above];
  if (a.verdict == Verdict::kBlocked || b.verdict == Verdict::kBlocked) return false;
  for (std::size_t i = 0; i < bounds_.size(); ++i) {
    if (i != j && std::max(SpanOf(below, i).low, SpanOf(above, i).low) >=
                      std::min(SpanOf(below, i).high, SpanOf(above, i).high)) {
      return false;
    }
  }
  if (a.verdict == Verdict::kSplit) {
    if (below % 1024 == 0) context_.Checkpoint();
    return (a.first != j && Touch(below + 1, above, j)) || Touch(uppers_[below], above, j);
  }
  if (b.verdict == Verdict::kSplit) {
    return Touch(below, above + 1, j) || (b.first != j && Touch(below, uppers_[above], j));
  }
  return a.verdict != b.verdict;
}

bool BarrierBoxes::SidesTouch() const {
  for (std::size_t j = 0; j < bounds_.size(); ++j) {
    if (bounds_[j].wraps && Touch(0, 0, j)) return true;
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    const BoxNode& box = nodes_[node];
    if (box.verdict == Verdict::kSplit && Touch(node + 1, uppers_[node], box.first)) return true;
  }
  return false;
}

}  // namespace roadmap::robots::check
