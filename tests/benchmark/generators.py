"""The generators of random cases, by name."""
from combinations import combined_case
from histories import history_case
from laboratory import laboratory_case
from ordinary import ordinary_case
from samples import sample_case
from solutes import solute_case

GENERATORS = {"ordinary": ordinary_case, "laboratory": laboratory_case, "combinations": combined_case,
              "samples": sample_case, "histories": history_case, "solutes": solute_case}


def with_table_in(folder, case):
    """A pattern's columns become a file."""
    columns = case.get("Drawing area/File")
    if not isinstance(columns, dict):
        return case
    path = folder / f"pattern{len(list(folder.glob('pattern*')))}.csv"
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [columns, *zip(*columns.values())]))
    return {**case, "Drawing area/File": path}
