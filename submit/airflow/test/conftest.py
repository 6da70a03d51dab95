"""A real Airflow with its own database, and a stock spark-submit in local mode."""

import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent

# Stands first on the PATH. The job for `generate` finishes, and its first attempt fails afterwards,
# as when a worker is lost. A job for the controller `none` fails as a driver on YARN does.
FAILS_ONCE = """#!/bin/sh
"$SPARK_HOME/bin/spark-submit" "$@" || {
  code=$?
  case "$*" in *"--controller none"*) echo "exit code $code"; exit 1 ;; *) exit $code ;; esac
}
case " $* " in *" generate "*) if mkdir "$AIRFLOW_HOME/failed once"; then exit 1; fi ;; esac
"""


@dataclass
class Run:
    state: str
    tasks: dict
    attempts: dict
    log: str


class Airflow:
    def __init__(self, home):
        self.home = home
        self.out_root = home / "my runs; $(touch by-a-shell)"
        submit = home / "bin" / "spark-submit"
        submit.parent.mkdir()
        submit.write_text(FAILS_ONCE)
        submit.chmod(0o755)
        connection = {"conn_type": "spark", "host": "local[2]"}
        self.environment = os.environ | {
            "PATH": f"{submit.parent}{os.pathsep}{os.environ['PATH']}",
            "SPARK_LOCAL_IP": "127.0.0.1",
            "SPARK_SUBMIT_OPTS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "AIRFLOW_HOME": str(home),
            "AIRFLOW__CORE__DAGS_FOLDER": str(home / "dags"),
            "AIRFLOW__CORE__LOAD_EXAMPLES": "False",
            "AIRFLOW__CORE__DEFAULT_TASK_RETRY_DELAY": "0",
            "AIRFLOW_CONN_OUR_SPARK": json.dumps(connection),
            "KINETIC_CONNECTION": "our_spark",
            "KINETIC_SCENARIO": str(HERE / "small.conf"),
            "KINETIC_OUT_ROOT": str(self.out_root),
            "KINETIC_SCHEDULE": "0 3 * * *",
        }
        (home / "dags").mkdir()
        (home / "dags" / "kinetic_dag.py").symlink_to(HERE.parent / "kinetic_dag.py")
        migrated = self.command("db", "migrate")
        assert migrated.returncode == 0, migrated.stdout
        if version("apache-airflow").startswith("3.0."):
            self.command("dags", "reserialize")  # Its `dags test` knows only stored DAGs.

    def command(self, *arguments):
        return subprocess.run(
            [sys.executable, "-m", "airflow", *arguments],
            env=self.environment,
            cwd=self.home,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=1200,
            check=False,
        )

    def kinetic(self, command, *options):
        launcher = HERE.parents[1] / "kinetic"
        subprocess.run([launcher, command, HERE / "small.conf", *options], check=True)

    def query(self, sql, *values):
        with closing(sqlite3.connect(self.home / "airflow.db")) as database:
            return database.execute(sql, values).fetchall()

    def run(self, day, **params):
        """Runs the DAG to its end, and reads what happened from Airflow's database."""
        log = self.command("dags", "test", "kinetic", day, "--conf", json.dumps(params)).stdout
        print(log)
        [(run_id, state)] = self.query(
            "select run_id, state from dag_run where logical_date like ?", f"{day}%"
        )
        rows = self.query(
            "select task_id || coalesce(' ' || rendered_map_index, ''), state, try_number"
            " from task_instance where run_id = ?",
            run_id,
        )
        return Run(state, {row[0]: row[1] for row in rows}, {row[0]: row[2] for row in rows}, log)

    def folders(self):
        return set(self.out_root.iterdir()) if self.out_root.exists() else set()


@pytest.fixture(scope="session")
def airflow(tmp_path_factory):
    return Airflow(tmp_path_factory.mktemp("airflow"))


@pytest.fixture(scope="session")
def whole_run(airflow):
    """One successful run, and its folder."""
    before = airflow.folders()
    run = airflow.run(
        "2025-03-01", overrides=["samples={count=400} # {{ 1 / 0 }} `touch by-a-shell`"]
    )
    assert run.state == "success", run.tasks
    [folder] = airflow.folders() - before
    return run, folder
