#pragma once

#include <imbibe/collective.h>

#include <algorithm>

namespace imbibe
{
/// Takes each of a rank's items to the ranks that need it. They arrive in the order of their senders. Every
/// call is collective.
class Delivery
{
public:
  /// `ranks_of(i)` lists distinct ranks. It is not called if there is but one.
  template <typename RanksOf>
  Delivery(std::size_t n_items, const RanksOf &ranks_of, MPI_Comm communicator) : communicator_(communicator)
  {
    const int n_ranks = count_of_ranks(communicator);
    if (n_ranks == 1)
      return;
    parcels_.resize(n_ranks);
    for (std::size_t i = 0; i < n_items; ++i)
      for (const int rank : ranks_of(i))
        parcels_[rank].push_back(static_cast<int>(i));
    for (const std::vector<int> &parcel : parcels_)
      sent_.push_back(static_cast<int>(parcel.size()));
    received_.resize(n_ranks);
    MPI_Alltoall(sent_.data(), 1, MPI_INT, received_.data(), 1, MPI_INT, communicator);
  }

  /// So many plain values of each item stand together.
  template <typename Value>
  std::vector<Value> operator()(const std::vector<Value> &own, std::size_t per_item = 1) const
  {
    if (parcels_.empty())
      return own;
    std::vector<Value> out;
    for (const std::vector<int> &parcel : parcels_)
      for (const std::size_t item : parcel)
        out.insert(out.end(), own.begin() + per_item * item, own.begin() + per_item * (item + 1));
    const std::vector<int> starts = starts_of(received_);
    std::vector<Value> in(per_item * starts.back());
    const PlainType type(per_item * sizeof(Value));
    MPI_Alltoallv(out.data(), sent_.data(), starts_of(sent_).data(), type.handle, in.data(), received_.data(),
                  starts.data(), type.handle, communicator_);
    return in;
  }

private:
  MPI_Comm communicator_;
  std::vector<std::vector<int>> parcels_; ///< The items for each rank.
  std::vector<int> sent_;
  std::vector<int> received_;
};
} // namespace imbibe
