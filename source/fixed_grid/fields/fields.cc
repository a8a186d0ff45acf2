#include <imbibe/fixed_grid/fields/fields.h>

#include <numeric>

namespace imbibe
{
namespace
{
using Kind = FieldRule::Kind;

double height_of(const Leaf &leaf)
{
  return leaf.corner[2] + leaf.size / 2;
}

/// Per height on the lattice, in each own cell: the lesser of those on its two sides, and never so steep as
/// to change a part's sign. A value may jump at an interface, so none is taken across one.
std::vector<double> vertical_slopes(const std::vector<double> &own, const Cells &cells)
{
  const std::vector<double> values = cells.with_ghosts(own);
  const std::vector<double> &interfaces = cells.domain.interfaces;
  const auto layer = [&](int i) {
    return std::lower_bound(interfaces.begin(), interfaces.end(), -cells.held[i].centre[2]);
  };
  std::vector<double> least(values.size(), Range::unbounded);
  std::vector<double> most(values.size(), -Range::unbounded);
  for (const Link &link : cells.links)
    if (link.axis == 2 && layer(link.from) == layer(link.to)) {
      const double slope = (values[link.to] - values[link.from]) /
                           (height_of(cells.leaves[link.to]) - height_of(cells.leaves[link.from]));
      for (const int i : {link.from, link.to}) {
        least[i] = std::min(least[i], slope);
        most[i] = std::max(most[i], slope);
      }
    }
  std::vector<double> slopes(own.size());
  for (std::size_t i = 0; i < own.size(); ++i)
    if (const double steepest = 2 * std::abs(own[i]) / cells.leaves[i].size; least[i] <= most[i])
      slopes[i] = std::clamp(std::clamp(0., least[i], most[i]), -steepest, steepest);
  return slopes;
}

double joined(Kind kind, const double *values, const GridCell *parts, int count)
{
  if (kind == Kind::amount)
    return std::accumulate(values, values + count, 0.);
  if (kind == Kind::largest)
    return *std::max_element(values, values + count);
  double sum = 0;
  double volume = std::numeric_limits<double>::min();
  for (int i = 0; i < count; ++i) {
    sum += values[i] * parts[i].volume;
    volume += parts[i].volume;
  }
  return sum / volume;
}

/// The parts' values lie so far apart, and so do those of the carrier, if there is one.
void share_out(const FieldRule &rule, double amount, const std::vector<GridCell> &parts, double *values,
               const double *carrier, std::size_t stride)
{
  double room = 0;
  for (std::size_t i = 0; i < parts.size(); ++i)
    room += values[i * stride] = rule.room && parts[i].volume > 0
                                     ? rule.room(parts[i], carrier == nullptr ? amount : carrier[i * stride])
                                     : parts[i].volume;
  for (std::size_t i = 0; i < parts.size() && room > 0; ++i)
    values[i * stride] *= amount / room;
}
} // namespace

Fields::Fields(Rules rules, std::size_t n_cells)
    : values(rules.size(), std::vector<double>(n_cells)), rules_(std::make_shared<Rules>(std::move(rules)))
{}

bool Fields::has(const std::string &name) const
{
  return std::any_of(rules().begin(), rules().end(),
                     [&](const FieldRule &rule) { return rule.name == name; });
}

std::size_t Fields::number_of(const std::string &name) const
{
  for (std::size_t field = 0; field < values.size(); ++field)
    if (rules()[field].name == name)
      return field;
  throw std::out_of_range("there is no field " + name);
}

std::vector<double> Fields::carried_to(const std::vector<Leaf> &leaves, const Cells &cells) const
{
  const std::size_t count = values.size();
  const int family = 1 << cells.domain.dimensions();
  std::vector<std::vector<double>> slopes(count);
  for (std::size_t field = 0; field < count; ++field)
    if (rules()[field].kind == Kind::sloped)
      slopes[field] = vertical_slopes(values[field], cells);

  std::vector<double> carried(count * leaves.size());
  std::vector<GridCell> parts;
  for (std::size_t old = 0, first = 0; first < leaves.size();) {
    const Leaf &before = cells.leaves[old];
    const bool is_joined = leaves[first].size > before.size;
    std::size_t end = first + 1;
    while (!is_joined && end < leaves.size() && overlap(leaves[end], before))
      ++end;
    parts.clear();
    for (std::size_t field = 0; field < count; ++field) {
      const FieldRule &rule = rules()[field];
      const double value = values[field][old];
      double *const next = &carried[count * first + field];
      if (is_joined)
        *next = joined(rule.kind, &values[field][old], &cells.held[old], family);
      else if (rule.kind == Kind::amount && end > first + 1 && value != 0) {
        while (first + parts.size() < end)
          parts.push_back(cells.window->cell_of(leaves[first + parts.size()], cells.domain));
        share_out(rule, value, parts, next,
                  rule.carrier.empty() ? nullptr : &carried[count * first + number_of(rule.carrier)], count);
      } else
        for (std::size_t i = first; i < end; ++i)
          next[count * (i - first)] =
              value +
              (slopes[field].empty() ? 0 : slopes[field][old] * (height_of(leaves[i]) - height_of(before)));
    }
    old += is_joined ? family : 1;
    first = end;
  }
  return carried;
}

void Fields::assign(const std::vector<double> &by_leaf)
{
  for (std::size_t field = 0; field < values.size(); ++field) {
    values[field].resize(by_leaf.size() / values.size());
    for (std::size_t i = 0; i < values[field].size(); ++i)
      values[field][i] = by_leaf[i * values.size() + field];
  }
}

Blocks::Block &Blocks::add(const Cells &cells, const Fields &fields, int cell)
{
  for (std::size_t field = 0; field < fields.values.size(); ++field)
    values.push_back(fields.values[field][cell] /
                     (fields.rules()[field].kind == Kind::amount ? cells.held[cell].volume : 1));
  return places.emplace_back(Block{cells.held[cell].box(), cells.leaves[cell].size});
}
} // namespace imbibe
