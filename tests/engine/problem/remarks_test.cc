#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Remarks, FollowBertinisLastEnd) {
  const std::string circle = "x^2 + y^2 - 1";
  const std::string input = "INPUT\nvariable_group x, y;\nfunction f;\nf = x^2 + y^2 - 1;\n";
  ExpectAlike({{input + "END;\n\nx - 4\n", circle},
               {input + "END; it's (a circle @ 1\nPoint a = (1, 0) is on it", circle},
               {input + "end ;\nnotes\n point a near (1,\n 0)\nmore notes",
                circle + "\npoint a near (1, 0)"},
               {input + "END", circle},
               {input + "END;\nx > 0;\nEND;\nx < 0", "x > 0\n" + circle}});
  EXPECT_THAT(ParseProblem(input + "END;\n\nx - 4\n").warnings, ElementsAre(HasSubstr("line 7")));
  EXPECT_THAT(ParseProblem(input + "END;\nA well-known curve.\n").warnings, IsEmpty());
}

TEST(Remarks, IncludeBertinisSettingsHoweverTheyAreWritten) {
  const std::string input = "INPUT\nvariable_group x;\nfunction f;\nf = x^2 - 2;\nEND;";
  ExpectAlike(
      {{"CONFIG\ntracktype: 1\nEND;\n" + input, "x^2 - 2"},
       {"% my file\nCONFIG\n% to the end;\nFinalTol: 1e-11 (tight\nMPTYPE: 2;\nEND\n" + input,
        "x^2 - 2"},
       {"CONFIG\nEND;\nvariable_group x;\nfunction f;\nf = x^2 - 2;", "x^2 - 2"}});
}

TEST(Remarks, FollowPhcpacksSystem) {
  const std::string system = "2\n x^2 - 2;\n x - y;";
  const std::string clean = "x^2 - 2\nx - y";
  ExpectAlike({{system + " a remark (on the same line", clean},
               {system + "\n\nSeen in a linkage; 2 roots!\ndegree : 2\nx + y;\n", clean},
               {system + "\nTITLE : t\npoints are few\npoint a near (1.4, 1.4)\nTHE END",
                clean + "\npoint a near (1.4, 1.4)"}});
  ExpectRefused({{system + "\n x + y;", "counts the polynomials"}});
}

}  // namespace
}  // namespace roadmap::testing
