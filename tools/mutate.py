"""Break the figures, studies, demand and cache keys in small ways, and count what tests notice.

Cosmic Ray's operators make the mutants, and a few more below. Its own runner starts Python anew
for each, which takes seconds here. This one loads the tests once, forks for each mutant, swaps the
code in memory, and runs the quickest tests that reach the statement. It needs Linux.
"""

import argparse
import ast
import copy
import gc
import importlib
import json
import math
import os
import re
import resource
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from types import FrameType, FunctionType
from typing import Any, NamedTuple

import pytest
from _pytest.runner import runtestprotocol

PACKAGE = Path(__file__).resolve().parents[1] / "drt_core"
# Files, each with the only functions to mutate after a colon.
GROUPS = {
    "figures": "figures/plan_figures figures/result",
    "days": "studies/days/sizing studies/days/questions studies/days/walking_gains "
    "studies/days/day_plans studies/days/day_planner studies/days/day_tables",
    "keys": "routing/problem:key model/scenario:digest,standing_cost studies/days/day_cache "
    "studies/release storage/memory",
    "demand": "demand/seeded_days demand/trips demand/sample demand/homes "
    "demand/day_counts demand/new_riders demand/other_trains",
    "fleets": "editing/version_2_vans editing/shift_fitting editing/fleet_sizes",
    "studies": "studies/sweep studies/sweep_values studies/frontier studies/reliability "
    "studies/door_to_door studies/calibration studies/trials",
}
TESTS = [f"tests/{name}" for name in ("figures", "studies", "demand", "editing", "storage")]
ON_THE_SHIPPED_MAP = {"demo", "service"}  # fixtures that are too slow
# Cosmic Ray tries every operator in place of every other. These are the likely slips.
OPERATORS = re.compile(
    r"ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|FloorDiv_Div|Mod_Mul|Pow_Mul"
    r"|BitAnd_BitOr)|ReplaceComparisonOperator_(Eq_NotEq|NotEq_Eq|Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt"
    r"|Lt_GtE|LtE_Gt|Gt_LtE|GtE_Lt|Is_IsNot|IsNot_Is)|ReplaceUnaryOperator_Delete_(USub|Not)"
    r"|AddNot|Replace(True|False|And|Or|Break|Continue)With\w+|NumberReplacer"
)
CALLS = {"min": "max", "max": "min", "any": "all", "all": "any", "floor": "ceil", "ceil": "floor"}
CALLS |= {"abs": "", "sorted": "list", "median": "mean", "minimum": "maximum", "maximum": "minimum"}
SIGNS = {"+=": "-=", "-=": "+=", "*=": "/=", "|=": "="}
KEYS = {"key", "digest", "question_of", "_digest_of", "_plan", "_day", "_key", "following"}


class Mutant(NamedTuple):
    file: str
    line: int
    start: int  # in the file's text
    end: int
    new: str


def mutants_of(file: str, only: list[str]) -> Iterator[Mutant]:
    trees = importlib.import_module("cosmic_ray.ast")
    provider = importlib.import_module("cosmic_ray.operators.provider").OperatorProvider()
    operators = [provider[name]() for name in provider if OPERATORS.fullmatch(name)]
    text = Path(file).read_text("utf-8")
    starts = [0, 0, *(found.end() for found in re.finditer("\n", text))]
    for node in trees.ast_nodes(trees.get_ast(text)):
        above = list(ancestors(node))
        names = {each.name.value for each in above if each.type == "funcdef"}
        if only and not names & set(only):
            continue
        if any(each.type in ("decorator", "import_from", "raise_stmt") for each in above):
            continue
        changed = [
            operator.mutate(copy.deepcopy(node, {id(node.parent): node.parent}), index).get_code()
            for operator in operators
            for index, _ in enumerate(operator.mutation_positions(node))
            if node.type != "number" or index == 0 or node.value == "1"  # one more; 1 also less
        ]
        (row, column), (last_row, last_column) = node.get_start_pos_of_prefix(), node.end_pos
        start, end = starts[row] + column, starts[last_row] + last_column
        for new in dict.fromkeys([*changed, *further_changes(node, bool(names & KEYS))]):
            try:
                ast.parse(text[:start] + new + text[end:])
            except SyntaxError:
                continue
            yield Mutant(file, node.start_pos[0], start, end, new)


