// Builds Nodes from yaml-cpp's events. Its own tree is not used, since that accepts a key twice,
// ignores `<<` and lets an alias hold itself.
#include <algorithm>
#include <sstream>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include "sim/input/node.hpp"
#include "sim/input/units.hpp"
#include "sim/input/yaml_text.hpp"

namespace relsim {
namespace {

constexpr std::size_t max_mebibytes_written_out = 32;
constexpr std::string_view standard_tags = "tag:yaml.org,2002:";

/// Turns yaml-cpp's positions, which count bytes from 0, into those that an editor shows.
class Places {
 public:
  Places(std::string_view text, const std::string& file_name) : file_(Place::of(file_name)) {
    for (std::size_t i = 0; i < text.size(); ++i) {
      if ((text[i] & 0xC0) == 0x80) continuation_bytes_.push_back(static_cast<int>(i));
    }
  }

  [[nodiscard]] Place of(const YAML::Mark& mark) const {
    const auto before = [this](int position) {
      return std::lower_bound(continuation_bytes_.begin(), continuation_bytes_.end(), position);
    };
    const auto surplus = static_cast<int>(before(mark.pos) - before(mark.pos - mark.column));
    return {file_.source, std::max(mark.line, 0) + 1, std::max(mark.column - surplus, 0) + 1};
  }

