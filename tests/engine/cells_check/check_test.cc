#include "engine/cells_check/check.h"

#include <gtest/gtest.h>

#include "engine/method/scene_words.h"
#include "tests/support/formulas.h"
#include "tests/support/problems.h"

namespace roadmap {
namespace {

std::string CertificateOf(const std::string& text) {
  Context context;
  WordWriter words;
  CountCells(testing::FormulaOf(text), context).Save(words);
  return words.text;
}

/// The number of components that the checker confirms, or nothing if it refuses the words.
std::optional<std::size_t> Confirmed(const std::string& text, const std::string& certificate) {
  std::optional<std::size_t> count;
  const std::optional<Error> error = testing::ErrorOf([&] {
    const Formula formula = testing::FormulaOf(text);
    Context context;
    WordReader words(certificate);
    count = CheckCells(formula, Cells::Load(formula, words, context), context).components;
  });
  EXPECT_TRUE(!error || error->reason() == "DAMAGED_SCENE") << error->what();
  return count;
}

std::string DiscInAStrip(const std::string& squared_radius) {
  return "variables x, y;-1 < x < 1;-3 < y < 3;x^2 + y^2 > " + squared_radius;
}

TEST(CheckCells, CatchesEnclosuresThatWereOffByABillionth) {
  // Boxes that were made for one radius are those that unsound bounds would give for the other.
  const std::vector<std::string> radii = {"0.999999999", "1", "1.000000001"};
  for (const std::string& made_for : radii) {
    const std::string certificate = CertificateOf(DiscInAStrip(made_for));
    for (const std::string& stated : radii) {
      const std::optional<std::size_t> count = Confirmed(DiscInAStrip(stated), certificate);
      EXPECT_EQ(count.has_value(), stated == made_for) << made_for << " " << stated;
    }
  }
}

TEST(CheckCells, CatchesAMissedComponent) {
  const std::string big = "variables x, y;-3 < x < 3;-3 < y < 3;x^2 + y^2 < 1 or ";
  const std::string certificate = CertificateOf(big + "(x - 2)^2 + (y - 2)^2 + x/1e9 < -1e-6");
  EXPECT_EQ(Confirmed(big + "(x - 2)^2 + (y - 2)^2 + x/1e9 < -1e-6", certificate), 1U);
  EXPECT_FALSE(Confirmed(big + "(x - 2)^2 + (y - 2)^2 + x/1e9 < 1e-6", certificate));
}

TEST(CheckCells, ConfirmsNoWrongCountWhateverIsAltered) {
  const std::string text = DiscInAStrip("0.9") + ";(x - 0.5)^2 + (y - 2)^2 > 1/4;y != x/3 - 2";
  const std::string certificate = CertificateOf(text);
  const std::size_t count = Confirmed(text, certificate).value();
  std::size_t refused = 0;
  const std::vector<std::uint64_t> seeds = testing::Trials(200);
  for (const std::uint64_t seed : seeds) {
    Random random(seed);
    std::string altered = certificate;
    const std::size_t from = seed % 2 == 0 ? 0 : certificate.rfind(' ');
    char& letter = altered[from + random.Below(altered.size() - from)];
    const std::string_view letters = std::isdigit(letter) != 0 ? "0123456789" : "oripAB";
    letter = letters[random.Below(letters.size())];
    const std::optional<std::size_t> confirmed = Confirmed(text, altered);
    EXPECT_EQ(confirmed.value_or(count), count) << seed;
    refused += confirmed ? 0 : 1;
  }
  EXPECT_GT(refused, seeds.size() / 3);
}

}  // namespace
}  // namespace roadmap
