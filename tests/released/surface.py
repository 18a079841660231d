"""All that a program may rely on, as lines that can only be added to."""

import argparse
import importlib
import inspect

import msgspec
from drf_spectacular.generators import SchemaGenerator

import evaluation
from evaluation.describe import summarise
from evaluation.result import read_result, result_data
from evaluation.rounding import format_measured
from kcpilot.cli import COMMANDS
from reports.kcdb.schema import json_schema


def openapi():
    return SchemaGenerator().get_schema(public=True)


def routes(schema):
    """Each route, parameter and field, by where it is met: a schema may be renamed, but not what it describes."""
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            yield route
            yield from (f"{route} takes {each['name']}" for each in operation.get("parameters", ()))
            answers = {status: each for status, each in operation["responses"].items() if str(status) < "300"}
            for part, body in {"body": operation.get("requestBody", {}), **answers}.items():
                for kind, content in body.get("content", {}).items():
                    yield from _fields(content["schema"], schema, f"{route} {part} {kind} ")


def names():
    yield from _commands()
    yield from _fields(json_schema(), json_schema(), "kcdb.json ")
    for name in evaluation.__all__:
        value = getattr(evaluation, name)
        yield f"evaluation.{name}"
        if inspect.isfunction(value):
            yield from _parameters(f"evaluation.{name}", value)
        elif issubclass(value, msgspec.Struct):
            yield from (f"evaluation.{name}.{each}" for each in vars(value) if not each.startswith("_"))
    for function in (summarise, format_measured, result_data, read_result):
        yield from _parameters(function.__name__, function)
    for struct in (evaluation.Plan, evaluation.Result):
        described = msgspec.json.schema(struct)
        yield from _fields(described, described, f"{struct.__name__} ", skipping=".plan")


def _commands():
    for name in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        importlib.import_module(f"kcpilot.commands.{name.replace('-', '_')}").add_arguments(parser)
        for action in parser._actions:
            yield from (f"kcpilot {name} {word}" for word in action.option_strings or [action.dest])


def _parameters(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "by keyword" if parameter.kind == parameter.KEYWORD_ONLY else f"at {position}"
        yield f"{name} takes {parameter.name} {place}"


def _fields(node, root, prefix, *, skipping=None):
    if reference := node.get("$ref"):
        node = root
        for step in reference.split("/")[1:]:
            node = node[step]
    yield from (f"{prefix} = {value}" for value in node.get("enum", ()))
    inner = [node.get("items"), *node.get("allOf", ()), *node.get("anyOf", ()), *node.get("oneOf", ())]
    for each in inner:
        if isinstance(each, dict):
            yield from _fields(each, root, prefix, skipping=skipping)
    for name, each in node.get("properties", {}).items():
        yield f"{prefix}.{name}"
        if f".{name}" != skipping:
            yield from _fields(each, root, f"{prefix}.{name}", skipping=skipping)
