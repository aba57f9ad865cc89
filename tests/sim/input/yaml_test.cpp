#include <catch2/catch.hpp>

#include "sim/input/node.hpp"

namespace relsim {
namespace {

TEST_CASE("text that goes on in further lines may start them with any sign", "[yaml]") {
  const std::string next = GENERATE("'90s", "\"big", "[a", "{b", "| c", "> d", "- e", "– f", "&g",
                                    "!h", "*i", "? j", "```");
  const auto [before, after] = GENERATE(table<std::string, std::string>(
      {{"t: one\n  ", "\nu: 'v'\n"}, {"t:\n  one\n  ", " # it's\nu: v\n"}}));
  const NodePtr root = parse_yaml(before + next + after, "t.yaml");
  CHECK(root->entries.at(0).value->text == "one " + next);
  CHECK(root->entries.at(1).value->text == "v");
}

TEST_CASE("the escapes and tags that programs write are read", "[yaml]") {
  const auto [yaml, text] = GENERATE(table<std::string, std::string>({
      {R"(t: "a\_b\Nc")", "a\u00A0b\u0085c"},
      {R"(t: "a\\_b")", "a\\_b"},
      {R"(t: 'a\_b')", "a\\_b"},
      {R"({"t": "\ud83d\udd27\uD83D\uDD27\u00e9\/"})", "🔧🔧é/"},
      {"%YAML 1.1\n--- !!map\n\"t\": !!int |-\n  5\n...\n", "5"},
      {"---\n!!map {\n  ? !!str \"t\"\n  : !!float \"1.5\",\n}\n", "1.5"},
      {"? t\n: !<tag:yaml.org,2002:str> 'a [b'\n", "a [b"},
      {"t:\n  >-\n  'a\n  b: [\nu: 1\n", "'a b: ["},
  }));
  CAPTURE(yaml);
  CHECK(parse_yaml(yaml, "t.yaml")->entries.at(0).value->text == text);
}

TEST_CASE("an item of a list may be a block of text with a tag or an anchor", "[yaml]") {
  const NodePtr root =
      parse_yaml("t:\n- !!float |-\n  0.7\n- &a |2-\n   b\n\n  c\n- *a\nu: 1\n", "t.yaml");
  const std::vector<NodePtr>& items = root->entries.at(0).value->items;
  REQUIRE(items.size() == 3);
  CHECK(items[0]->text == "0.7");
  CHECK(items[2]->text == " b\n\nc");
}

TEST_CASE("an unknown tag and a missing colon are blamed where they are", "[yaml]") {
  const auto [yaml, message] = GENERATE(table<std::string, std::string>({
      {"a: 1\nb: !days 100\n", ":2:4: the tag `!days` is unknown"},
      {"a: !include {b: 1}\n", "the tag `!include`"},
      {"a: !!set [b]\n", "the tag `!!set`"},
      {"!k a: 1\n", "the tag `!k`"},
      {"a: !x null\n", "the tag `!x`"},
      {"a: !x\nb: 1\n", "the tag `!x`"},
      {"model system\nb: 1\n",
       ":1:1: `model system` lacks a colon after its key; write `model: system`"},
      {"a:\n  count 2\n\n  b: 1\n", ":2:3: `count 2` lacks a colon"},
      {"a:\n  count 2 # two\n  b: 1\n", ":2:3: `count 2` lacks a colon"},
      {"a:\n  b: 1\n  count = 2\n  c: 1\n",
       ":3:3: `count = 2` lacks a colon after its key; write `count: 2`"},
      {"a:\n  b: 1\n  count 2\n", ":3:3: `count 2` lacks a colon"},
      {"a:\n  pump\n    b: 1\n", ":2:3: `pump` lacks a colon after its key; write `pump:`"},
      {"a: 1\nparts\n  b: 1\n", ":2:1: `parts` lacks a colon"},
      {"a:\n  life {law: x}\n  b: 1\n", ":2:3: `life {law: x}` lacks a colon"},
      {"a: 1\nmeasure [x, y]\n", ":2:1: `measure [x, y]` lacks a colon"},
      {"a:\n- b 1\n  c: 2\n", ":2:3: `b 1` lacks a colon"},
      {"a: 1\nb:2\nc: 3\n", ":2:1: `b:2` lacks a space"},
      {"a:\n  - b\n  -c\n", ":3:3: `-c` lacks a space after its dash"},
  }));
  CAPTURE(yaml);
  CHECK_THROWS_WITH(parse_yaml(yaml, "t.yaml"), Catch::Contains(message));
}

}  // namespace
}  // namespace relsim
