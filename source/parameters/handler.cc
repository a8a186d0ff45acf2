#define BOOST_BIND_GLOBAL_PLACEHOLDERS // or Boost 1.74's JSON parser prints a note about its own include

#include <imbibe/errors.h>
#include <imbibe/parameters/handler.h>
#include <imbibe/parameters/prm_reader.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <deal.II/base/parameter_handler.h>

#include <boost/algorithm/string/join.hpp>
#include <boost/property_tree/json_parser.hpp>
#include <boost/property_tree/xml_parser.hpp>

#include <set>

namespace imbibe
{
namespace
{
namespace trees = boost::property_tree;
using Tree = trees::ptree;

constexpr int deepest_nesting = 100;

/// A number may carry a unit, and a choice may be left empty, which no stock pattern takes. Settings checks
/// those.
std::unique_ptr<dealii::Patterns::PatternBase> stock_pattern(const Parameter &parameter)
{
  const Pattern &pattern = parameter.pattern;
  if (pattern.kind == Pattern::Kind::choice && !parameter.default_value.empty())
    return std::make_unique<dealii::Patterns::Selection>(boost::join(pattern.choices, "|"));
  if (pattern.kind == Pattern::Kind::path)
    return std::make_unique<dealii::Patterns::FileName>();
  return std::make_unique<dealii::Patterns::Anything>();
}

/// ParameterHandler writes a space in a name as _20, and people write it as _ or as it is.
std::string plain_name(std::string name)
{
  for (std::size_t at = 0; (at = name.find('_', at)) != std::string::npos;)
    name.replace(at, name.compare(at, 3, "_20") == 0 ? 3 : 1, " ");
  return name;
}

/// Our names hold only letters and spaces.
Tree::path_type handler_path(const std::string &path)
{
  return {"ParameterHandler/" + boost::join(split(path, " "), "_20") + "/value", '/'};
}

/// Boost's parsers recurse without a bound.
void check_nesting(const std::string &text, TreeFormat format, const std::string &name)
{
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const char next = text[i + 1];
    if (format == TreeFormat::json)
      depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
    else if (c == '<' || (c == '/' && next == '>'))
      depth += c == '/' || next == '/' ? -1 : next == '!' || next == '?' ? 0 : 1;
    if (depth > deepest_nesting)
      throw InputError(name + " is nested more than " + std::to_string(deepest_nesting) + " deep");
  }
}

Tree parse(const std::filesystem::path &path, TreeFormat format)
{
  const std::string name = in_quotes(path.string());
  std::istringstream text(boost::join(decode_lines(read_bytes(path, most_case_megabytes), name), "\n"));
  check_nesting(text.str(), format, name);
  Tree tree;
  try {
    if (format == TreeFormat::json)
      trees::read_json(text, tree);
    else
      trees::read_xml(text, tree, trees::xml_parser::no_comments | trees::xml_parser::trim_whitespace);
  } catch (const trees::file_parser_error &error) {
    throw InputError(path.string() + ":" + std::to_string(error.line()) + ": this is not valid " +
                     (format == TreeFormat::json ? "JSON: " : "XML: ") + error.message());
  }
  if (format == TreeFormat::json)
    return tree;
  if (tree.size() != 1 || tree.front().first != "ParameterHandler")
    throw InputError(name + " must have <ParameterHandler> as its one outer element");
  return tree.front().second;
}

/// Collects a user's entries under the names and in the form that ParameterHandler reads. That differs
/// between deal.II's versions for JSON, but not for XML.
class Entries
{
public:
  Entries(const Settings &settings, Origin origin) : settings_(settings), origin_(std::move(origin)) {}

  void add_all(const Tree &top)
  {
    for (const auto &[key, node] : top)
      if (!is_section(node))
        add(plain_name(key), node);
      else {
        const std::string section = settings_.find_section(plain_name(key), origin_);
        for (const auto &[name, entry] : node)
          add(section + "/" + plain_name(name), entry);
      }
  }

  Tree tree;
  std::set<std::string> given; ///< Less those that a printed template still has at their default.
  std::vector<std::string> warnings;

private:
  static bool is_section(const Tree &node)
  {
    return !node.empty() && node.count("value") == 0 && node.count("") == 0;
  }

  std::string value_of(const Tree &node, const std::string &path) const
  {
    if (node.empty())
      return node.data() == "null" ? "" : node.data();
    std::vector<std::string> items;
    for (const auto &[key, item] : node) {
      if (!key.empty() || !item.empty())
        throw InputError(origin_.place + ": " + path + " must hold a value or a list of values");
      items.push_back(item.data());
    }
    return boost::join(items, ", ");
  }

  void add(const std::string &typed, const Tree &node)
  {
    if (node.empty() && node.data().empty() && settings_.has_section(typed))
      return;
    const std::string path = settings_.find_path(typed, origin_);
    Settings trial = settings_;
    trial.set(path, value_of(node.get_child("value", node), path), origin_);
    if (settings_.pattern(path).kind == Pattern::Kind::choice && trial.is_set(path))
      trial.choice(path);
    const std::string &value = trial.value(path);
    if (tree.get_child_optional(handler_path(path)))
      warnings.push_back(origin_.place + ": " + path + " is set twice; the later value counts");
    tree.put(handler_path(path), value);
    if (node.count("default_value") == 0 || node.get<std::string>("default_value") != value)
      given.insert(path);
  }

  const Settings &settings_;
  Origin origin_;
};

std::string value_in(const dealii::ParameterHandler &handler, const Parameter &parameter)
{
  return parameter.section().empty() ? handler.get(parameter.name())
                                     : handler.get({parameter.section()}, parameter.name());
}
} // namespace

void declare_parameters(const Settings &settings, dealii::ParameterHandler &handler)
{
  for (const Settings::Entry &entry : settings.entries()) {
    const Parameter &parameter = entry.parameter;
    if (!parameter.section().empty())
      handler.enter_subsection(parameter.section());
    handler.declare_entry(parameter.name(), parameter.default_value, *stock_pattern(parameter),
                          parameter.documentation());
    if (!parameter.section().empty())
      handler.leave_subsection();
  }
}

std::string print_tree(const Settings &settings, TreeFormat format)
{
  using Handler = dealii::ParameterHandler;
  Handler handler;
  declare_parameters(settings, handler);
  std::ostringstream text;
  handler.print_parameters(text, (format == TreeFormat::json ? Handler::JSON : Handler::XML) |
                                     Handler::KeepDeclarationOrder);
  return text.str() + '\n';
}

std::vector<std::string> read_tree(const std::filesystem::path &path, TreeFormat format, Settings &settings)
{
  const Origin origin{path.string(), path.parent_path()};
  Entries entries(settings, origin);
  entries.add_all(parse(path, format));
  if (entries.tree.empty())
    throw empty_case(path);

  dealii::ParameterHandler handler;
  declare_parameters(settings, handler);
  std::stringstream xml;
  trees::write_xml(xml, entries.tree);
  try {
    handler.parse_input_from_xml(xml);
  } catch (const dealii::ExceptionBase &error) {
    std::ostringstream info;
    error.print_info(info);
    throw InputError(origin.place + ": " + squeezed(info.str()));
  }
  for (const Settings::Entry &entry : settings.entries())
    if (entries.given.count(entry.parameter.path) > 0)
      settings.set_listed(entry.parameter.path, value_in(handler, entry.parameter), origin);
  return entries.warnings;
}
} // namespace imbibe
