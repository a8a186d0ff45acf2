#include "support.h"

#include <imbibe/tracking/stage.h>

#include <numeric>

namespace imbibe
{
namespace
{
struct SnapshotErrors
{
  double influx;
  double speed;
};

/// Behind a spheroid confocal with the drawing area, the pressure is -atan(xi) / atan(depth).
SnapshotErrors spheroid_errors(double depth, double refinement)
{
  const Numerics numerics = refined(Numerics(), refinement);
  const double radius = std::hypot(1, depth);
  PhaseTimes times;
  FlowSolver solver(MPI_COMM_WORLD);
  const Stage stage = solve_stage(with_markers_for(ellipse_front(radius, depth, pi / 2), 1, numerics.mesh),
                                  {}, plain_model(0), numerics, solver, times);
  SnapshotErrors errors{std::abs(stage.flow.influx * std::atan(depth) / (2 * pi) - 1), 0};
  for (const double s : stage.mesh.front_sites) {
    const double exact =
        1 / (std::atan(depth) * radius * std::hypot(depth, stage.front.position(s).z / depth));
    errors.speed = std::max(errors.speed, std::abs(stage.normal_speed(s) / exact - 1));
  }
  return errors;
}
} // namespace

TEST(Flow, SpheroidsAreAccurateAtTheDefaultMeshAndConverge)
{
  for (const double depth : {0.05, 0.3, 1., 4., 30.}) {
    SCOPED_TRACE(depth);
    const SnapshotErrors coarse = spheroid_errors(depth, 0);
    const SnapshotErrors fine = spheroid_errors(depth, 2);
    EXPECT_LT(coarse.influx, 1e-3);
    EXPECT_LT(coarse.speed, 1e-2);
    EXPECT_LT(fine.influx, coarse.influx / 9);
    EXPECT_LT(fine.speed, coarse.speed / 9);
  }
}

TEST(Flow, CubicPressureConvergesAtThirdOrder)
{
  const HarmonicPolynomial cubic{{10, -1, 1, -1}};
  const auto error_and_size = [&](double refinement) {
    const Mesh mesh = mesh_behind(ellipse_front(2, 2, pi / 2), refined(MeshControls(), refinement));
    return std::pair(errors_against(cubic, 0, mesh, solve(mesh, with_boundary_values_of(cubic, {}))).pressure,
                     std::exp2(-refinement));
  };
  const auto [coarse_error, coarse_size] = error_and_size(0);
  const auto [fine_error, fine_size] = error_and_size(2);
  EXPECT_GT(std::log(coarse_error / fine_error) / std::log(coarse_size / fine_size), 2.7);
}

TEST(Flow, WhatEntersLeavesThroughTheFront)
{
  FlowProblem problem;
  problem.gravity = 0.4;
  const Flow flow = solve(mesh_behind(ellipse_front(1.5, 2, 144 * degree)), problem);
  EXPECT_NEAR(2 * pi * std::accumulate(flow.front_outflow.begin(), flow.front_outflow.end(), 0.), flow.influx,
              1e-7);
}

TEST(Flow, IterationsDoNotGrowWithTheMesh)
{
  const auto iterations = [](double refinement) {
    return solve(mesh_behind(ellipse_front(1.5, 2, pi / 2), refined(MeshControls(), refinement)), {})
        .iterations;
  };
  EXPECT_LE(iterations(1.4), iterations(0) + 1);   // factorised
  EXPECT_LE(iterations(3.8), iterations(2.3) + 3); // multigrid
}
} // namespace imbibe
