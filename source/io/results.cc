#include <imbibe/io/results.h>
#include <imbibe/io/vtu.h>

namespace imbibe
{
namespace
{
void append(OutputFile &file, const std::vector<Row> &rows)
{
  std::string text = file.size() == 0 ? csv_header(rows.front()) : "";
  for (const Row &row : rows)
    text += csv_line(row);
  file.write(text);
}
} // namespace

Results::Results(const OutputDirectory &directory)
    : path_(directory.path()), statistics_(path_ / "statistics.csv"), front_(path_ / "front.csv")
{
  std::filesystem::create_directories(path_ / "solution");
}

void Results::add_statistics(const Row &row)
{
  append(statistics_, {row});
}

void Results::add_front(const std::vector<Row> &rows)
{
  append(front_, rows);
}

std::string Results::next_frame_name() const
{
  const std::string number = std::to_string(frames_.size());
  return "solution/solution-" + std::string(5 - std::min<std::size_t>(5, number.size()), '0') + number;
}

void Results::add_frame(double time, const std::string &extension)
{
  frames_.emplace_back(time, next_frame_name() + extension);
  replace_file(path_ / "solution.pvd", pvd_text(frames_));
}

void Results::sync()
{
  statistics_.sync();
  front_.sync();
}
} // namespace imbibe
