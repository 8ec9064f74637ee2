#include "client/cli/drawing/svg.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <sstream>

#include "client/cli/drawing/page_template.h"

namespace roadmap::cli {
namespace {

constexpr int kImageWidth = 860;
constexpr int kLegendLeft = 690;
constexpr std::size_t kMostLegendRows = 12;

std::string Escaped(const std::string& text) {
  std::string escaped;
  for (const unsigned char c : text) {
    if (std::string_view("<>&\"'").find(c) != std::string_view::npos) {
      escaped += "&#" + std::to_string(c) + ";";
    } else {
      escaped += c < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

/// The first are Okabe and Ito's, which stay apart for colour-blind readers.
std::string ColourOf(std::size_t component) {
  constexpr std::array kFirst = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
  if (component < kFirst.size()) return kFirst[component];
  return "hsl(" + std::to_string(component * 137 % 360) + ",65%,40%)";
}

/// A parallel projection of the frame onto the image. page.html has the same one.
struct Camera {
  explicit Camera(const Drawing& drawing)
      : yaw(drawing.IsFlat() ? 0 : -0.5), pitch(drawing.IsFlat() ? std::numbers::pi / 2 : 0.5) {
    const auto& [a, b, c] = drawing.axes;
    const double wide = (*this)({a.reach, b.reach, 0})[0];
    const double high = -(*this)({-a.reach, b.reach, c.reach})[1];
    scale = std::min(280 / wide, 260 / high);
    x = 365;
    y = 60 + std::max(scale * high, 100.0);
  }

  std::array<double, 2> operator()(const Spot& spot) const {
    const double across = spot[0] * std::cos(yaw) - spot[1] * std::sin(yaw);
    const double depth = spot[0] * std::sin(yaw) + spot[1] * std::cos(yaw);
    return {x + scale * across, y - scale * (spot[2] * std::cos(pitch) + depth * std::sin(pitch))};
  }

  double yaw;
  double pitch;
  double scale = 1;
  double x = 0;
  double y = 0;
};

class SvgWriter {
 public:
  /// In a movable image, elements keep their spots in `data-at` for the page's script.
  SvgWriter(const Drawing& drawing, bool is_movable)
      : drawing_(drawing), is_movable_(is_movable), camera_(drawing) {}

  std::string Write(const std::string& title) && {
    const int rows = std::min(drawing_.components.size(), kMostLegendRows + 1) + 4;
    const int height = std::max(static_cast<int>(2 * camera_.y), 80 + 22 * rows);
    out_ << "<svg xmlns='http://www.w3.org/2000/svg' width='" << kImageWidth << "' height='"
         << height << "' viewBox='0 0 " << kImageWidth << ' ' << height
         << "' role='img' font-family='sans-serif' font-size='13' stroke-linejoin='round' "
            "stroke-linecap='round'";
    if (is_movable_) {
      out_ << " data-flat='" << drawing_.IsFlat() << "' data-camera='" << camera_.yaw << ' '
           << camera_.pitch << ' ' << camera_.scale << ' ' << camera_.x << ' ' << camera_.y << "'";
    }
    out_ << ">\n<title>" << Escaped(title) << "</title>\n"
         << "<rect width='100%' height='100%' fill='white'/>\n";
    WriteFrame();
    WriteContents();
    out_ << "<text x='20' y='30' font-size='16'>" << Escaped(title) << "</text>\n";
    WriteLegend();
    out_ << "</svg>\n";
    return std::move(out_).str();
  }

 private:
  static double Rounded(double value, double parts) { return std::round(value * parts) / parts; }

  void WritePixel(const Spot& spot) {
    const auto [x, y] = camera_(spot);
    out_ << Rounded(x, 10) << ',' << Rounded(y, 10);
  }

  void WriteSpots(const std::vector<Stroke>& strokes) {
    if (!is_movable_) return;
    out_ << " data-at='";
    for (const Stroke& stroke : strokes) {
      for (const Spot& spot : stroke) {
        out_ << Rounded(spot[0], 1e5) << ',' << Rounded(spot[1], 1e5) << ','
             << Rounded(spot[2], 1e5) << (&spot != &stroke.back() ? " " : "");
      }
      if (&stroke != &strokes.back()) out_ << ';';
    }
    out_ << "'";
  }

  void WriteStrokes(const std::vector<Stroke>& strokes, const std::string& kind,
                    const std::string& colour, double width, double opacity = 1) {
    if (strokes.empty()) return;
    out_ << "<path class='" << kind << "' fill='";
    if (kind == "region") out_ << colour << "' fill-opacity='" << (drawing_.IsFlat() ? 0.3 : 0.15);
    out_ << (kind == "region" ? "" : "none") << "' stroke='" << colour << "' stroke-width='"
         << width << "' opacity='" << opacity << "' d='";
    for (const Stroke& stroke : strokes) {
      for (const Spot& spot : stroke) {
        out_ << (&spot == &stroke.front() ? 'M' : 'L');
        WritePixel(spot);
      }
    }
    out_ << "'";
    WriteSpots(strokes);
    out_ << "/>\n";
  }

  void WriteAt(const Spot& spot, const std::string& kind, const std::string& markup) {
    out_ << "<g class='" << kind << "' transform='translate(";
    WritePixel(spot);
    out_ << ")'";
    WriteSpots({{spot}});
    out_ << '>' << markup << "</g>\n";
  }

  static std::string CriticalMark(const std::string& colour) {
    return "<circle r='3' fill='white' stroke='" + colour + "' stroke-width='1.6'/>";
  }

  static std::string NamedMark(const std::string& colour) {
    return "<circle r='5.5' fill='" + colour + "' stroke='black' stroke-width='1.4'/>";
  }

  void WriteFrame() {
    const auto& [a, b, c] = drawing_.axes;
    std::vector<Stroke> edges;
    for (const double s : {-1, 1}) {
      const double z = s * c.reach;
      edges.push_back({{-a.reach, -b.reach, z},
                       {a.reach, -b.reach, z},
                       {a.reach, b.reach, z},
                       {-a.reach, b.reach, z},
                       {-a.reach, -b.reach, z}});
      if (drawing_.IsFlat()) break;
      for (const double y : {-b.reach, b.reach})
        edges.push_back({{s * a.reach, y, -c.reach}, {s * a.reach, y, c.reach}});
    }
    WriteStrokes(edges, "frame", "#bbb", 1);
    WriteAxis(0, {0, -b.reach, -c.reach}, {0, -1, 0});
    const double side = drawing_.IsFlat() ? -1 : 1;
    WriteAxis(1, {side * a.reach, 0, -c.reach}, {side, 0, 0});
    WriteAxis(2, {-a.reach, -b.reach, 0}, {-1, -0.4, 0});
  }

  /// Along the edge with the given middle, with its words on the side `outward`.
  void WriteAxis(std::size_t index, const Spot& middle, const Spot& outward) {
    const Drawing::Axis& axis = drawing_.axes[index];
    if (axis.name.empty()) return;
    const auto beside = [&](double at, double pixels) {
      Spot spot = middle;
      spot[index] = at;
      // Lengths on the floor of a solid frame look shorter.
      const double stretch = drawing_.IsFlat() || index == 2 ? 1 : 1.6;
      for (std::size_t i = 0; i < spot.size(); ++i)
        spot[i] += outward[i] * pixels * stretch / camera_.scale;
      return spot;
    };
    const std::string start = "<text y='4' text-anchor='middle' ";
    std::vector<Stroke> marks;
    for (const Drawing::Tick& tick : axis.ticks) {
      marks.push_back({beside(tick.at, 0), beside(tick.at, 4)});
      WriteAt(beside(tick.at, index == 0 ? 16 : 22), "tick",
              start + "font-size='11' fill='#666'>" + tick.text + "</text>");
    }
    WriteStrokes(marks, "frame", "#888", 1);
    WriteAt(beside(0, index == 0 ? 38 : 52), "axis",
            start + "font-size='15' font-style='italic'>" + Escaped(axis.name) + "</text>");
  }

  void WriteContents() {
    const std::vector<Drawing::Component>& parts = drawing_.components;
    // A curve or two must be darker than a mesh to be seen as well.
    const auto opacity = [](const std::vector<Stroke>& strokes) {
      return strokes.size() <= 8 ? 0.8 : 0.3;
    };
    for (std::size_t i = 0; i < parts.size(); ++i) {
      WriteStrokes(parts[i].sketch, drawing_.is_filled ? "region" : "sketch", ColourOf(i), 0.8,
                   drawing_.is_filled ? 0.9 : opacity(parts[i].sketch));
    }
    WriteStrokes(drawing_.outlines, "sketch", "#444", 0.8,
                 drawing_.IsFlat() ? 0.7 : opacity(drawing_.outlines));
    for (std::size_t i = 0; i < parts.size(); ++i)
      WriteStrokes(parts[i].curves, "curve", ColourOf(i), 2);
    WriteStrokes(drawing_.path, "path", "black", 3);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      for (const Drawing::Dot& dot : parts[i].critical_points)
        WriteAt(dot.spot, "critical", CriticalMark(ColourOf(i)));
    }
    for (std::size_t i = 0; i < parts.size(); ++i) {
      for (const Drawing::Dot& dot : parts[i].named_points) {
        WriteAt(dot.spot, "named",
                NamedMark(ColourOf(i)) +
                    "<text x='9' y='-7' font-weight='bold' stroke='white' stroke-width='4' "
                    "paint-order='stroke'>" +
                    Escaped(dot.name) + "</text>");
      }
    }
  }

  void WriteLegend() {
    const std::size_t count = drawing_.components.size();
    int y = 50;
    const auto row = [&](const std::string& mark, const std::string& text) {
      out_ << "<g transform='translate(" << kLegendLeft << ',' << (y += 22) << ")'>" << mark
           << "<text x='20' y='4'>" << text << "</text></g>\n";
    };
    const auto dash = [](const std::string& colour) {
      return "<path d='M-10,0H10' stroke='" + colour + "' stroke-width='3'/>";
    };
    for (std::size_t i = 0; i < std::min(count, kMostLegendRows); ++i)
      row(dash(ColourOf(i)), "component " + std::to_string(i));
    if (count > kMostLegendRows)
      row("", "and " + std::to_string(count - kMostLegendRows) + " more");
    if (!drawing_.path.empty()) row(dash("black"), "path");
    if (count == 0) return;
    row(CriticalMark("#444"), drawing_.has_samples ? "sample" : "critical point");
    if (drawing_.is_filled) {
      return row("<path d='M-10,-6H10V6H-10Z' fill='#ccc' stroke='#666'/>",
                 drawing_.IsFlat() ? "the set" : "slices of the set");
    }
    row("<path d='M-10,-3H10M-10,3H10M-6,-7V7M0,-7V7M6,-7V7' stroke='#bbb'/>", "sketch of the set");
  }

  const Drawing& drawing_;
  bool is_movable_;
  Camera camera_;
  std::ostringstream out_;
};

}  // namespace

std::string SvgOf(const Drawing& drawing, const std::string& title) {
  return SvgWriter(drawing, false).Write(title);
}

std::string PageOf(const Drawing& drawing, const std::string& title) {
  constexpr std::string_view kPlace = "<!-- image -->";
  std::string page(kPageTemplate);
  return page.replace(page.find(kPlace), kPlace.size(), SvgWriter(drawing, true).Write(title));
}

}  // namespace roadmap::cli
