"""The generators of random cases, by name."""
from combinations import combined_case
from histories import history_case
from laboratory import laboratory_case
from ordinary import ordinary_case
from samples import sample_case
from sheets import sheet_case
from solutes import solute_case

GENERATORS = {"ordinary": ordinary_case, "laboratory": laboratory_case, "combinations": combined_case,
              "samples": sample_case, "histories": history_case, "solutes": solute_case, "sheets": sheet_case}


def with_table_in(folder, case):
    """The columns of a pattern or an outline become a file."""
    def written(columns):
        path = folder / f"table{len(list(folder.glob('table*')))}.csv"
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in [columns, *zip(*columns.values())]))
        return path
    return {name: written(value) if isinstance(value, dict) else value for name, value in case.items()}