 private:
  Place file_;
  std::vector<int> continuation_bytes_;
};

/// Keys written in the map itself win over merged ones, and earlier merges over later ones.
void merge_into(Node& map, const NodePtr& merged) {
  std::unordered_set<std::string> keys;
  for (const Node::Entry& entry : map.entries) keys.insert(entry.key);
  const std::vector<NodePtr> sources =
      merged->kind == Node::Kind::list ? merged->items : std::vector<NodePtr>{merged};
  for (const NodePtr& source : sources) {
    if (source->kind != Node::Kind::map) {
      throw InputError(merged->place, "`<<` merges maps; give it a map or an alias of one");
    }
    for (const Node::Entry& entry : source->entries) {
      if (keys.insert(entry.key).second) map.entries.push_back(entry);
    }
  }
}

/// Turns the alternating keys and values in `items` into entries.
void pair_up(Node& map) {
  std::unordered_map<std::string, int> first_lines;
  NodePtr merged;
  for (std::size_t i = 0; i + 1 < map.items.size(); i += 2) {
    const Node& key = *map.items[i];
    if (key.kind != Node::Kind::scalar) {
      throw InputError(key.place, "a key must be a plain name; look for a stray comma or bracket");
    }
    // The two `5` of `{min: 0,5, max: 1,5}` get a better message when the map is read.
    const bool is_fragment =
        map.items[i + 1]->kind == Node::Kind::empty && key.text.find_first_of("0123456789") == 0;
    const auto [first, is_new] = first_lines.emplace(key.text, key.place.line);
    if (!is_new && !is_fragment) {
      throw InputError(key.place, fmt::format("`{}` is given twice, first on line {}; keep one",
                                              key.text, first->second));
    }
    if (key.text == "<<") {
      merged = map.items[i + 1];
    } else {
      map.entries.push_back({key.text, key.place, map.items[i + 1]});
    }
  }
  map.items.clear();
  if (merged) merge_into(map, merged);
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(const Places& places) : places_(places) {}

  [[nodiscard]] const NodePtr& root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({std::make_shared<const Node>(Node{Node::Kind::empty, places_.of(mark)})}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    check_tag(tag, {"str", "int", "float", "bool", "null", "timestamp", "merge"}, mark);
    if (tag == std::string(standard_tags) + "null") return OnNull(mark, anchor);
    add({.node = scalar_node(value, places_.of(mark)), .bytes = value.size()}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw InputError(places_.of(mark), "this alias stands inside what it names; move it out");
    }
    check_nesting(found->second.height, mark);
    add(found->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    check_tag(tag, {"seq", "python/tuple"}, mark);
    open(Node::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    check_tag(tag, {"map"}, mark);
    open(Node::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  /// A node with the size that it would have if its aliases were written out.
  struct Measured {
    NodePtr node;
    std::size_t values = 1;
    std::size_t height = 1;
    std::size_t bytes = 0;
  };
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    Measured size;
  };

  /// The parser gives `?` or `!` for a node that has no tag.
  void check_tag(std::string tag, std::initializer_list<std::string_view> known,
                 const YAML::Mark& mark) const {
    if (tag.empty() || tag == "?" || tag == "!") return;
    if (tag.starts_with(standard_tags)) {
      tag.replace(0, standard_tags.size(), "!!");
      if (std::ranges::find(known, std::string_view(tag).substr(2)) != known.end()) return;
    }
    const bool is_unit = with_unit(1, std::string_view(tag).substr(1), {}).has_value();
    throw InputError(
        places_.of(mark),
        fmt::format(
            "the tag `{}` is unknown here, and may change the meaning; {}", tag,
            is_unit ? fmt::format("write the unit after the number, as in `100 {}`", tag.substr(1))
                    : "write the plain value, in quotes if it is text that starts with `!`"));
  }

  void check_nesting(std::size_t height, const YAML::Mark& mark) const {
    if (open_.size() + height > max_yaml_levels) fail_too_deep(places_.of(mark));
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    check_nesting(1, mark);
    open_.push_back({Node{kind, places_.of(mark)}, anchor});
  }

  void close() {
    Open last = std::move(open_.back());
    open_.pop_back();
    if (last.node.kind == Node::Kind::map) pair_up(last.node);
    last.size.node = std::make_shared<const Node>(std::move(last.node));
    add(last.size, last.anchor);
  }

  void add(const Measured& child, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = child;
    if (open_.empty()) {
      root_ = child.node;
      return;
    }
    Open& parent = open_.back();
    parent.node.items.push_back(child.node);
    parent.size.values += child.values;
    parent.size.bytes += child.bytes;
    parent.size.height = std::max(parent.size.height, child.height + 1);
    if (parent.size.values > max_yaml_values || parent.size.bytes > max_mebibytes_written_out
                                                                        << 20) {
      throw InputError(parent.node.place,
                       fmt::format("with its aliases written out, this passes the limit of {} "
                                   "values or {} MiB; use fewer aliases",
                                   max_yaml_values, max_mebibytes_written_out));
    }
  }

  const Places& places_;
  std::vector<Open> open_;
  std::unordered_map<YAML::anchor_t, Measured> anchors_;
  NodePtr root_;
};

/// yaml-cpp words its errors for its own authors.
std::string mend_for(const std::string& problem) {
  if (problem == YAML::ErrorMsg::MAP_VALUE) {
    return "line up the keys of one map, put a space after each key's colon, and put quotes around "
           "text that holds a colon";
  }
  if (problem.starts_with(YAML::ErrorMsg::UNKNOWN_ANCHOR)) {
    return "define it above with `&`, or put quotes around text that starts with `*`";
  }
  if (problem.starts_with(YAML::ErrorMsg::INVALID_ESCAPE) ||
      problem == YAML::ErrorMsg::INVALID_HEX) {
    return "put text with a backslash in single quotes, and write paths with `/`";
  }
  return "check the indentation, brackets and quotes here and on the line before";
}

}  // namespace

NodePtr parse_yaml(const std::string& text, const std::string& file_name) {
  std::istringstream stream(prepared_yaml(text, Place::of(file_name)));
  const Places places(stream.view(), file_name);
  try {
    YAML::Parser parser(stream);
    TreeBuilder document(places);
    if (!parser.HandleNextDocument(document) || document.root()->kind == Node::Kind::empty) {
      throw InputError(places.of(YAML::Mark()),
                       "the file holds no YAML document; a scenario starts like `model: system`");
    }
    // A closing `---` gives one empty document, and a stray comma gives them without end.
    for (int extra = 0;; ++extra) {
      TreeBuilder rest(places);
      if (!parser.HandleNextDocument(rest)) return document.root();
      if (rest.root()->kind != Node::Kind::empty || extra > 0) {
        throw InputError(rest.root()->place,
                         "a second document starts here; give each scenario a file of its own");
      }
    }
  } catch (const YAML::Exception& error) {
    throw InputError(places.of(error.mark),
                     fmt::format("not valid YAML ({}); {}", error.msg, mend_for(error.msg)));
  }
}

}  // namespace relsim
