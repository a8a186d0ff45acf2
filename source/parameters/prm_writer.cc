#include <imbibe/parameters/prm_writer.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <algorithm>
#include <regex>

namespace imbibe
{
namespace
{
using Entry = Settings::Entry;

/// The top level first, then the sections as declared. format_section(name, body) frames the entries.
template <typename FormatEntry, typename FormatSection>
std::string by_section(const Settings &settings, const FormatEntry &format_entry,
                       const FormatSection &format_section)
{
  std::vector<std::string> sections{""};
  for (const Entry &entry : settings.entries())
    if (std::find(sections.begin(), sections.end(), entry.parameter.section()) == sections.end())
      sections.push_back(entry.parameter.section());

  std::string text;
  for (const std::string &section : sections) {
    std::string body;
    for (const Entry &entry : settings.entries())
      if (entry.parameter.section() == section)
        body += format_entry(entry);
    if (!body.empty())
      text += format_section(section, body);
  }
  return text;
}

std::string subsection(const std::string &name, const std::string &body)
{
  return name.empty() ? body : "\nsubsection " + name + "\n" + body + "end\n";
}

std::string indentation(const Entry &entry)
{
  return entry.parameter.section().empty() ? "" : "  ";
}

std::string assignment(const Entry &entry)
{
  std::string value = boost::replace_all_copy(entry.value, "#", "\\#");
  if (!value.empty() && (value != boost::trim_copy(value) || value.back() == '\\' || value.back() == '"'))
    value = '"' + value + '"';
  return "set " + entry.parameter.name() + " =" + (value.empty() ? "" : " ") + value + "\n";
}
} // namespace

std::string settings_in_force(const Settings &settings)
{
  const auto line = [](const Entry &entry) {
    return entry.was_read ? indentation(entry) + assignment(entry) : "";
  };
  return by_section(settings, line, subsection);
}

std::string settings_as_set(const Settings &settings)
{
  const auto line = [](const Entry &entry) {
    return entry.was_read && (entry.is_set || entry.is_listed) ? indentation(entry) + assignment(entry) : "";
  };
  return by_section(settings, line, subsection);
}

std::string documented_settings(const Settings &settings)
{
  const auto paragraph = [](const Entry &entry) {
    const std::string indent = indentation(entry);
    return "\n" + wrapped(entry.parameter.documentation(), indent + "# ") + indent +
           (entry.was_read ? "" : "# ") + assignment(entry);
  };
  return "# Every parameter of imbibe with its default. Those that the defaults do not use are comments.\n" +
         by_section(settings, paragraph, subsection);
}

std::string parameter_reference(const Settings &settings)
{
  const auto row = [](const Entry &entry) {
    const Parameter &parameter = entry.parameter;
    return "| `" + parameter.name() + "` | " +
           (parameter.default_value.empty() ? "" : "`" + parameter.default_value + "`") + " | " +
           std::regex_replace(parameter.pattern.describe(), std::regex("^a number (?=[<>(])|^one of: "), "") +
           " | " + boost::replace_all_copy(parameter.description, "|", "\\|") + " | " + parameter.condition +
           " |\n";
  };
  const auto table = [](const std::string &name, const std::string &body) {
    return "\n## " + (name.empty() ? "Top level" : name) +
           "\n\n| Name | Default | Takes | Meaning | Applies when |\n|---|---|---|---|---|\n" + body;
  };
  return "# Parameters\n\nWritten by `imbibe --print-parameters=markdown`. [Case files](cases.md) gives the "
         "syntax and the units, and [Terms](terms.md) explains the words.\n" +
         by_section(settings, row, table);
}
} // namespace imbibe
