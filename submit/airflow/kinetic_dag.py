"""Runs a Kinetic scenario from Airflow 3.0 or later, with one spark-submit for each stage.

The DAG ``kinetic`` takes its settings from the environment. For several scenarios, call
``kinetic_dag`` once for each. docs/cluster.md describes both.
"""

import hashlib
import inspect
import json
import os
import re
import shlex
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from airflow.providers.apache.spark.hooks.spark_submit import SparkSubmitHook
from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.sdk import DAG, Context, Param, get_current_context, task

try:
    from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException
except ImportError:  # Before Airflow 3.2
    from airflow.exceptions import AirflowFailException, AirflowSkipException  # type: ignore

BAD_INPUT = 2

# How the provider reports that exit code. On YARN in cluster mode spark-submit exits with 1 for
# every failure, and the driver's code is the last line of its message.
BAD_INPUT_IN_ERROR = re.compile(rf"(Error|exit) code is: {BAD_INPUT}\b")
BAD_INPUT_IN_LOG = f"exit code {BAD_INPUT}"

# The launcher gives this setting to a driver that a standalone master is to start.
STANDALONE_DRIVER = "spark.standalone.submit.waitAppCompletion"


def run_folder(root: str, run_id: str) -> str:
    """A folder for one run and all its retries. HDFS allows no colon, which run ids have."""
    readable = re.sub(r"[^A-Za-z0-9_-]", "-", run_id)[:100]
    return f"{root.rstrip('/')}/{readable}_{hashlib.sha256(run_id.encode()).hexdigest()[:8]}"


@dataclass(frozen=True)
class Launcher:
    """Asks Kinetic's launcher about the current run. It is never started through a shell."""

    home: str
    connection: str
    options: Sequence[str]

    def ask(self, context: Context, command: str, *options: str, fitted: str = "") -> str:
        """A fitted scenario takes the place of the run's own, and holds its overrides already."""
        params = context["params"]
        overrides = [] if fitted else params["overrides"] or []
        # The operator by itself would take a missing connection for YARN. This raises.
        connection = SparkSubmitHook.get_connection(self.connection)
        master = str(connection.host)
        if connection.port:
            master = f"{master if '://' in master else f'spark://{master}'}:{connection.port}"
        mode = connection.extra_dejson.get("deploy-mode")
        line = [
            str(Path(self.home, "submit", "kinetic")),
            command,
            f"--master={master}",
            f"--out={run_folder(params['out_root'], context['run_id'])}",
            *self.options,
            *(f"--set={assignment}" for assignment in overrides),
            *([f"--deploy-mode={mode}"] if mode and "--dry-run" in options else []),
            *options,
            "--",
            fitted or params["scenario"],
        ]
        done = subprocess.run(line, capture_output=True, encoding="utf-8", check=False)
        if done.returncode == BAD_INPUT:
            raise AirflowFailException(done.stderr)  # No retry would help.
        if done.returncode != 0:
            raise RuntimeError(done.stderr)
        print(done.stderr, end="")
        return done.stdout


def fitted_scenario(context: Context) -> str:
    """Where `calibrate` writes the scenario with its estimates, or "" if there is no recording."""
    return str(context["ti"].xcom_pull(task_ids="check", map_indexes=-1)["fitted"])


class KineticOperator(SparkSubmitOperator):
    """Submits one command, with the jar, files and settings that ``--dry-run`` names.

    The line is made on the worker that submits it, since it names an archive on that worker's disk.
    """

    def __init__(
        self, *, launcher: Launcher, command: str, option: str = "", subject: str = "", **rest: Any
    ) -> None:
        # Finished stages and checkpoints are in the run folder, so a retry just submits again.
        if "durable" in inspect.signature(SparkSubmitOperator.__init__).parameters:
            rest["durable"] = False
        super().__init__(conn_id=launcher.connection, **rest)
        self.launcher = launcher
        self.command = command
        self.option = option
        self.subject = subject
        self._blames_input = False

    def execute(self, context: Context) -> None:
        choice = [f"{self.option}={self.subject}"] if self.option else []
        fitted = "" if self.command == "calibrate" else fitted_scenario(context)
        line = self.launcher.ask(context, self.command, "--dry-run", *choice, fitted=fitted)
        _, *words = shlex.split(line)
        options = {}
        self.conf = {}
        while words[0].startswith("--"):
            option, value, *words = words
            if option == "--conf":
                key, _, setting = value.partition("=")
                self.conf[key] = setting
            else:
                options[option] = value
        if STANDALONE_DRIVER in self.conf:
            raise AirflowFailException(
                "spark-submit does not tell how a driver on a standalone master ended."
                " Give the connection the deploy mode client."
            )
        self.application, *self.application_args = words
        self.name = f"{options['--name']} {self.subject}".strip()
        self.jars = options.get("--jars")
        self._archives = options.get("--archives")
        self._java_class = options["--class"]
        try:
            super().execute(context)
        except Exception as failure:
            if self._blames_input or BAD_INPUT_IN_ERROR.search(str(failure)):
                raise AirflowFailException("The input is at fault. See the log.") from failure
            raise

    def _get_hook(self) -> SparkSubmitHook:
        hook = super()._get_hook()
        read_log = hook._process_spark_submit_log
        hook._process_spark_submit_log = lambda itr: read_log(self._watch(itr))  # type: ignore
        return hook

    def _watch(self, lines: Iterator[str]) -> Iterator[str]:
        for line in lines:
            self._blames_input |= line.strip() == BAD_INPUT_IN_LOG
            yield line


