#include "engine/robot_task/certificate.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <type_traits>

#include "engine/robot_task/numbers.h"

namespace roadmap::robots {
namespace {

constexpr std::string_view kCertificateVersion = "1\n";

// One list of fields for each type serves both to write and to read. `Label` starts a line.
struct Label {
  std::string_view text;
};

void Fields(auto& io, Pose& x) { io(x.position, x.rpy, x.quaternion); }
void Fields(auto& io, Shape& x) {
  io(Label{"shape"}, x.kind, x.pose, x.radius, x.length, x.size, x.vertices, x.scale);
}
void Fields(auto& io, Link& x) { io(Label{"link"}, x.name, x.shapes); }
void Fields(auto& io, Mimic& x) { io(x.joint, x.multiplier, x.offset); }
void Fields(auto& io, Joint& x) {
  io(Label{"joint"}, x.name, x.kind, x.parent, x.child, x.origin, x.axis, x.lower, x.upper,
     x.mimic);
}
void Fields(auto& io, NamePair& x) { io(Label{"exempt"}, x.first, x.second); }
void Fields(auto& io, Object& x) { io(Label{"object"}, x.name, x.pose, x.shapes); }
void Fields(auto& io, AttachedObject& x) { io(Label{"attached"}, x.link, x.touch_links, x.object); }
void Fields(auto& io, JointValue& x) { io(x.joint, x.value); }
void Fields(auto& io, Plane& x) {
  io(Label{"plane"}, x.segment, x.first, x.second, x.from, x.to, x.direction);
}
void Fields(auto& io, VertexMean& x) { io(x.vertices, x.weights); }
void Fields(auto& io, InnerBox& x) { io(x.middle, x.half, x.corners); }
void Fields(auto& io, Piece& x) { io(Label{"piece"}, x.solid, x.box, x.centre); }
void Fields(auto& io, BoxNode& x) {
  io(x.verdict);
  if (x.verdict == Verdict::kSplit) io(x.first);
  if (x.verdict == Verdict::kBlocked) io(x.first, x.second);
}
void Fields(auto& io, Barrier& x) {
  io(x.joints, x.cube, Label{"pieces"}, x.pieces, Label{"boxes"}, x.boxes);
}
void Fields(auto& io, Certificate& x) {
  io(Label{"robot"}, x.model.name, Label{"links"}, x.model.links, Label{"joints"}, x.model.joints,
     Label{"exemptions"}, x.model.exempt);
  io(Label{"base"}, x.world.base, Label{"objects"}, x.world.objects, Label{"attachments"},
     x.world.attached, Label{"exemptions"}, x.world.exempt);
  io(Label{"margin"}, x.margin, Label{"moving"}, x.moving, Label{"held"}, x.held, Label{"start"},
     x.start, Label{"goal"}, x.goal);
  io(Label{"path"}, x.path, Label{"clearance"}, x.clearance, Label{"planes"}, x.planes,
     Label{"barrier"}, x.barrier, Label{"end"});
}

std::vector<std::string_view> WordsFor(ShapeKind) {
  return {"sphere", "box", "cylinder", "capsule", "hull"};
}
std::vector<std::string_view> WordsFor(JointKind) {
  return {"fixed", "revolute", "continuous", "prismatic"};
}
std::vector<std::string_view> WordsFor(Verdict) { return {"/", "s", "g", "x"}; }

class FieldWriter {
 public:
  void operator()(auto&&... fields) { (Put(fields), ...); }

  std::string text = std::string(kCertificateHeading) += kCertificateVersion;

