#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/base/error.hpp"

namespace relsim {

struct Node;
using NodePtr = std::shared_ptr<const Node>;

/// A piece of a YAML document, with aliases and merge keys resolved and keys known to be unique.
struct Node {
  enum class Kind { empty, scalar, list, map };
  struct Entry {
    std::string key;
    Place key_place;
    NodePtr value;
  };

  Kind kind = Kind::empty;
  Place place;
  std::string text;
  std::vector<NodePtr> items;
  std::vector<Entry> entries;
};

/// A value that comes from elsewhere than a document, such as a flag.
inline NodePtr scalar_node(std::string text, Place place) {
  return std::make_shared<const Node>(Node{Node::Kind::scalar, std::move(place), std::move(text)});
}

/// Parses the single YAML document in `text`, which is UTF-8.
NodePtr parse_yaml(const std::string& text, const std::string& file_name);

}  // namespace relsim
