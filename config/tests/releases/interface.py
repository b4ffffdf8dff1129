"""What programs can be written against: Python names with their parameters, routes, commands and JSON."""

import ast
import dataclasses
import inspect
import re
from importlib import import_module
from pathlib import Path

from django.urls import URLResolver, get_resolver

from config.api import api
from config.cli import command_names, load_command

ROOT = Path(__file__).resolve().parents[3]
PACKAGES = ("config", "fits", "exercises")


def source_files():
    for package in PACKAGES:
        for path in sorted((ROOT / package).rglob("*.py")):
            if not {"tests", "migrations"} & set(path.relative_to(ROOT).parts) and path.stem != "__main__":
                yield path


def _defined_in(body):
    """The public names that these statements define, each with its statement."""
    for statement in body:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            names = [statement.name]
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
            nodes = [node for target in targets for node in ast.walk(target)]
            names = [node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
        else:
            names = []
        yield from ((name, statement) for name in names if not name.startswith("_"))


def find(path):
    """The object at `module:Class.attribute`. A form's field and a field with no default count as attributes."""
    module, _, dotted = path.partition(":")
    found = import_module(module)
    for name in filter(None, dotted.split(".")):
        fields = {*getattr(found, "base_fields", ()), *getattr(found, "model_fields", ())}
        if dataclasses.is_dataclass(found):
            fields |= {field.name for field in dataclasses.fields(found)}
        if isinstance(found, type):
            fields |= {name for parent in found.__mro__ for name in inspect.get_annotations(parent)}
        found = None if name in fields else getattr(found, name)
    return found


def parameters(function):
    """As they would be written in a `def`, with `=` after each that has a default."""
    written = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and not any(name.startswith("*") for name in written):
            written.append("*")
        stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")
        written.append(stars + parameter.name + ("" if parameter.default is parameter.empty else "="))
    return written


def _line(path, statement):
    found = find(path)
    own_constructor = isinstance(found, type) and (
        dataclasses.is_dataclass(found) or hasattr(found, "_fields") or inspect.isfunction(vars(found).get("__init__"))
    )
    if own_constructor or (isinstance(statement, ast.FunctionDef) and inspect.isroutine(found) and callable(found)):
        return f"python {path}({', '.join(parameters(found))})"
    return f"python {path}"


def python_lines():
    for path in source_files():
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        yield f"python {module}"
        for name, statement in _defined_in(ast.parse(path.read_text("utf-8")).body):
            yield _line(f"{module}:{name}", statement)
            for member, inner in _defined_in(statement.body if isinstance(statement, ast.ClassDef) else []):
                if member not in ("Meta", "Config"):
                    yield _line(f"{module}:{name}.{member}", inner)


def route_lines(resolver=None, prefix=""):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            yield from route_lines(entry, prefix + str(entry.pattern))
        else:
            yield f"route /{prefix}{entry.pattern} {entry.name}"


def command_lines():
    for name in command_names():
        for action in load_command(name).create_parser("zeroline", name)._actions:
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"command {name} {flag}"


def _json_fields(schema, definitions, path=""):
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    for name, inner in schema.get("properties", {}).items():
        yield f"{path}.{name}"
        yield from _json_fields(inner, definitions, f"{path}.{name}")
    for inner in (*schema.get("anyOf", ()), schema.get("items"), schema.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from _json_fields(inner, definitions, path)


def json_lines():
    described = api.get_openapi_schema()
    for path, operations in described["paths"].items():
        for method, operation in operations.items():
            place = f"json {method.upper()} {path}"
            yield from (f"{place} ?{parameter['name']}" for parameter in operation["parameters"])
            for name, body in {"request": operation.get("requestBody", {}), **operation["responses"]}.items():
                schema = body.get("content", {}).get("application/json", {}).get("schema", {})
                for field in _json_fields(schema, described["components"]["schemas"]):
                    yield f"{place} {name}{field}"


def interface():
    return list(dict.fromkeys([*python_lines(), *route_lines(), *command_lines(), *json_lines()]))


def read_python_line(line):
    """Its path, and its parameters or None."""
    path, written = re.fullmatch(r"python ([^(]+)(?:\((.*)\))?", line).groups()
    return path, None if written is None else [name for name in written.split(", ") if name]
