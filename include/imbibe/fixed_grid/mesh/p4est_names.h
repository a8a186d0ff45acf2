#pragma once

#include <imbibe/fixed_grid/mesh/leaf.h>

#include <p4est_bits.h>
#include <p4est_communication.h>
#include <p4est_extended.h>
#include <p8est_bits.h>
#include <p8est_communication.h>
#include <p8est_extended.h>

#include <memory>

// p4est has one C interface for quadtrees and one for octrees. Here they get the same names.
namespace imbibe
{
template <auto destroy>
struct Destroyer
{
  template <typename Object>
  void operator()(Object *object) const
  {
    destroy(object);
  }
};

template <typename Object, auto destroy>
using Owned = std::unique_ptr<Object, Destroyer<destroy>>;

template <typename Element>
Element &element(sc_array_t &array, std::size_t index)
{
  return *static_cast<Element *>(sc_array_index(&array, index));
}

template <int dim>
struct P4estNames;

template <>
struct P4estNames<2>
{
  using Roots = p4est_connectivity_t;
  using Forest = p4est_t;
  using Root = p4est_tree_t;
  using Quadrant = p4est_quadrant_t;
  using Ghosts = p4est_ghost_t;
  using FaceInfo = p4est_iter_face_info_t;
  using Side = p4est_iter_face_side_t;

  static constexpr auto by_faces = P4EST_CONNECT_FACE;
  static constexpr auto by_corners = P4EST_CONNECT_FULL;

  static constexpr auto new_forest = p4est_new_ext;
  static constexpr auto new_ghosts = p4est_ghost_new;
  static constexpr auto destroy_roots = p4est_connectivity_destroy;
  static constexpr auto destroy_forest = p4est_destroy;
  static constexpr auto destroy_ghosts = p4est_ghost_destroy;
  static constexpr auto refine = p4est_refine;
  static constexpr auto coarsen = p4est_coarsen;
  static constexpr auto balance = p4est_balance;
  static constexpr auto partition = p4est_partition;
  static constexpr auto transfer = p4est_transfer_fixed;
  static constexpr auto children = p4est_quadrant_childrenv;
  static constexpr auto last_descendant = p4est_quadrant_last_descendant;
  static constexpr auto owner = p4est_comm_find_owner;
  static constexpr int finest_level = P4EST_QMAXLEVEL;

  static Roots *new_layer_of_roots(std::array<int, 2> counts)
  {
    return p4est_connectivity_new_brick(counts[0], 1, 0, 0);
  }

  static Place corner_in_root(const Quadrant &quadrant)
  {
    constexpr double unit = 1. / P4EST_ROOT_LEN;
    return {unit * quadrant.x, 0, unit * quadrant.y};
  }

  static void visit_faces(Forest *forest, Ghosts *ghosts, void *data, p4est_iter_face_t visit)
  {
    p4est_iterate(forest, ghosts, data, nullptr, visit, nullptr);
  }
};

template <>
struct P4estNames<3>
{
  using Roots = p8est_connectivity_t;
  using Forest = p8est_t;
  using Root = p8est_tree_t;
  using Quadrant = p8est_quadrant_t;
  using Ghosts = p8est_ghost_t;
  using FaceInfo = p8est_iter_face_info_t;
  using Side = p8est_iter_face_side_t;

  static constexpr auto by_faces = P8EST_CONNECT_FACE;
  static constexpr auto by_corners = P8EST_CONNECT_FULL;

  static constexpr auto new_forest = p8est_new_ext;
  static constexpr auto new_ghosts = p8est_ghost_new;
  static constexpr auto destroy_roots = p8est_connectivity_destroy;
  static constexpr auto destroy_forest = p8est_destroy;
  static constexpr auto destroy_ghosts = p8est_ghost_destroy;
  static constexpr auto refine = p8est_refine;
  static constexpr auto coarsen = p8est_coarsen;
  static constexpr auto balance = p8est_balance;
  static constexpr auto partition = p8est_partition;
  static constexpr auto transfer = p8est_transfer_fixed;
  static constexpr auto children = p8est_quadrant_childrenv;
  static constexpr auto last_descendant = p8est_quadrant_last_descendant;
  static constexpr auto owner = p8est_comm_find_owner;
  static constexpr int finest_level = P8EST_QMAXLEVEL;

  static Roots *new_layer_of_roots(std::array<int, 2> counts)
  {
    return p8est_connectivity_new_brick(counts[0], counts[1], 1, 0, 0, 0);
  }

  static Place corner_in_root(const Quadrant &quadrant)
  {
    constexpr double unit = 1. / P8EST_ROOT_LEN;
    return {unit * quadrant.x, unit * quadrant.y, unit * quadrant.z};
  }

  static void visit_faces(Forest *forest, Ghosts *ghosts, void *data, p8est_iter_face_t visit)
  {
    p8est_iterate(forest, ghosts, data, nullptr, visit, nullptr, nullptr);
  }
};
} // namespace imbibe
