"""Prints the units of EPSG's reference systems: epsg.py PROJ.DB >src/FastOracle.Formats/Georeferencing/epsg.txt

PROJ.DB is the database of a release of PROJ. The result is kept in the repository, so no build runs this.
"""
import sqlite3
import sys
import textwrap
from collections import defaultdict
from itertools import groupby

# The units of each system's first axis, in metres or radians. A sexagesimal spelling of degrees has no factor.
UNITS = """
    select crs.code, unit.type, unit.conv_factor from {} crs
    join axis on coordinate_system_order = 1
        and (axis.coordinate_system_auth_name, axis.coordinate_system_code)
            = (crs.coordinate_system_auth_name, crs.coordinate_system_code)
    join unit_of_measure unit on (unit.auth_name, unit.code) = (uom_auth_name, uom_code)
    where crs.auth_name = 'EPSG'"""
COMPOUNDS = "select code, horiz_crs_code, vertical_crs_code from compound_crs where auth_name = 'EPSG'"
DEGREE = 0.017453292519943295


def ranges(codes: list[int]) -> str:
    runs = ([code for _, code in run] for _, run in groupby(enumerate(sorted(codes)), lambda at: at[1] - at[0]))
    return " ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def main(path: str) -> None:
    database = sqlite3.connect(path)

    def units(table: str, axes: str) -> dict[int, str]:
        return {int(code): f"{axes if kind == 'length' else 'angle'} {size or DEGREE:.12g}"
                for code, kind, size in database.execute(UNITS.format(table))}

    horizontal = units("geodetic_crs", "length") | units("projected_crs", "length")
    vertical = units("vertical_crs", "height")
    for code, across, up in database.execute(COMPOUNDS):
        if int(across) in horizontal and int(up) in vertical:
            horizontal[int(code)], vertical[int(code)] = horizontal[int(across)], vertical[int(up)]
    codes = defaultdict(list)
    for code, unit in [*horizontal.items(), *vertical.items()]:
        codes[unit].append(code)
    version = database.execute("select value from metadata where key = 'EPSG.VERSION'").fetchone()[0]
    print(f"# Written by build/epsg.py from the EPSG Dataset {version}, which is owned by IOGP.")
    print("# Each line has a kind of axis, its unit in radians or metres, and the codes of the systems that use it.")
    for unit in sorted(codes):
        print(textwrap.fill(ranges(codes[unit]), 120, initial_indent=f"{unit} ", subsequent_indent=f"{unit} ",
                            break_on_hyphens=False))


if __name__ == "__main__":
    main(sys.argv[1])
