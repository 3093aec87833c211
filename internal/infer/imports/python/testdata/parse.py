"""Prints, as JSON, the imports that Python's own parser finds in the files that are named on standard input."""

import ast
import json
import sys
import warnings

CONDITIONS = tuple(getattr(ast, name) for name in ["If", "Match", "Try", "TryStar"] if hasattr(ast, name))
DYNAMIC = ("__import__", "import_module", "importorskip")


def imports(node, mark):
    if isinstance(node, ast.Import):
        yield from (alias.name + mark for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        module = "." * node.level + (node.module or "")
        for alias in node.names:
            yield module + mark if alias.name == "*" else module + ("." if node.module else "") + alias.name + ":" + mark
    elif isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", "")) in DYNAMIC:
        name = node.args[0].value if node.args and isinstance(node.args[0], ast.Constant) else None
        if isinstance(name, str) and name and not name.startswith("."):
            yield name + "?"
    for child in ast.iter_child_nodes(node):
        is_loops_else = isinstance(node, (ast.For, ast.AsyncFor, ast.While)) and child in node.orelse
        is_suppressed = isinstance(node, ast.With) and any("suppress(" in ast.unparse(item) for item in node.items)
        yield from imports(child, "?" if isinstance(node, CONDITIONS) or is_loops_else or is_suppressed else mark)


def parse(name):
    try:
        with open(name, "rb") as file:
            return list(imports(ast.parse(file.read()), ""))
    except (SyntaxError, ValueError, RecursionError):
        return None


warnings.simplefilter("ignore")
json.dump({name: parse(name) for name in sys.stdin.read().splitlines()}, sys.stdout)
