#pragma once

#include <imbibe/model/option.h>

namespace imbibe
{
/// How each layer holds and conducts the liquid under a suction head. Heads are in metres, or in a
/// dimensionless run in any one unit.
class RetentionLaw
{
public:
  virtual ~RetentionLaw() = default;

  /// From 0 at the residual content to 1 at saturation.
  virtual double saturation(std::size_t layer, double head) const = 0;
  virtual double permeability(std::size_t layer, double head) const = 0;

  /// Up to this head the pores are full.
  virtual double entry_head(std::size_t /*layer*/) const { return 0; }

  /// About where they empty.
  virtual double typical_head(std::size_t layer) const = 0;

  /// The saturated one in m/s, if the law has its own.
  virtual std::optional<double> conductivity(std::size_t /*layer*/) const { return std::nullopt; }

  /// If not, its heads are made up, and so large that no other counts.
  virtual bool has_suction() const { return true; }
};

Parameters retention_law_parameters();

/// Nothing for a sharp front.
std::shared_ptr<const RetentionLaw> read_retention_law(Settings &settings, const Scales &scales);

/// A value for each layer: the top one's, and then those in a list, which may be left empty for the same
/// again.
std::vector<double> read_by_layer(Settings &settings, double top, const std::string &list_path,
                                  const std::string &top_section = "Retention");

/// The description of such a list.
std::string by_layer(const std::string &top_path);

/// Van Genuchten's saturation, and the share of Mualem's integral that its full pores have.
double van_genuchten_saturation(double scaled_head, double n);
double van_genuchten_share(double scaled_head, double n);

std::vector<double> read_connectivities(Settings &settings, const std::string &by_default);
[[noreturn]] void reject_connectivity(const Settings &settings, std::size_t layer, double least);

/// Of a parameter that is a head or its inverse, and so 1 unless given in a dimensionless run.
std::vector<double> read_heads(Settings &settings, const Scales &scales, const std::string &path,
                               const std::string &list_path);
/// With the top one.
std::size_t count_layers(Settings &settings);
} // namespace imbibe
