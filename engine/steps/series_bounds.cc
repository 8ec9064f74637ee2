#include "engine/steps/series_bounds.h"

#include <algorithm>

namespace roadmap {

void AddSeriesProduct(Box& sum, const Box& a, const Box& b) {
  if (a.empty() || b.empty()) return;
  sum.resize(std::max(sum.size(), a.size() + b.size() - 1));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) AddProduct(sum[i + j], a[i], b[j]);
  }
}

Float LowerBound(Box series) {
  const slong bits = WorkingPrecision::Bits();
  const std::size_t degree = series.size() - 1;
  // The constant term is added last, so that its radius is not magnified.
  const Ball constant = std::exchange(series[0], Ball());
  for (std::size_t i = 0; i < degree; ++i) {
    for (std::size_t j = degree; j-- > i;) {
      arb_sub(series[j].get(), series[j].get(), series[j + 1].get(), bits);
    }
  }
  Integer binomial;
  for (std::size_t j = 1; j <= degree; ++j) {
    fmpz_bin_uiui(binomial.get(), degree, j);
    arb_mul_2exp_si(series[j].get(), series[j].get(), static_cast<slong>(j));
    arb_div_fmpz(series[j].get(), series[j].get(), binomial.get(), bits);
  }
  for (std::size_t i = 1; i <= degree; ++i) {
    for (std::size_t j = degree; j >= i; --j) {
      arb_add(series[j].get(), series[j].get(), series[j - 1].get(), bits);
    }
  }
  Ball least = series[0];
  for (const Ball& term : series) arb_min(least.get(), least.get(), term.get(), bits);
  return (constant + least).Lower();
}

Box LogSeries(const Box& series, const Ball& least, const Ball& remainder) {
  const auto number = [](std::size_t k) { return Ball(Float(static_cast<double>(k))); };
  // With D near P'/P, the derivative of log P - ∫D is (P' - D·P)/P.
  Box defect;
  for (std::size_t k = 1; k < series.size(); ++k) defect.push_back(series[k] * number(k));
  defect.resize(2 * series.size());
  Box logarithm = {Log(series[0])};
  for (std::size_t k = 0; k + 1 < series.size(); ++k) {
    const Ball term((defect[k] / series[0]).Middle());
    const Ball opposite = -term;
    for (std::size_t j = 0; j < series.size(); ++j) AddProduct(defect[k + j], opposite, series[j]);
    logarithm.push_back(term / number(k + 1));
  }
  Ball error;
  for (std::size_t k = 0; k < defect.size(); ++k) error = error + Abs(defect[k]) / number(k + 1);
  arb_add_error(logarithm[0].get(), (error / least + remainder / (least - remainder)).get());
  return logarithm;
}

}  // namespace roadmap
