"""Holds the JSON Schema in step with the reader. Usage: schema_test.py PROGRAM

The reader's errors list the keys and the words that it would have taken. So both sides are given
the same damaged scenarios, and must complain alike.
"""

import copy
import json
import re
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema  # type: ignore[import]
import yaml  # type: ignore[import]

PROGRAM = sys.argv[1]
HERE = Path(__file__).parent
SCHEMA = json.loads(subprocess.check_output([PROGRAM, "schema"]))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
SPECIMENS = list(yaml.safe_load_all((HERE / "specimens.yaml").read_bytes()))
# Far from every real word, so that the reader lists them all in place of suggesting one.
NONSENSE = "zzzzzzzz"
REMOVED = object()

Place = tuple[str | int, ...]


def walk(value: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    yield place, value
    if isinstance(value, (dict, list)):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from walk(item, (*place, key))


def changed(document: Any, place: Place, value: Any) -> Any:
    result = parent = copy.deepcopy(document)
    for key in place[:-1]:
        parent = parent[key]
    if value is REMOVED:
        del parent[place[-1]]
    else:
        parent[place[-1]] = value
    return result


def reader_errors(documents: list[Any]) -> list[str]:
    """One for each document; empty if it is valid."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "parts.csv").write_text("name,count,fit\na,1,1\nb,1,1\n")
        Path(folder, "arrivals.csv").write_text("time\n1\n2\n")
        for index, document in enumerate(documents):
            Path(folder, f"{index:05}.yaml").write_text(json.dumps(document))
        done = subprocess.run([PROGRAM, "check", folder, "--json", "-"], capture_output=True)
    errors = [each.get("message", "") for each in json.loads(done.stdout)["scenarios"]]
    assert len(errors) == len(documents)
    return errors


def schema_errors(document: Any, place: Place) -> list[Any]:
    return [each for each in VALIDATOR.iter_errors(document) if tuple(each.absolute_path) == place]


def offered(error: str, complaint: str) -> set[str]:
    """The words in "<complaint>; use `a`, `b` or `c`"."""
    found = re.search(complaint + r"; use ((?:`\w+`(?:, | or )?)+)(?:$| \()", error)
    return set(re.findall(r"`(\w+)`", found[1])) if found else set()


def places(kind: Any) -> list[tuple[Any, Place]]:
    return [(each, at) for each in SPECIMENS for at, value in walk(each) if isinstance(value, kind)]


def schemas_with(keyword: str) -> list[tuple[Place, Any]]:
    return [(at, each) for at, each in walk(SCHEMA) if isinstance(each, dict) and keyword in each]


class SchemaTest(unittest.TestCase):
    def test_every_example_is_valid(self) -> None:
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        files = sorted((HERE.parents[2] / "scenarios").rglob("*.yaml"))
        self.assertGreater(len(files), 20)
        for file in files:
            with self.subTest(file):
                VALIDATOR.validate(yaml.safe_load(file.read_bytes()))

    def test_the_specimens_are_valid(self) -> None:
        self.assertEqual(set(reader_errors(SPECIMENS)), {""})
        for specimen in SPECIMENS:
            VALIDATOR.validate(specimen)

    def test_every_key_is_described(self) -> None:
        for place, schema in schemas_with("properties"):
            for key, value in schema["properties"].items():
                is_stated_elsewhere = value is True or place[-1:] == ("if",)
                self.assertTrue(is_stated_elsewhere or value.get("description"), (place, key))

    def test_both_know_the_same_keys(self) -> None:
        maps = places(dict)
        damaged = [changed(specimen, (*place, NONSENSE), 1) for specimen, place in maps]
        reached = []
        for (specimen, place), document, error in zip(maps, damaged, reader_errors(damaged)):
            refusals = [each.schema for each in schema_errors(document, place)]
            reached += refusals
            keys = {key for schema in refusals for key in schema["properties"]}
            # One table of keys serves a law inside a mixture and outside.
            if "weight" in keys and schema_errors(changed(specimen, (*place, "weight"), 1), place):
                keys.remove("weight")
            # The reader offers this key only at the top; another test has the rest.
            if place:
                keys.discard("description")
            with self.subTest(place):
                self.assertEqual(keys, offered(error, f"unknown key `{NONSENSE}` in `[^`]+`"), error)
        for place, schema in schemas_with("additionalProperties"):
            if schema["additionalProperties"] is False:
                self.assertTrue(schema in reached, f"no specimen holds {place}")

    def test_the_schema_allows_every_description_that_the_reader_does(self) -> None:
        described = [changed(each, (*at, "description"), "Text.") for each, at in places(dict)]
        accepted = [each for each, error in zip(described, reader_errors(described)) if not error]
        self.assertGreater(len(accepted), 20)
        for document in accepted:
            VALIDATOR.validate(document)

    def test_both_know_the_same_words(self) -> None:
        scalars = places((str, bool))
        damaged = [changed(specimen, place, NONSENSE) for specimen, place in scalars]
        reached = []
        for (_, place), document, error in zip(scalars, damaged, reader_errors(damaged)):
            words = set()
            for refusal in schema_errors(document, place):
                reached.append(refusal.schema)
                words |= set(refusal.schema.get("enum", []))
                words |= {"true", "false"} if refusal.schema.get("type") == "boolean" else set()
            with self.subTest(place):
                # The reader takes two spellings of the micro sign that it does not list.
                plain_words = {word for word in words if word.isascii()}
                self.assertEqual(plain_words, offered(error, f"cannot be `{NONSENSE}`"), error)
        for place, schema in schemas_with("enum"):
            self.assertTrue("if" in place or schema in reached, f"no specimen holds {place}")

    def test_both_require_the_same_keys(self) -> None:
        entries = [(each, at) for each, at in places(object) if at and isinstance(at[-1], str)]
        damaged = [changed(specimen, place, REMOVED) for specimen, place in entries]
        for (_, place), document, error in zip(entries, damaged, reader_errors(damaged)):
            with self.subTest(place):
                if not error:
                    VALIDATOR.validate(document)
                # Whether a transition needs a rate depends on `time`, which the schema leaves open.
                elif f"lacks the key `{place[-1]}`" in error and place[-1] != "rate":
                    self.assertFalse(VALIDATOR.is_valid(document), error)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
