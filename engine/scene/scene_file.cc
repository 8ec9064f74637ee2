#include "engine/scene/scene_file.h"

#include <cstdint>

namespace roadmap {
namespace {

constexpr std::size_t kVersion = 2;

/// FNV-1a. It shows damage, not forgery; that is for `Scene::Verify`.
std::string ChecksumLine(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return "checksum " + std::to_string(hash);
}

}  // namespace

std::string WriteScene(std::string_view problem, const Product& product,
                       const SolverSetting& setting) {
  WordWriter out;
  out.text = "roadmap-scene " + std::to_string(kVersion);
  out.Line("split") << static_cast<std::size_t>(product.split());
  out.Line("problem") << problem.size();
  out.Line(problem);
  product.Save(out, setting);
  out.text += '\n';
  return out.text + ChecksumLine(out.text) + "\n";
}

SceneFile::SceneFile(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  if (!text.starts_with("roadmap-scene ")) {
    throw Error(ErrorKind::kBadInput, "NOT_A_SCENE",
                "this is no saved scene; make one with 'roadmap components FILE --save SCENE'");
  }
  const std::string_view body = text.substr(0, text.rfind("checksum "));
  WordReader in(body);
  in.Require(text.find('\r') >= text.find('\n'),
             "its line ends were changed, so copy it as a binary file");
  const std::size_t version = in.Expect("roadmap-scene").Number();
  if (version == 0 || version > kVersion) {
    throw Error(ErrorKind::kBadInput, "SCENE_VERSION",
                "the scene has format version " + std::to_string(version) +
                    ", and this program reads up to version " + std::to_string(kVersion) +
                    "; use a later roadmap");
  }
  in.Require(text.substr(body.size()) == ChecksumLine(body), "its checksum is missing or wrong");
  split = static_cast<Split>(version == 1 ? in.Expect("whole").Number(2)
                                          : in.Expect("split").Number(3));
  problem = in.Bytes(in.Expect("problem").Number());
  factors = in.rest();
}

void SceneFile::Fill(Product& product, Context& context) const {
  WordReader in(factors);
  product.Load(in, context);
  in.Require(in.rest().find_first_not_of(" \n") == std::string_view::npos,
             "it has more factors than its problem");
}

}  // namespace roadmap
