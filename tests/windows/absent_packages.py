"""A pytest plugin. It leaves out the test files and the documented programs that import what this Python lacks."""
import re

ABSENT = re.compile(r"^(import|from) (scipy|sklearn|pandas|geopandas|shapely|distributed)\b", re.M)


def pytest_ignore_collect(collection_path):
    return (collection_path.suffix == ".py" and bool(ABSENT.search(collection_path.read_text()))) or None


def pytest_collection_modifyitems(items):
    def program_of(item):
        return item.callspec.params.get("program", "") if hasattr(item, "callspec") else ""

    items[:] = [item for item in items if not ABSENT.search(program_of(item))]
