"""Materials as laboratories describe them."""
import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, trapezoid
from scipy.special import erfc

from conftest import approx, table, until

LEVEL = {"Units": "SI", "Gravity": 0, "Sample/Shape": "cylinder", "Sample/Radius": "5 cm", "Sample/Height": "1 m"}
HEADS = np.geomspace(1e5, 1e-7, 20000)


def sorptivity(content, potential):
    """By Philip and Knight's iteration. Both rise from the initial state."""
    gain = content - content[0]
    flux = np.maximum(gain / gain[-1], 1e-12)
    for _ in range(200):
        result = np.sqrt(2 * trapezoid(gain / flux, potential))
        distance = -2 / result * cumulative_trapezoid(1 / flux[::-1], potential[::-1], initial=0)[::-1]
        distance[0] = distance[1]
        flux = (flux + np.maximum(cumulative_trapezoid(distance, gain, initial=0) / result, 1e-12)) / 2
    return result


def sorptivity_of(content, conductivity):
    return sorptivity(content, cumulative_trapezoid(conductivity, -HEADS, initial=0))


def write(imbibe, heading, *columns, name="material.csv"):
    np.savetxt(imbibe.folder / name, np.transpose(columns), delimiter=",", header=heading, comments="")
    return name


def found_sorptivity(imbibe, material, time=600):
    return imbibe({**LEVEL, **material, "Time/End time": time}).last["infiltration"] / np.sqrt(time)


def test_kosugi(imbibe):
    argument = np.log(HEADS / 0.8) / (np.sqrt(2) * 1.1)
    saturation = erfc(argument) / 2
    permeability = np.sqrt(saturation) * (erfc(argument + 1.1 / np.sqrt(2)) / 2)**2
    material = {"Retention/Type": "Kosugi", "Retention/Median head": 0.8, "Retention/Sigma": 1.1,
                "Medium/Porosity": 0.4, "Medium/Conductivity": 1e-6}
    assert found_sorptivity(imbibe, material) == approx(sorptivity_of(0.4 * saturation, 1e-6 * permeability), 5e-3)


def test_durner(imbibe):
    weights, alphas, ns = np.array([[0.7, 0.3], [1, 12], [1.8, 2.5]])[:, :, None]
    parts = (1 + (alphas * HEADS)**ns)**(1 / ns - 1)
    shares = 1 - (1 - parts**(ns / (ns - 1)))**(1 - 1 / ns)
    saturation = (weights * parts).sum(0)
    permeability = np.sqrt(saturation) * ((weights * alphas * shares).sum(0) / (weights * alphas).sum())**2
    material = {"Retention/Type": "Durner", "Retention/Alpha": 1, "Retention/N": 1.8, "Retention/Second alpha": 12,
                "Retention/Second N": 2.5, "Retention/Second weight": 0.3, "Medium/Porosity": 0.4,
                "Medium/Conductivity": 1e-5}
    assert found_sorptivity(imbibe, material) == approx(sorptivity_of(0.4 * saturation, 1e-5 * permeability), 5e-3)


@pytest.mark.parametrize("has_conductivities", [True, False])
def test_table_of_suctions(imbibe, has_conductivities):
    suctions, contents = np.array([0.01, 0.3, 1, 2, 10, 300]), np.array([0.35, 0.34, 0.25, 0.12, 0.06, 0.02])
    conductivities = np.array([2e-6, 1.5e-6, 2e-7, 4e-9, 1e-11, 1e-15])

    def between(values):
        return np.interp(np.log(HEADS), np.log(suctions), values)

    content = between(contents)
    if has_conductivities:
        material = {"Retention/File": write(imbibe, "suction (kPa),water content (%),conductivity (m/s)",
                                            suctions * 9.81 * 0.9982, 100 * contents, conductivities)}
        conductivity = np.exp(between(np.log(conductivities))) * (HEADS <= 300)
    else:
        material = {"Retention/File": write(imbibe, "head (cm),theta", -100 * suctions[::-1], contents[::-1]),
                    "Medium/Conductivity": 2e-6}
        mualem = cumulative_trapezoid(1 / HEADS, content, initial=0)
        conductivity = 2e-6 * np.sqrt((content - 0.02) / 0.33) * (mualem / mualem[-1])**2
    assert found_sorptivity(imbibe, material) == approx(sorptivity_of(content, conductivity), 5e-3)


def test_diffusivity_with_a_linear_profile(imbibe):
    """With D = (S - S^2 / 2) / 2 the saturation is 1 - x / sqrt(t)."""
    saturation = np.linspace(0, 1, 101)
    name = write(imbibe, "water_content,diffusivity (mm^2/s)", 0.3 * saturation, (saturation - saturation**2 / 2) / 2)
    result = imbibe({**LEVEL, "Gravity": 9.81, "Retention/File": name, **until(400)})
    assert result.last["infiltration"] == approx(0.3 * 0.5e-3 * 20, 5e-3)
    rows = table(result.directory / "profiles.csv")
    assert rows["water_content"] == approx(0.3 * np.maximum(0, 1 - rows["depth"] / 0.02), abs=0.005)
    assert np.isnan(rows["head"]).all()


def test_kuenzel(imbibe):
    share = np.linspace(0, 1, 11)
    name = write(imbibe, "water_content,diffusivity (m^2/s)", 0.2 * share, 3.8 * (1e-4 / 0.2)**2 * 1000**(share - 1))
    assert found_sorptivity(imbibe, {"Retention/File": name}) == approx(1.0085e-4, 5e-3)


