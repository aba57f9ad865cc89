#include "cli/report/stored_json.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"

namespace relsim::cli {

struct StoredNode {
  enum class Kind { lacking, truth, number, text, list, object };

  Kind kind = Kind::lacking;
  double number = 0;
  std::string text;
  std::string key;
  std::vector<StoredNode> children;
  std::optional<std::uint64_t> count;  ///< A seed may have more digits than `number` holds.
};

struct StoredFile {
  std::string name;
  StoredNode root;
};

namespace {

using StoredKind = StoredNode::Kind;

const StoredNode lacking_node;

/// Takes the parser's events. nlohmann's own ordered tree copies its members as it grows.
class TreeBuilder : public nlohmann::json::json_sax_t {
 public:
  TreeBuilder(std::string_view json, StoredFile& file) : json_(json), file_(&file) {}

  bool null() override { return add({}); }
  bool boolean(bool truth) override { return add({StoredKind::truth, truth ? 1.0 : 0.0}); }
  bool number_integer(std::int64_t n) override {
    return add({StoredKind::number, static_cast<double>(n)});
  }
  bool number_unsigned(std::uint64_t n) override {
    return add({.kind = StoredKind::number, .number = static_cast<double>(n), .count = n});
  }
  bool number_float(double n, const std::string& /*digits*/) override {
    return add({StoredKind::number, n});
  }
  bool string(std::string& text) override { return add({StoredKind::text, 0, text}); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(StoredKind::object); }
  bool start_array(std::size_t /*size*/) override { return open(StoredKind::list); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(std::string& key) override {
    key_ = key;
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    const std::string_view before = json_.substr(0, position - 1);
    const char* fault = open_.empty()             ? "this is not JSON"
                        : position > json_.size() ? "the result is cut short"
                                                  : "the result is damaged here";
    throw InputError({}, fmt::format("{}:{}:{}: {}; give a file that `--json` or `--out` wrote",
                                     file_->name, std::ranges::count(before, '\n') + 1,
                                     before.size() - before.rfind('\n'), fault));
  }

 private:
  StoredNode& place(StoredNode node) {
    if (open_.empty()) return file_->root = std::move(node);
    if (open_.back()->kind == StoredKind::object) node.key = key_;
    return open_.back()->children.emplace_back(std::move(node));
  }
  bool add(StoredNode node) {
    place(std::move(node));
    return true;
  }
  bool open(StoredKind kind) {
    constexpr std::size_t deepest = 64;
    if (open_.size() == deepest) {
      throw InputError(
          Place::of(file_->name),
          fmt::format("no result is nested {} deep; give a file that `--json` or `--out` wrote",
                      deepest));
    }
    open_.push_back(&place({kind}));
    return true;
  }
  bool close() {
    open_.back()->children.shrink_to_fit();
    open_.pop_back();
    return true;
  }

  std::string_view json_;
  StoredFile* file_;
  std::vector<StoredNode*> open_;
  std::string key_;
};

std::optional<std::string> path_to(const StoredNode* sought, const StoredNode& from) {
  if (&from == sought) return "";
  for (std::size_t i = 0; i < from.children.size(); ++i) {
    const auto rest = path_to(sought, from.children[i]);
    if (!rest) continue;
    return (from.kind == StoredKind::list ? fmt::format("[{}]", i) : "." + from.children[i].key) +
           *rest;
  }
  return std::nullopt;
}

}  // namespace

Stored Stored::parse(std::string_view json, const std::string& name) {
  const auto file = std::make_shared<StoredFile>(StoredFile{name});
  TreeBuilder builder(json, *file);
  nlohmann::json::sax_parse(json, &builder);
  return {file, &file->root};
}

const std::string& Stored::file_name() const { return file_->name; }

Stored::operator bool() const { return node_->kind != StoredKind::lacking; }

Stored Stored::operator[](std::string_view key) const {
  if (*this && node_->kind != StoredKind::object) fail("must be an object");
  const auto found = std::ranges::find(node_->children, key, &StoredNode::key);
  return {file_, found == node_->children.end() ? &lacking_node : &*found};
}

Stored Stored::at(std::string_view key) const {
  Stored found = (*this)[key];
  if (!found) fail(fmt::format("lacks `{}`", key));
  return found;
}

std::vector<Stored> Stored::children() const {
  std::vector<Stored> all;
  all.reserve(node_->children.size());
  for (const StoredNode& child : node_->children) all.push_back({file_, &child});
  return all;
}

std::vector<Stored> Stored::items() const {
  if (*this && node_->kind != StoredKind::list) fail("must be a list");
  return children();
}

std::vector<Stored> Stored::members() const {
  if (*this && node_->kind != StoredKind::object) fail("must be an object");
  return children();
}

const std::string& Stored::key() const { return node_->key; }

bool Stored::is_number() const { return node_->kind == StoredKind::number; }

std::optional<double> Stored::number() const {
  if (*this && !is_number()) fail("must be a number");
  return *this ? std::optional(node_->number) : std::nullopt;
}

double Stored::value() const { return number().value_or(std::nan("")); }

std::uint64_t Stored::count() const {
  if (node_->count) return *node_->count;
  const double found = number().value_or(0);
  if (found < 0 || found >= 0x1p64 || found != std::floor(found)) fail("must be a count");
  return static_cast<std::uint64_t>(found);
}

std::optional<bool> Stored::truth() const {
  if (*this && node_->kind != StoredKind::truth) fail("must be true or false");
  return *this ? std::optional(node_->number != 0) : std::nullopt;
}

const std::string& Stored::text() const {
  if (*this && node_->kind != StoredKind::text) fail("must be text");
  return node_->text;
}

std::vector<std::string> Stored::texts() const {
  std::vector<std::string> all;
  for (const Stored& item : items()) all.push_back(item.text());
  return all;
}

std::size_t Stored::choice(std::span<const std::string_view> words) const {
  const auto found = std::ranges::find(words, text());
  if (found == words.end()) fail(fmt::format("must be one of {}", fmt::join(words, ", ")));
  return static_cast<std::size_t>(found - words.begin());
}

void Stored::fail(std::string_view fault) const {
  const std::string path = path_to(node_, file_->root).value_or("");
  throw InputError(Place::of(file_->name),
                   fmt::format("{} {}; give a file as `--json` or `--out` wrote it",
                               path.empty() ? "the result" : "`" + path + "`", fault));
}

}  // namespace relsim::cli