def ancestors(node: Any) -> Iterator[Any]:
    while node := node.parent:
        yield node


def further_changes(node: Any, is_in_a_key: bool) -> Iterator[str]:
    """Yield the node with a call swapped, or, where a cache's key is made, with a part left out."""
    if node.type == "name" and node.value in CALLS and node.get_next_leaf() == "(":
        yield node.prefix + CALLS[node.value]
    elif node.type == "operator" and node.value in SIGNS:
        yield node.prefix + SIGNS[node.value]
    elif is_in_a_key and node.type == "fstring_expr":
        yield ""
    elif is_in_a_key and node.type in ("testlist_comp", "testlist_star_expr", "arglist"):
        parts = [child.get_code() for child in node.children[::2]]
        if node.children[1] == ",":
            yield from (",".join(parts[:n] + parts[n + 1 :]) + "," for n in range(len(parts)))


def module_of(file: str) -> Any:
    return importlib.import_module(
        ".".join(Path(file).relative_to(PACKAGE.parent).with_suffix("").parts)
    )


def install(mutant: Mutant) -> None:
    """Give the loaded module the mutant's constants and code."""
    module, text = module_of(mutant.file), Path(mutant.file).read_text("utf-8")
    tree = ast.parse(text[: mutant.start] + mutant.new + text[mutant.end :])
    old, new = dict(vars(module)), {"__name__": module.__name__, "__file__": mutant.file}
    exec(compile(tree, mutant.file, "exec"), new)
    for each in tree.body:
        if isinstance(each, ast.FunctionDef | ast.ClassDef):
            transplant(old[each.name], new[each.name])
        elif isinstance(each, ast.Assign | ast.AnnAssign):
            exec(compile(ast.Module([each], []), mutant.file, "exec"), vars(module))
    for name in [name for name in old if old[name] is not vars(module)[name]]:
        for other in [
            m for key, m in sys.modules.items() if key.startswith(("drt_core.", "tests."))
        ]:
            if name[0] != "_" and vars(other).get(name) is old[name]:
                setattr(other, name, getattr(module, name))


def transplant(old: Any, new: Any) -> None:
    if isinstance(old, FunctionType):
        old.__code__, old.__defaults__ = new.__code__, new.__defaults__
    elif isinstance(old, type):
        for name in vars(old).keys() & vars(new).keys():
            if not isinstance(vars(old)[name], type):
                transplant(vars(old)[name], vars(new)[name])
    elif callable(old) or hasattr(type(old), "__get__"):
        for inner in ("fget", "func", "__wrapped__"):
            if hasattr(old, inner):
                transplant(getattr(old, inner), getattr(new, inner))


