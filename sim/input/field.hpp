#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sim/input/expression.hpp"
#include "sim/input/node.hpp"

namespace relsim {

enum class Sign { any, not_negative, positive };

class Fields;

/// A value of the scenario and the key that it stands under. Each reading either returns a finite
/// value of the asked kind, or throws an InputError that says where it is and how to mend it.
class Field {
 public:
  Field(NodePtr node, std::string key, Place key_place, std::shared_ptr<const Scope> scope);

  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] const Place& place() const;
  [[nodiscard]] const Place& key_place() const { return key_place_; }
  [[nodiscard]] const Scope& scope() const { return *scope_; }
  [[nodiscard]] bool is_scalar() const { return node_->kind == Node::Kind::scalar; }
  [[nodiscard]] bool is_list() const { return node_->kind == Node::Kind::list; }
  [[nodiscard]] bool is_map() const { return node_->kind == Node::Kind::map; }
  [[nodiscard]] bool is(std::string_view word) const { return is_scalar() && node_->text == word; }

  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] Quantity quantity() const;
  [[nodiscard]] double number(Sign sign = Sign::any) const;
  [[nodiscard]] double time(Sign sign = Sign::not_negative) const;
  [[nodiscard]] double rate(Sign sign = Sign::positive) const;
  [[nodiscard]] double bytes() const;
  /// In bytes per time unit.
  [[nodiscard]] double bandwidth() const;
  /// A bare number fits any dimension.
  [[nodiscard]] double measured(Dimension dimension, Sign sign) const;
  [[nodiscard]] double probability() const;
  [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
  [[nodiscard]] Expression expression(const Variables& variables) const;

  template <class Value>
  [[nodiscard]] Value choice(std::initializer_list<std::pair<const char*, Value>> options) const {
    std::vector<std::string> words;
    for (const auto& [word, value] : options) {
      if (text() == word) return value;
      words.emplace_back(word);
    }
    fail_unknown(words);
  }

  /// The items of a list. A lone scalar counts as a list of one.
  [[nodiscard]] std::vector<Field> items() const;
  /// The entries of a map whose keys are the user's own names, in the order written.
  [[nodiscard]] std::vector<Field> entries() const;
  /// A map that may hold only these keys. That of something named, which is one of `entries` or may
  /// have a `name`, may also hold a `description`.
  [[nodiscard]] Fields keys(const std::vector<std::string>& allowed) const;
  /// One key of a map, before it is known which keys the map may hold.
  [[nodiscard]] std::optional<Field> peek(std::string_view key) const;

  /// Hands this map's `description`, if it has one, to the scope. `keys` does so by itself.
  void keep_description() const;
  /// The value of a named entry, which to bear a description is `{is: VALUE, description: TEXT}` or
  /// the same with `value`. Expressions and numbers are read through this.
  [[nodiscard]] Field described_value() const;
  [[nodiscard]] const Node& node() const { return *node_; }

  /// Other text that is blamed on this field, such as the argument of a measure.
  [[nodiscard]] Field with_text(std::string key, std::string text) const;
  [[nodiscard]] Field with_scope(std::shared_ptr<const Scope> scope) const;

  // A reader declares with these what the numbers under a field are, before it reads them.
  template <class OwnerKind>
  [[nodiscard]] Field owned_by(OwnerKind kind, std::size_t index) const {
    Field field = *this;
    field.role_ = {static_cast<int>(kind), index};
    return field;
  }
  /// `counts` must be a literal.
  template <class Kind>
  [[nodiscard]] Field with_role(Kind kind, std::string_view counts = {}) const {
    Field field = *this;
    field.role_.kind = static_cast<int>(kind);
    field.role_.counts = counts;
    return field;
  }
  /// Gives the role to just one key of a map. `key` must be a literal.
  template <class Kind>
  [[nodiscard]] Field with_role_of_key(std::string_view key, Kind kind, bool is_reciprocal) const {
    Field field = with_role(kind);
    field.role_.is_reciprocal = is_reciprocal;
    field.role_key_ = key;
    return field;
  }

  [[noreturn]] void fail(const std::string& message) const;
  [[noreturn]] void fail_at_key(const std::string& message) const;
  [[noreturn]] void fail_unknown(const std::vector<std::string>& choices) const;

 private:
  /// A field that stands under this one, and takes its owner and role from it.
  [[nodiscard]] Field child(NodePtr node, std::string key, Place key_place) const;
  [[nodiscard]] Field as_whole() const;
  [[nodiscard]] std::string shown(double value) const;

  NodePtr node_;
  std::string key_;
  Place key_place_;
  std::shared_ptr<const Scope> scope_;
  ParameterRole role_;
  std::string_view role_key_;  ///< If not empty, only the child of this key has the role.
  bool is_named_ = false;      ///< Its key is a name of the user's own.
};

/// A map whose keys have been checked.
class Fields {
 public:
  [[nodiscard]] std::optional<Field> find(std::string_view key) const { return map_.peek(key); }
  [[nodiscard]] bool has(std::string_view key) const { return find(key).has_value(); }
  /// A key that must be there.
  [[nodiscard]] Field operator[](std::string_view key) const;
  /// The one key of these that is there; none or several are an error.
  [[nodiscard]] Field one_of(const std::vector<std::string>& keys) const;
  /// The named entries under `key`; none if it is absent.
  [[nodiscard]] std::vector<Field> entries_of(std::string_view key) const;
  /// Refuses `key` if it is there: "`key` has no effect <circumstance>; remove it".
  void forbid(std::string_view key, std::string_view circumstance) const;
  [[nodiscard]] const Field& whole() const { return map_; }

 private:
  friend class Field;
  explicit Fields(Field map) : map_(std::move(map)) {}

  Field map_;
};

/// The user's names for one kind of thing, numbered in the order added.
class Names {
 public:
  /// `kind` is for messages: "crew", "part or block".
  explicit Names(std::string kind) : kind_(std::move(kind)) {}

  std::size_t add(const std::string& name, const Place& place);
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  [[nodiscard]] std::size_t index_of(const std::string& name, const Place& place) const;
  [[nodiscard]] std::size_t index_of(const Field& field) const {
    return index_of(field.text(), field.place());
  }
  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

 private:
  std::string kind_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t> indices_;
};

}  // namespace relsim
