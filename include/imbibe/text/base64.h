#pragma once

#include <deal.II/base/utilities.h>

#include <cstring>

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
  const std::vector<unsigned char> bytes = dealii::Utilities::decode_base64(text);
  std::vector<Value> values(bytes.size() / sizeof(Value));
  std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
  return values;
}
} // namespace imbibe