class Runner:
    """A pytest plugin that takes over the run."""

    def __init__(self, mutants: list[Mutant], record: Path, folder: Path, budget_s: float) -> None:
        self.mutants, self.record, self.folder, self.budget_s = mutants, record, folder, budget_s
        self.files = {mutant.file for mutant in mutants}
        self.reach = defaultdict[tuple[str, int], set[pytest.Item]](set)
        self.seconds: dict[pytest.Item, float] = {}
        self.is_child = False

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        if self.is_child and call.excinfo:
            os._exit(1)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for item in session.items:
            if not ON_THE_SHIPPED_MAP & set(getattr(item, "fixturenames", ())):
                self.trace_lines(item)
        gc.freeze()
        for item in set[pytest.Item]().union(*self.reach.values()):
            self.time_in_a_fork(item)
        for unchanged in (Mutant(file, 0, 0, 0, "") for file in self.files):
            if self.is_killed(unchanged, self.tests_for(unchanged)):
                pytest.exit(f"Swapping in the same code of {unchanged.file} fails a test.")
        for mutant in self.mutants:
            killed = self.is_killed(mutant, self.tests_for(mutant))
            with self.record.open("a") as record:
                print(json.dumps([mutant, killed]), file=record)
        return True

    def trace_lines(self, item: pytest.Item) -> None:
        """Run a test, and note the lines that it reaches."""

        def trace(frame: FrameType, event: str, _: Any) -> Any:
            if frame.f_code.co_filename not in self.files:
                return None
            for line in (0, frame.f_lineno):  # 0 stands for the whole file
                self.reach[frame.f_code.co_filename, line].add(item)
            return trace

        sys.settrace(trace)
        threading.settrace(trace)
        passed = all(report.passed for report in runtestprotocol(item, log=False))
        sys.settrace(None)
        threading.settrace(None)
        self.forget()
        if not passed:
            pytest.exit(f"{item.nodeid} fails without a mutant")

    def time_in_a_fork(self, item: pytest.Item) -> None:
        """A test that is too slow, or cannot run in a fork, would kill every mutant."""
        self.seconds[item], began = self.budget_s / 10, time.perf_counter()
        fails = self.is_killed(None, [item])
        self.seconds[item] = math.inf if fails else time.perf_counter() - began
        if fails:
            print(f"Left out: {item.nodeid}", flush=True)

    def forget(self) -> None:
        for file in self.files:
            for value in vars(module_of(file)).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()
        for path in self.folder.iterdir():
            shutil.rmtree(path, ignore_errors=True)

    def tests_for(self, mutant: Mutant) -> list[pytest.Item]:
        """Return the quickest tests that reach the mutant, as many as fit in the budget."""
        reaching = self.reach[mutant.file, mutant.line]
        tests, total_s = [], 0.0
        for item in sorted(reaching or self.reach[mutant.file, 0], key=self.seconds.__getitem__):
            if (total_s := total_s + self.seconds[item]) <= self.budget_s:
                tests.append(item)
        return tests

    def is_killed(self, mutant: Mutant | None, tests: list[pytest.Item]) -> bool:
        if not (child := os.fork()):
            self.is_child = True
            try:
                resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
                if mutant:
                    install(mutant)
                for item, after in zip(tests, [*tests[1:], None], strict=False):
                    signal.alarm(2 + round(10 * self.seconds[item]))  # an endless loop is noticed
                    runtestprotocol(item, log=False, nextitem=after)
                os._exit(0)
            finally:
                os._exit(1)
        status = os.waitpid(child, 0)[1]
        self.forget()
        return status != 0


def killed_in(record: Path) -> set[Mutant]:
    rows = map(json.loads, record.read_text().splitlines() if record.exists() else [])
    return {Mutant(*mutant) for mutant, killed in rows if killed}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("record", type=Path, help="of results; what it has as killed is skipped")
    parser.add_argument("--groups", nargs="+", choices=GROUPS, default=list(GROUPS))
    parser.add_argument("--tests", nargs="+", default=TESTS)
    parser.add_argument("--budget", type=float, default=3, help="seconds of tests for each mutant")
    options = parser.parse_args()
    sys.path.insert(0, str(PACKAGE.parent))
    groups = {
        group: [
            mutant
            for name, _, only in (entry.partition(":") for entry in GROUPS[group].split())
            for mutant in mutants_of(str(PACKAGE / f"{name}.py"), only.split(",") if only else [])
        ]
        for group in options.groups
    }
    killed = killed_in(options.record)
    left = [mutant for mutants in groups.values() for mutant in mutants if mutant not in killed]
    print(f"{len(left)} mutants to try", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        runner = Runner(left, options.record, Path(folder), options.budget)
        if status := pytest.main([*options.tests, f"--basetemp={folder}"], [runner]):
            sys.exit(status)
    killed = killed_in(options.record)
    for file, line, start, end, new in (mutant for mutant in left if mutant not in killed):
        old = Path(file).read_text("utf-8")[start:end]
        print(f"{Path(file).name}:{line}:", *old.split()[:12], "→", *new.split()[:12])
    for group, mutants in groups.items():
        counts = Counter(mutant in killed for mutant in mutants)
        print(f"{group}: {len(mutants)} mutants, {counts[True]} killed, {counts[False]} survived")


if __name__ == "__main__":
    main()
