#include "sim/input/descriptions.hpp"

namespace relsim {
namespace {

const Node* value_under(const Node& map, std::string_view key) {
  for (const Node::Entry& entry : map.entries) {
    if (entry.key == key) return entry.value.get();
  }
  return nullptr;
}

}  // namespace

void Descriptions::keep(const Node& text) {
  const std::scoped_lock lock(mutex_);
  kept_.insert(&text);
}

std::vector<Description> Descriptions::in(const Node& document) const {
  const std::scoped_lock lock(mutex_);
  std::vector<Description> found;
  if (!kept_.empty()) gather(document, "", "", found);
  return found;
}

/// Sections and names alternate on the way down: `parts`, `pump`, `modes`, `wear`.
void Descriptions::gather(const Node& node, const std::string& section, const std::string& name,
                          std::vector<Description>& found) const {
  const Node* text = value_under(node, "description");
  if (!section.empty() && kept_.contains(text)) found.push_back({section, name, text->text});
  const std::string prefix = name.empty() ? "" : name + ".";
  const auto gather_item = [&](const std::string& key, const Node& item) {
    const Node* own = value_under(item, "name");
    if (own == nullptr) own = value_under(item, "is");
    if (own != nullptr) gather(item, key, prefix + own->text, found);
  };
  for (const Node::Entry& entry : node.entries) {
    if (entry.key == "measure" && section.empty()) gather_item(entry.key, *entry.value);
    for (const NodePtr& item : entry.value->items) gather_item(entry.key, *item);
    for (const Node::Entry& named : entry.value->entries) {
      gather(*named.value, entry.key, prefix + named.key, found);
    }
  }
}

}  // namespace relsim
