#include "engine/charts/atlas_check.h"

#include <gmock/gmock.h>

#include "tests/engine/charts/planted.h"
#include "tests/support/scenes.h"

namespace roadmap::charts {
namespace {

using ::testing::HasSubstr;

/// Two zones, of which the upper has two summits.
const std::string kZones = kSphere + "z < -0.3 or z > 0.1\nx^2 + (z - 1)^2 > 0.04 or y > 0.1\n";

/// What the check says once the count of the problem is altered; nothing if it passes.
std::string FaultAfter(const std::string& problem, const std::function<void(Atlas&)>& alter,
                       const std::string& other_problem = "") {
  Planted set(problem);
  Atlas atlas = set.Count();
  alter(atlas);
  WordWriter out;
  WriteAtlas(out, atlas);
  const std::optional<Error> error = testing::ErrorOf([&] {
    const Formula formula =
        other_problem.empty() ? set.formula : ParseProblem(other_problem).formula;
    WordReader in(out.text);
    Verification report;
    CheckAtlas(formula, ReadAtlas(in, formula, set.context), report, set.context);
  });
  return error ? error->what() : "";
}

void ForWetLeaves(Sheet& sheet, const std::function<void(Node&)>& change) {
  for (Node& node : sheet.tree.nodes) {
    if (node.kind == Node::Kind::kWet) change(node);
  }
}

TEST(ChartCheck, PassesATrueCount) {
  EXPECT_EQ(FaultAfter(kZones, [](Atlas&) {}), "");
}

TEST(ChartCheck, CatchesTwoComponentsCalledOne) {
  const auto merge = [](Atlas& atlas) {
    ForWetLeaves(atlas.sheets[0], [](Node& leaf) { leaf.label = 0; });
    atlas.sheets[0].parts.resize(1);
  };
  EXPECT_THAT(FaultAfter(kZones, merge), HasSubstr("not linked"));
  const auto merge_and_link = [&](Atlas& atlas) {
    Sheet& sheet = atlas.sheets[0];
    sheet.links.push_back({sheet.parts[0].anchor, sheet.parts[1].anchor, {}});
    merge(atlas);
  };
  EXPECT_THAT(FaultAfter(kZones, merge_and_link), HasSubstr("leaves the set"));
}

TEST(ChartCheck, CatchesAComponentThatIsLeftOut) {
  const auto hide_as = [](Node::Kind kind) {
    return [kind](Atlas& atlas) {
      Sheet& sheet = atlas.sheets[0];
      ForWetLeaves(sheet, [&](Node& leaf) {
        leaf.kind = kind;
        leaf.label = kNone;
      });
      for (Node& node : sheet.tree.nodes) {
        if (node.claim == Node::Claim::kPeak) node.claim = Node::Claim::kRising;
      }
      sheet = {std::move(sheet.tree)};
    };
  };
  EXPECT_THAT(FaultAfter(kSphere, hide_as(Node::Kind::kWet)), HasSubstr("not counted"));
  EXPECT_THAT(FaultAfter(kSphere, hide_as(Node::Kind::kDry)), HasSubstr("said to miss"));
  const auto unclaim = [](Atlas& atlas) {
    for (Node& node : atlas.sheets[0].tree.nodes) node.claim = Node::Claim::kNothing;
  };
  EXPECT_THAT(FaultAfter(kSphere, unclaim), HasSubstr("nothing is claimed"));
}

TEST(ChartCheck, CatchesAWrongLabelAndAFalseAnchor) {
  const auto relabel = [](Atlas& atlas) {
    Sheet& sheet = atlas.sheets[0];
    const Index leaf = sheet.tree.WetLeavesMeeting({SidesAt({0.98, 0, 0.199})}).at(0);
    sheet.tree.nodes[leaf].label = 1 - sheet.tree.nodes[leaf].label;
  };
  EXPECT_THAT(FaultAfter(kZones, relabel), HasSubstr("another component"));
  const auto lift = [](Atlas& atlas) {
    for (double& x : atlas.sheets[0].anchors[0]) x *= 1.000001;
  };
  EXPECT_THAT(FaultAfter(kZones, lift), HasSubstr("no point of the set"));
}

TEST(ChartCheck, CatchesTheCountOfAnotherSet) {
  const std::string circle = "variables x, y\nx^2 + y^2 = 1\n";
  EXPECT_THAT(FaultAfter(
                  circle + "x > 0.5\n", [](Atlas&) {}, circle + "x > -0.5\n"),
              HasSubstr("beyond the first box"));
  EXPECT_THAT(FaultAfter(
                  circle + "x*y > 0.2\n", [](Atlas&) {}, circle + "x*y > 0.2 or x*y < -0.4\n"),
              HasSubstr("said to miss"));
}

TEST(ChartCheck, CatchesAMeetingThatJoinsTheWrongParts) {
  const std::string arcs =
      "variables x, y\n(x^2 + y^2 = 1 and abs(y) > 0.3) or (y = 0.5 and abs(x) < 2)\n";
  const auto cross = [](Atlas& atlas) {
    Sheet::Part& part = atlas.sheets.back().parts.at(0);
    Index& arc = atlas.sheets[0].parts.size() == 2 ? part.first : part.second;
    arc = 1 - arc;
  };
  EXPECT_THAT(FaultAfter(arcs, cross), HasSubstr("joins other components"));
}

TEST(ChartCheck, DamagedWordsAreBadInput) {
  const std::string saved = ComputeComponents(kZones, ByCells()).scene;
  ASSERT_FALSE(testing::FaultIn(saved));
  for (const std::string keyword : {"charts", "anchors", "links", "parts", "tree"}) {
    for (const std::string word : {"99999999", "1p9999", "x"}) {
      const std::optional<Error> error = testing::FaultIn(testing::Forged(saved, keyword, 1, word));
      ASSERT_TRUE(error) << keyword << " " << word;
      EXPECT_EQ(error->kind(), ErrorKind::kBadInput) << error->what();
    }
  }
}

}  // namespace
}  // namespace roadmap::charts
