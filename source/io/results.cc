#include <imbibe/errors.h>
#include <imbibe/io/results.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
namespace fs = std::filesystem;

constexpr std::array<const char *, 2> tables_by_frame{"front.csv", "profiles.csv"};

std::uint64_t kept_bytes(const std::optional<Record> &mark, const std::string &name)
{
  return mark && mark->has(name + " bytes") ? static_cast<std::uint64_t>(mark->number(name + " bytes")) : 0;
}

/// The last one listed is that of all later frames too.
std::vector<std::string> frame_extensions(const Record &mark)
{
  std::vector<std::string> extensions = split(mark.get_text("frame extension"), " ");
  extensions.resize(mark.numbers("frame times").size(), std::string(extensions.back()));
  return extensions;
}

void remove_frames_from(const fs::path &directory, std::size_t first)
{
  const std::string prefix = "solution-";
  std::vector<fs::path> stale;
  for (const fs::directory_entry &file : fs::directory_iterator(directory / "solution")) {
    const std::string name = file.path().filename().string();
    if (name.rfind(prefix, 0) == 0 && std::strtoull(name.c_str() + prefix.size(), nullptr, 10) >= first)
      stale.push_back(file.path());
  }
  for (const fs::path &path : stale)
    fs::remove(path);
}
} // namespace

std::string frame_name(std::size_t index)
{
  const std::string number = std::to_string(index);
  return "solution/solution-" + std::string(5 - std::min<std::size_t>(5, number.size()), '0') + number;
}

Results::Results(fs::path directory, const std::optional<Record> &mark)
    : directory_(std::move(directory)),
      statistics_(directory_ / "statistics.csv", kept_bytes(mark, "statistics.csv"))
{
  fs::create_directories(directory_ / "solution");
  if (!mark)
    return;
  for (const char *name : tables_by_frame)
    if (fs::exists(directory_ / name))
      by_frame_.try_emplace(name, directory_ / name, kept_bytes(mark, name));
  frame_times_ = mark->numbers("frame times");
  extensions_ = frame_extensions(*mark);
  write_pvd();
  remove_frames_from(directory_, frame_times_.size());
}

void Results::check_complete(const fs::path &directory, const Record &mark)
{
  const auto require = [&](const std::string &name, std::uint64_t bytes) {
    if (bytes > 0 && (!fs::exists(directory / name) || fs::file_size(directory / name) < bytes))
      throw InputError("cannot resume: " + in_quotes((directory / name).string()) +
                       " is missing, or shorter than it was at the checkpoint");
  };
  for (const char *name : {"statistics.csv", tables_by_frame[0], tables_by_frame[1]})
    require(name, kept_bytes(mark, name));
  const std::vector<std::string> extensions = frame_extensions(mark);
  for (std::size_t i = 0; i < extensions.size(); ++i)
    require(frame_name(i) + extensions[i], extensions[i] == no_fields ? 0 : 1);
}

void Results::add_statistics(const Row &row)
{
  statistics_.write(csv_table({row}, statistics_.size() == 0));
}

void Results::add_rows(const std::string &name, const std::vector<Row> &rows)
{
  if (rows.empty())
    return;
  OutputFile &file = by_frame_.try_emplace(name, directory_ / name).first->second;
  file.write(csv_table(rows, file.size() == 0));
}

void Results::add_frame(double time, const std::string &extension)
{
  frame_times_.push_back(time);
  extensions_.push_back(extension);
  write_pvd();
}

void Results::write_pvd() const
{
  if (!extensions_.empty() && extensions_.front() == no_fields)
    return;
  std::string text = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
  for (std::size_t i = 0; i < frame_times_.size(); ++i)
    text += "<DataSet timestep=\"" + to_text(frame_times_[i], result_digits) + R"(" part="0" file=")" +
            frame_name(i) + extensions_[i] + "\"/>\n";
  replace_file(directory_ / "solution.pvd", text + "</Collection>\n</VTKFile>\n");
}

Record Results::mark()
{
  statistics_.sync();
  for (auto &[name, file] : by_frame_)
    file.sync();
  sync_folder(directory_ / "solution");

  Record mark;
  mark.set("statistics.csv bytes", static_cast<double>(statistics_.size()));
  for (const auto &[name, file] : by_frame_)
    mark.set(name + " bytes", static_cast<double>(file.size()));
  mark.set("frame times", frame_times_);
  mark.set_text("frame extension", boost::join(extensions_, " "));
  return mark;
}
} // namespace imbibe