def skip_unless_planned(output: str) -> Callable[[Context], None]:
    def check(context: Context) -> None:
        if output not in context["ti"].xcom_pull(task_ids="plan"):
            raise AirflowSkipException(f"the scenario does not ask for {output}")

    return check


def skip_unless_recorded(context: Context) -> None:
    if not fitted_scenario(context):
        raise AirflowSkipException("the scenario has no recording to fit")


def kinetic_dag(
    dag_id: str,
    *,
    home: str,
    scenario: str,
    out_root: str,
    connection: str = "spark_default",
    schedule: str | None = None,
    options: Sequence[str] = (),
) -> DAG:
    """The DAG of one scenario. ``options`` go to every command, such as --conf and --jars."""
    launcher = Launcher(home, connection, options)

    @task(multiple_outputs=False)
    def check() -> dict[str, Any]:
        """Refuses a bad scenario before anything is submitted."""
        checked = json.loads(launcher.ask(get_current_context(), "check", "--json"))
        return {"outputs": checked["outputs"], "fitted": checked.get("fitted_scenario", "")}

    @task
    def plan(checked: dict[str, Any]) -> list[str]:
        """Lists the outputs that `kinetic run` would make, after any fit."""
        if fitted := checked["fitted"]:
            context = get_current_context()
            checked = json.loads(launcher.ask(context, "check", "--json", fitted=fitted))
        return list(checked["outputs"])

    @task
    def names(outputs: list[str], group: str) -> list[str]:
        return [name.split("/")[1] for name in outputs if name.startswith(f"{group}/")]

    def stage(command: str, output: str) -> KineticOperator:
        return KineticOperator(
            task_id=command,
            launcher=launcher,
            command=command,
            pre_execute=skip_unless_planned(output),
        )

    def stages(command: str, option: str, subjects: Any) -> Any:
        return KineticOperator.partial(
            task_id=command,
            launcher=launcher,
            command=command,
            option=option,
            map_index_template="{{ task.subject }}",
        ).expand(subject=subjects)

    with DAG(
        dag_id,
        description="The stages and the report of one Kinetic scenario",
        schedule=schedule,
        start_date=datetime(2025, 1, 1, tzinfo=UTC),
        catchup=False,
        default_args={"retries": 2, "trigger_rule": "none_failed"},
        params={
            "scenario": Param(scenario, type="string", description="The scenario file"),
            "out_root": Param(out_root, type="string", description="Each run gets a folder here"),
            "overrides": Param(
                [],
                type=["array", "null"],
                items={"type": "string"},
                description="key=value, as for --set",
            ),
        },
        tags=["kinetic"],
    ) as dag:
        checked: Any = check()
        calibrate = KineticOperator(
            task_id="calibrate",
            launcher=launcher,
            command="calibrate",
            pre_execute=skip_unless_recorded,
        )
        planned: Any = plan(checked)
        networks = names.override(task_id="networks")(planned, "networks")
        controllers = names.override(task_id="controllers")(planned, "simulations")
        generate = stage("generate", "samples")
        train = stages("train", "--network", networks)
        evaluate = stage("evaluate", "fit")
        simulate = stages("simulate", "--controller", controllers)
        mean_field = stage("mean-field", "mean-field")
        optimum = stage("optimum", "optimum")
        robustness = stage("robustness", "robustness")
        report = KineticOperator(task_id="report", launcher=launcher, command="report")
        trials = [evaluate, simulate, mean_field, optimum, robustness]
        checked >> calibrate >> planned >> generate >> train >> trials >> report
    return dag


def dag_from_environment() -> DAG:
    home = os.environ.get("KINETIC_HOME") or str(Path(__file__).resolve().parents[2])
    return kinetic_dag(
        "kinetic",
        home=home,
        scenario=os.environ.get("KINETIC_SCENARIO", f"{home}/conf/quickstart.conf"),
        out_root=os.environ.get("KINETIC_OUT_ROOT", "runs"),
        connection=os.environ.get("KINETIC_CONNECTION", "spark_default"),
        schedule=os.environ.get("KINETIC_SCHEDULE") or None,
        options=shlex.split(os.environ.get("KINETIC_OPTIONS", "")),
    )


dag = dag_from_environment()
