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

/// The same with gzip, for many values that are much alike.
template <typename Value>
std::string to_packed_base64(const std::vector<Value> &values)
{
  const std::string packed = dealii::Utilities::compress(
      {reinterpret_cast<const char *>(values.data()), values.size() * sizeof(Value)});
  return to_base64(std::vector(packed.begin(), packed.end()));
}

template <typename Value>
std::vector<Value> from_packed_base64(const std::string &text)
{
  const std::vector<char> packed = from_base64<char>(text);
  const std::string bytes = dealii::Utilities::decompress({packed.begin(), packed.end()});
  std::vector<Value> values(bytes.size() / sizeof(Value));
  std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
  return values;
}
} // namespace imbibe
