"""pandas and DuckDB read every table as it is, and find the same."""

import json
from pathlib import Path

import duckdb
import pandas as pd
import pytest

SCHEMAS = Path(__file__).resolve().parents[3] / "data-schemas"
TABLES = {file.name: json.loads(file.read_text()) for file in SCHEMAS.glob("*.table.json")}
DTYPES = {"int": "int32", "long": "int64", "double": "float64", "string": "str"}


@pytest.fixture(scope="module")
def folders(airflow, whole_run):
    """The DAG's run, a sweep and a calibration, which have tables of their own."""
    sweep = airflow.home / "sweep"
    airflow.kinetic(
        "sweep", "--vary=seed=1,2", "--set=simulation.controllers=[exact]", "--out", sweep
    )
    return [whole_run[1], sweep, SCHEMAS.parent / "jobs/src/test/resources/format-3/school"]


@pytest.mark.parametrize("schema", sorted(TABLES))
def test_both_read_the_documented_columns(folders, schema):
    tables = [table for folder in folders for table in folder.glob(TABLES[schema]["path"])]
    assert tables
    for table in tables:
        frame = pd.read_parquet(table)
        with duckdb.connect() as database:
            query = "select * from read_parquet(?, hive_partitioning = false)"
            other = database.execute(query, [f"{table}/*.parquet"]).df()
        assert len(frame) > 0
        pd.testing.assert_frame_equal(frame, other, check_exact=True)
        for column in TABLES[schema]["columns"]:
            if "when" not in column:
                types = column["type"] if isinstance(column["type"], list) else [column["type"]]
                found = frame[column["name"].replace("{i}", "1")].dtype
                assert str(found) in [DTYPES[name] for name in types]
