#include "engine/certify/evaluation.h"

#include "engine/arithmetic/ball_polynomial.h"
#include "engine/certify/inner_products.h"

namespace roadmap {
namespace {

template <class Scalar>
Scalar FormAt(const MonomialProgram::Form& form, const std::vector<Scalar>& monomials) {
  Scalar sum{};
  for (std::size_t i = 0; i < form.monomials.size(); ++i)
    AddProduct(sum, ScalarOf<Scalar>(form.coefficients[i]), monomials[form.monomials[i]]);
  return sum;
}

Float FormAt(const MonomialProgram::Form& form, const std::vector<Float>& monomials) {
  return SumOfProducts(form.coefficients.data(), monomials.data(), 1, form.monomials.size(),
                       form.monomials.data());
}

}  // namespace

template <class Scalar>
Jets<Scalar> Evaluate(const MonomialProgram& program, const std::vector<Scalar>& point,
                      bool with_gradients) {
  std::vector<Scalar> monomials(program.products().size(), ScalarOf<Scalar>(1.0));
  for (std::size_t i = 1; i < monomials.size(); ++i) {
    monomials[i] = monomials[program.products()[i].parent] * point[program.products()[i].variable];
  }
  Jets<Scalar> jets;
  for (std::size_t i = 0; i < program.equations(); ++i) {
    jets.values.push_back(FormAt(program.forms()[program.ValueForm(i)], monomials));
    if (!with_gradients) continue;
    std::vector<Scalar>& gradient = jets.gradients.emplace_back(program.variables());
    for (std::size_t j = 0; j < gradient.size(); ++j) {
      gradient[j] = FormAt(program.forms()[program.DerivativeForm(i, j)], monomials);
    }
  }
  return jets;
}

template Jets<double> Evaluate(const MonomialProgram&, const std::vector<double>&, bool);
template Jets<Float> Evaluate(const MonomialProgram&, const std::vector<Float>&, bool);
template Jets<Ball> Evaluate(const MonomialProgram&, const Box&, bool);
template Jets<BallPolynomial> Evaluate(const MonomialProgram&, const std::vector<BallPolynomial>&,
                                       bool);
template Jets<ComplexBall> Evaluate(const MonomialProgram&, const std::vector<ComplexBall>&, bool);

std::optional<Matrix<Ball>> Solved(const Matrix<Ball>& a, Matrix<Ball> vectors) {
  if (a.empty()) return vectors;
  Matrix<Float> middle;
  for (const Box& row : a) middle.push_back(MiddleOf<Float>(row));
  const std::optional<Matrix<Float>> inverse = Inverse(middle);
  if (!inverse) return std::nullopt;
  // Elimination on balls is sharp only near the identity.
  Matrix<Ball> preconditioner;
  for (const std::vector<Float>& row : *inverse)
    preconditioner.emplace_back(row.begin(), row.end());
  Matrix<Ball> columns = Transposed(a);
  for (Box& column : columns) column = Times(preconditioner, column);
  for (Box& vector : vectors) vector = Times(preconditioner, vector);
  for (std::size_t step = 0; step < a.size(); ++step) {
    const Box& pivot = columns[step];
    if (pivot[step].MayBeZero()) return std::nullopt;
    const auto eliminate = [&](Box& column) {
      column[step] = column[step] / pivot[step];
      const Ball factor = -column[step];
      for (std::size_t i = 0; i < column.size(); ++i) {
        if (i != step) AddProduct(column[i], factor, pivot[i]);
      }
    };
    for (std::size_t j = step + 1; j < a.size(); ++j) eliminate(columns[j]);
    for (Box& vector : vectors) eliminate(vector);
  }
  return vectors;
}

}  // namespace roadmap
