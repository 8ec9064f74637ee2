// Real functions as they were written: a list of operations, each on earlier results. Unlike a
// `StraightLineProgram`, it may divide, take roots, compare and turn angles.
//
//     Expressions e;
//     const Node x = e.Variable(0);
//     const Node gap = e.Binary(Operation::kSubtract, e.Unary(Operation::kAbs, x), e.Constant(1));
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/arithmetic/rational.h"

namespace roadmap {

/// Equal instructions are one node, so what several constraints share is evaluated once. Nothing
/// else is simplified.
class Expressions {
 public:
  /// Names the result of one instruction. Operands are smaller than the nodes that read them.
  using Node = std::uint32_t;

  enum class Operation : std::uint8_t {
    kConstant,
    kPi,
    kVariable,  ///< `first` is its index.
    kAdd,
    kSubtract,
    kMultiply,
    kDivide,  ///< Undefined where the divisor is zero.
    kMin,
    kMax,
    kPower,  ///< `second` is the exponent, at least 2.
    kRoot,   ///< `second` is the order, at least 2. An even root of a negative number is undefined.
    kAbs,
    kSin,
    kCos,
  };

  struct Instruction {
    Operation operation;
    std::uint32_t first = 0;
    std::uint32_t second = 0;

    /// How many of `first` and `second` are nodes.
    int Operands() const;
    bool operator==(const Instruction&) const = default;
  };

  Node Constant(const Rational& value);
  Node Pi() { return Intern({Operation::kPi}); }
  Node Variable(std::size_t index);
  Node Unary(Operation operation, Node operand) { return Intern({operation, operand}); }
  Node Binary(Operation operation, Node a, Node b) { return Intern({operation, a, b}); }
  Node Power(Node base, std::uint32_t exponent);
  Node Root(Node radicand, std::uint32_t order);

  std::size_t size() const { return instructions_.size(); }
  const Instruction& operator[](Node node) const { return instructions_[node]; }
  /// @pre The node's operation is kConstant.
  const Rational& ValueOf(Node node) const { return constants_[instructions_[node].first]; }

  /// `outputs` and all that they read, in increasing order.
  std::vector<Node> Needed(std::span<const Node> outputs) const;

 private:
  Node Intern(const Instruction& instruction);
  /// The node that `is_same` accepts, or else the next one, which the caller must add.
  template <class Test>
  Node FindOrReserve(std::uint32_t hash, Test is_same);

  struct Slot {
    std::uint32_t hash = 0;  ///< 0 if it is empty.
    Node node = 0;
  };

  std::vector<Instruction> instructions_;
  std::vector<Rational> constants_;
  std::vector<Slot> slots_;  ///< A hash table with linear probing, at most half full.
};

}  // namespace roadmap
