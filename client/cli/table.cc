#include "client/cli/table.h"

#include <string>
#include <vector>

namespace roadmap::cli {
namespace {

using Row = std::vector<std::string>;

Row RowOf(const google::protobuf::RepeatedPtrField<std::string>& cells) {
  return {cells.begin(), cells.end()};
}

/// A joint's name may be any text.
std::string CsvCell(const std::string& text) {
  if (text.find_first_of(",\"\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

/// The first is the header.
std::vector<Row> RowsOf(const v1::Answer& answer) {
  std::vector<Row> rows;
  const auto take = [&](const auto& result, const auto& points) {
    rows.push_back(RowOf(result.variables()));
    for (const v1::Point& point : points) rows.push_back(RowOf(point.coordinates()));
  };
  if (answer.has_path()) take(answer.path(), answer.path().path());
  if (answer.has_plan()) take(answer.plan(), answer.plan().path());
  if (answer.has_components()) take(answer.components(), answer.components().samples());
  if (answer.has_sample()) take(answer.sample(), answer.sample().samples());
  if (answer.has_solve()) take(answer.solve(), answer.solve().real());
  if (answer.has_picture()) take(answer.picture(), answer.picture().path());
  const auto take_labelled = [&](const auto& result, const auto& items) {
    rows.emplace_back(RowOf(result.variables())).emplace_back("component");
    for (const auto& item : items) {
      rows.emplace_back(RowOf(item.point().coordinates()))
          .push_back(std::to_string(item.component()));
    }
  };
  if (answer.has_labels()) take_labelled(answer.labels(), answer.labels().points());
  if (answer.has_curves()) take_labelled(answer.curves(), answer.curves().graph().vertices());
  return rows;
}

}  // namespace

void PrintTable(const v1::Answer& answer, bool as_csv, std::ostream& out) {
  const std::vector<Row> rows = RowsOf(answer);
  for (std::size_t i = as_csv ? 0 : 1; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows[i].size(); ++j) {
      out << (as_csv && j > 0 ? "," : "") << (answer.has_plan() ? CsvCell(rows[i][j]) : rows[i][j])
          << (as_csv ? "" : " ");
    }
    out << '\n';
  }
  if (!as_csv) out << '\n';
}

}  // namespace roadmap::cli
