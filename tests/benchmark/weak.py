"""Richards's equation on a plain axisymmetric grid, by backward Euler: the baseline for unsaturated flow.

Usage: weak.py CELLS_PER_RADIUS T1,T2,... [name=value]...
Prints the time, the liquid held, the last influx, and the liquid's extent along the surface and the axis.
The names are those of DEFAULTS; dryness is alpha times the initial suction head.
"""
import sys
from types import SimpleNamespace
import numpy as np
import scipy.sparse as sparse
from scipy.integrate import cumulative_trapezoid
from scipy.sparse.linalg import spsolve

DEFAULTS = dict(gravity=0, width=3, depth=3, evaporation=0, interface=np.inf, permeability=1, porosity=1, suction=1,
                gardner=0, n=0, dryness=1e3)


def van_genuchten(n, dryness):
    """S, w and kappa from the initial state to saturation; and alpha times the capillary length."""
    head, m = np.geomspace(dryness, 1e-5, 1500), 1 - 1 / n
    wetness = (1 + head**n)**-m
    kappa = np.sqrt(wetness) * (1 - (1 - wetness**(1 / m))**m)**2
    potential = cumulative_trapezoid(kappa, -head, initial=0)
    return [(x - x[0]) / (x[-1] - x[0]) for x in (wetness, potential, kappa)], potential[-1]


def retention(c):
    """The three curves and their slopes as functions of saturation + potential, in which none is vertical."""
    if c.n:
        curves = van_genuchten(c.n, c.dryness)[0]
    else:
        curves = [[0, 1], [0, c.gardner], [0, 1]]
    curves = np.c_[curves, [1, 1e3, 1]]
    state = curves[0] + curves[1]
    slopes = np.diff(curves) / np.diff(state)

    def at(x):
        i = np.clip(np.searchsorted(state, x) - 1, 0, len(state) - 2)
        return curves[:, i] + slopes[:, i] * (x - state[i]), slopes[:, i]

    return at


def faces(start, end, size):
    """The first cells are finer, for the singularity at the disc's edge; far ones are coarser."""
    x, step = [0], size / 32
    while x[-1] < abs(end - start):
        x.append(x[-1] + step)
        step = min(size * max(1, x[-1]), 1.25 * step)
    return start + (end - start) * np.array(x) / x[-1]


def solve(cells, times, **given):
    c = SimpleNamespace(**DEFAULTS | given)
    curves = retention(c)
    r = np.r_[faces(1, 0, 1 / cells)[:0:-1], faces(1, c.width, 1 / cells)]
    z = faces(0, min(c.interface, c.depth), 1 / cells)  # downwards
    if c.interface < c.depth:
        z = np.r_[z, faces(c.interface, c.depth, 1 / cells)[1:]]
    mid_r, mid_z, ring, dz = (r[1:] + r[:-1]) / 2, (z[1:] + z[:-1]) / 2, np.pi * np.diff(r**2), np.diff(z)
    k, porosity, suction = (np.where(mid_z > c.interface, v, 1.) for v in (c.permeability, c.porosity, c.suction))
    index = np.arange(len(dz) * len(ring)).reshape(len(dz), -1)
    size, pores, suction = index.size, np.outer(porosity * dz, ring).ravel(), np.repeat(suction, len(ring))
    half = np.outer(2 * k / dz, ring).ravel()  # from a cell's centre to its top or bottom
    across = np.outer(k * dz, 2 * np.pi * r[1:-1] / np.diff(mid_r))
    down = np.outer(2 / (dz[:-1] / k[:-1] + dz[1:] / k[1:]), ring)
    a, b = np.r_[index[:, :-1].ravel(), index[:-1].ravel()], np.r_[index[:, 1:].ravel(), index[1:].ravel()]
    link, jump = np.r_[across.ravel(), down.ravel()], suction[b] - suction[a]
    fed, bare = index[0, mid_r < 1], index[0, mid_r > 1]

    def matrix(values, rows, columns):
        return sparse.csc_matrix((values, (rows, columns)), (size, size))

    fall = c.gravity * np.r_[0 * across.ravel(), (down * np.diff(mid_z)[:, None]).ravel()]
    drain = matrix(np.r_[fall, -fall, c.evaporation * ring[mid_r > 1]], np.r_[a, b, bare], np.r_[a, a, bare])
    supply = np.bincount(fed, half[fed] + c.gravity * ring[mid_r < 1], size)

    def parted_links(x):
        """The pressure is continuous across the interface, unless that would overdraw its coarser side."""
        u = curves(x)[0][1]
        joined = link * (u[a] - u[b] + jump)
        return ((jump > 0) & (joined > half[a] * u[a])) | ((jump < 0) & (joined < -half[b] * u[b]))

    def step(x, dt):
        """Backward Euler, by Newton's method; the links are parted or joined only once it has converged."""
        old, parted = curves(x)[0][0], parted_links(x)
        for _ in range(500):
            (saturation, u, kappa), slopes = curves(x)
            from_a = np.where(parted, half[a] * (jump > 0), link)
            from_b = np.where(parted, half[b] * (jump < 0), link)
            pull = np.where(parted, 0, link * jump)
            flow = matrix(np.r_[from_a, -from_a, from_b, -from_b, half[fed]],
                          np.r_[a, b, b, a, fed], np.r_[a, a, b, b, fed])
            residual = (pores / dt * (saturation - old) + flow @ u + drain @ kappa - supply
                        + np.bincount(a, pull, size) - np.bincount(b, pull, size))
            if np.abs(residual).sum() < 1e-7:
                if (parted == parted_links(x)).all():
                    return x, (supply[fed] - half[fed] * u[fed]).sum()
                parted = parted_links(x)
                continue
            jacobian = (sparse.diags(pores / dt * slopes[0]) + flow @ sparse.diags(slopes[1])
                        + drain @ sparse.diags(slopes[2]))
            x = np.maximum(x - spsolve(jacobian.tocsc(), residual, permc_spec='MMD_AT_PLUS_A'),
                           -np.inf if jump.any() else 0)
        raise RuntimeError("Newton's method does not converge")

    x, time = np.zeros(size), 0
    for until in times:
        while time < until * (1 - 1e-12):
            dt = min(max(time, 1e-4) * 2 / cells, 0.5 / (cells * abs(c.gravity) + 1e-30), until - time)
            x, influx = step(x, dt)
            time += dt
        saturation = curves(x)[0][0]
        field = saturation.reshape(index.shape)
        yield time, pores @ saturation, influx, np.sqrt(field[0] @ ring / np.pi), field[:, 0] @ dz


if __name__ == '__main__':
    options = {name: float(value) for name, value in (word.split('=') for word in sys.argv[3:])}
    for row in solve(int(sys.argv[1]), [float(t) for t in sys.argv[2].split(',')], **options):
        print(' '.join(f'{value:.6f}' for value in row), flush=True)
