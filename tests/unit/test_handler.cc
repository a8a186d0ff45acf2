// A stock ParameterHandler and our own reader agree.
#include <imbibe/case/case.h>
#include <imbibe/fit/problem.h>
#include <imbibe/parameters/handler.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/text/text.h>

#include <deal.II/base/parameter_handler.h>

#include <gtest/gtest.h>

#include <unistd.h>

#include <fstream>

namespace imbibe
{
namespace
{
namespace fs = std::filesystem;

void expect_same_values(const fs::path &path)
{
  Settings ours = default_settings();
  dealii::ParameterHandler stock;
  declare_parameters(ours, stock);
  read_prm(path, ours);

  // It resolves an include against the working folder.
  const fs::path working = fs::current_path();
  fs::current_path(path.parent_path());
  stock.parse_input(path.string());
  fs::current_path(working);

  for (const Settings::Entry &entry : ours.entries()) {
    const Parameter &parameter = entry.parameter;
    const std::string value = parameter.section().empty()
                                  ? stock.get(parameter.name())
                                  : stock.get({parameter.section()}, parameter.name());
    EXPECT_EQ(squeezed(value), entry.value) << path << ": " << parameter.path;
  }
}
} // namespace

TEST(Handler, ReadsEveryExampleAndItsParametersFileAsWeDo)
{
  const fs::path written = testing::TempDir() + "parameters-" + std::to_string(getpid()) + ".prm";
  int count = 0;
  for (const fs::directory_entry &file : fs::recursive_directory_iterator(IMBIBE_EXAMPLES))
    if (file.path().extension() == ".prm") {
      expect_same_values(file.path());
      Settings settings = default_settings();
      read_prm(file.path(), settings);
      std::ofstream(written) << (settings.is_set("Fit/Data") ? FitPlan(settings).problem(0).guess
                                                             : read_case(settings))
                                    .parameter_file;
      expect_same_values(written);
      ++count;
    }
  fs::remove(written);
  EXPECT_GT(count, 20);
}
} // namespace imbibe
