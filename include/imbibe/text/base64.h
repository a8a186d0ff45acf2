#pragma once

#include <imbibe/text/record.h>

#include <deal.II/base/utilities.h>

namespace imbibe
{
/// The bytes of plain values.
template <typename Value>
std::string to_base64(const std::vector<Value> &values)
{
  const auto *bytes = reinterpret_cast<const unsigned char *>(values.data());
  return dealii::Utilities::encode_base64(std::vector(bytes, bytes + values.size() * sizeof(Value)));
}

template <typename Value>
std::vector<Value> from_base64(const std::string &text)
{
  return values_in<Value>(dealii::Utilities::decode_base64(text));
}
} // namespace imbibe