def slab_share(time):
    """What a slab with a constant diffusivity has taken in, at a time in units of thickness^2 / D."""
    odd = np.pi * np.arange(1, 400, 2) / 2
    return 1 - (2 / odd**2 * np.exp(-odd**2 * time)).sum()


def test_slab_takes_in_and_dries(imbibe):
    slab = {**LEVEL, "Sample/Height": "1 cm", **until(10, 300, 1500),
            "Retention/File": write(imbibe, "water_content,diffusivity (m^2/s)", [0, 0.3], [1e-7, 1e-7])}
    wetting = imbibe(slab)
    drying = imbibe({**slab, "Reservoir/Type": "none", "Retention/Initial content": 0.3, "Medium/Evaporation": 1e-2})
    for time in (10, 300, 1500):
        volume = 0.3 * np.pi * 0.05**2 * 0.01 * slab_share(time / 1000)
        assert wetting.at(time)["absorbed_volume"] == approx(volume, 5e-3)
        assert drying.at(time)["evaporated_volume"] == approx(volume, 5e-3)


@pytest.mark.long
def test_cylinder_dries_through_all_its_faces(imbibe):
    from scipy.special import jn_zeros
    result = imbibe({**LEVEL, "Sample/Radius": "1 cm", "Sample/Height": "3 cm", "Sample/Sides": "open",
                     "Sample/Bottom": "open", "Reservoir/Type": "none", "Retention/Initial content": 0.3,
                     "Medium/Evaporation": 1e-2, **until(100),
                     "Retention/File": write(imbibe, "water_content,diffusivity (m^2/s)", [0, 0.3], [1e-7, 1e-7])})
    roots = jn_zeros(0, 100)
    left = (4 / roots**2 * np.exp(-0.1 * roots**2)).sum() * (1 - slab_share(0.1 / 1.5**2))
    assert result.last["evaporated_volume"] == approx(0.3 * np.pi * 3e-6 * (1 - left), 5e-3)


def test_initial_profile_spreads(imbibe):
    result = imbibe({**LEVEL, "Reservoir/Type": "none", **until(1000), "Probes/Depths": "0.39, 0.405",
                     "Retention/File": write(imbibe, "water_content,diffusivity (m^2/s)", [0, 0.3], [1e-7, 1e-7]),
                     "Retention/Initial profile": write(imbibe, "depth (cm),water_content", [0, 40, 40],
                                                        [0.25, 0.25, 0.05], name="start.csv")})
    for number, depth in enumerate((0.39, 0.405), 1):
        assert result.statistics[0][f"water_content_{number}"] == approx(0.25 if depth < 0.4 else 0.05, 1e-5)
        assert result.last[f"water_content_{number}"] == approx(0.05 + 0.1 * erfc((depth - 0.4) / 0.02), abs=0.005)


def test_layers_in_a_table_and_the_run_repeats_without_it(imbibe):
    """Gardner's conductivity is all but linear in the logarithms, at so many rows."""
    heads = np.geomspace(1e-4, 4, 200)
    rows = [(heads, porosity * np.exp(-alpha * heads), conductivity * np.exp(-alpha * heads), 0 * heads + layer)
            for layer, (porosity, alpha, conductivity) in enumerate([(0.4, 4, 1e-5), (0.3, 6, 3e-6)], 1)]
    case = {**LEVEL, "Gravity": 9.81, "Medium/Type": "layered", "Layers/Depths": 0.05, "Time/End time": 3000,
            "Retention/Initial suction head": 1}
    name = write(imbibe, "suction (m),water_content,conductivity (m/s),layer", *np.hstack(rows))
    tabulated = imbibe({**case, "Retention/File": name})
    exact = imbibe({**case, "Retention/Type": "Gardner", "Retention/Alpha": 4, "Layers/Alphas": 6,
                    "Medium/Porosity": 0.4, "Layers/Porosities": 0.3, "Medium/Conductivity": 1e-5,
                    "Layers/Conductivities": 3e-6})
    assert tabulated.last["absorbed_volume"] == approx(exact.last["absorbed_volume"], 2e-3)
    (imbibe.folder / name).unlink()
    repeated = imbibe(case=tabulated.directory / "parameters.prm")
    assert repeated.last["absorbed_volume"] == tabulated.last["absorbed_volume"]


@pytest.mark.parametrize("text, words", [
    ("suction (m),water_content\n1,0.2\n2,0.3\n", "rises with the suction"),
    ("suction (m),water_content\n1,0.3\n1,0.2\n", "repeats a suction"),
    ("suction (m),water_content\n-1,0.3\n1,0.2\n", "both signs"),
    ("water_content,conductivity (m/s)\n0.3,1e-6\n0.2,1e-7\n", "must have suction"),
    ("suction (m),water_content\n1,30\n2,20\n", "the number must be"),
    ("suction (m),water_content,layer\n1,0.3,1\n2,0.2,1\n3,0.1,2\n", "has rows for layer 2")])
def test_faulty_tables(imbibe, text, words):
    (imbibe.folder / "material.csv").write_text(text)
    assert words in imbibe.refuses({**LEVEL, "Retention/File": "material.csv", "Medium/Conductivity": 1e-6})