 private:
  void Word(std::string_view word) { (text += ' ') += word; }
  void Put(Label& label) { (text += text.back() == '\n' ? "" : "\n") += label.text; }
  void Put(double& x) { Word(NumberText(x)); }
  /// Bytes that are not plain ASCII are written as %XX, and the empty string as % alone.
  void Put(std::string& word) {
    text += word.empty() ? " %" : " ";
    for (const char c : word) {
      constexpr std::string_view kDigits = "0123456789ABCDEF";
      const auto byte = static_cast<unsigned char>(c);
      text += byte > ' ' && byte < 127 && c != '%'
                  ? std::string{c}
                  : std::string{'%', kDigits[byte / 16], kDigits[byte % 16]};
    }
  }
  template <class T>
  void Put(std::vector<T>& items) {
    Word(std::to_string(items.size()));
    for (T& item : items) Put(item);
  }
  template <class T, std::size_t kSize>
  void Put(std::array<T, kSize>& items) {
    for (T& item : items) Put(item);
  }
  template <class T>
  void Put(std::optional<T>& item) {
    Word(item ? "1" : "0");
    if (item) Put(*item);
  }
  template <class T>
  void Put(T& x) {
    if constexpr (std::is_enum_v<T>) {
      Word(WordsFor(x).at(static_cast<std::size_t>(x)));
    } else if constexpr (std::is_integral_v<T>) {
      Word(std::to_string(x));
    } else {
      Fields(*this, x);
    }
  }
};

class FieldReader {
 public:
  explicit FieldReader(std::string_view text) : rest_(text) {}
  void operator()(auto&&... fields) { (Get(fields), ...); }
  void Finish() { Expect(rest_.find_first_not_of(kSpaces) == std::string_view::npos); }

 private:
  static constexpr std::string_view kSpaces = " \r\n";

  void Expect(bool holds) const {
    if (holds) return;
    throw Error(ErrorKind::kBadInput, "BAD_CERTIFICATE",
                "the certificate is damaged after '" + std::string(label_) + "'; save it again");
  }
  std::string_view Word() {
    const std::size_t first = rest_.find_first_not_of(kSpaces);
    Expect(first != std::string_view::npos);
    const std::string_view word = rest_.substr(first, rest_.find_first_of(kSpaces, first) - first);
    rest_.remove_prefix(first + word.size());
    return word;
  }
  void Parse(std::string_view word, auto& x, auto... base) {
    const auto read = std::from_chars(word.begin(), word.end(), x, base...);
    Expect(read.ec == std::errc() && read.ptr == word.end());
  }
  void Get(Label& label) {
    Expect(Word() == label.text);
    label_ = label.text;
  }
  void Get(double& x) {
    Parse(Word(), x);
    Expect(std::isfinite(x));
  }
  void Get(std::string& text) {
    const std::string_view word = Word();
    text.clear();
    for (std::size_t i = 0; i < word.size() && word != "%"; ++i) {
      auto byte = static_cast<unsigned char>(word[i]);
      if (byte == '%') {
        Expect(i + 2 < word.size());
        Parse(word.substr(i + 1, 2), byte, 16);
        i += 2;
      }
      text += static_cast<char>(byte);
    }
  }
  template <class T>
  void Get(std::vector<T>& items) {
    std::size_t count = 0;
    Get(count);
    while (items.size() < count) Get(items.emplace_back());
  }
  template <class T, std::size_t kSize>
  void Get(std::array<T, kSize>& items) {
    for (T& item : items) Get(item);
  }
  template <class T>
  void Get(std::optional<T>& item) {
    const std::string_view word = Word();
    Expect(word == "0" || word == "1");
    if (word == "1") Get(item.emplace());
  }
  template <class T>
  void Get(T& x) {
    if constexpr (std::is_enum_v<T>) {
      const std::vector<std::string_view> words = WordsFor(x);
      const auto found = std::ranges::find(words, Word());
      Expect(found != words.end());
      x = static_cast<T>(found - words.begin());
    } else if constexpr (std::is_integral_v<T>) {
      Parse(Word(), x);
    } else {
      Fields(*this, x);
    }
  }

  std::string_view rest_;
  std::string_view label_ = "certificate";
};

}  // namespace

std::string WriteCertificate(Certificate certificate) {
  FieldWriter writer;
  writer(certificate);
  return std::move(writer.text += '\n');
}

Certificate ReadCertificate(std::string_view text) {
  if (!text.starts_with(kCertificateHeading)) {
    throw Error(ErrorKind::kBadInput, "BAD_CERTIFICATE",
                "this is no robot's certificate; save one with `roadmap plan --save`");
  }
  text.remove_prefix(kCertificateHeading.size());
  if (!text.starts_with(kCertificateVersion)) {
    throw Error(ErrorKind::kBadInput, "BAD_CERTIFICATE",
                "the certificate is of an unknown version; check it with a newer roadmap");
  }
  FieldReader reader(text.substr(kCertificateVersion.size()));
  Certificate certificate;
  reader(certificate);
  reader.Finish();
  return certificate;
}

}  // namespace roadmap::robots
