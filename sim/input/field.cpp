#include "sim/input/field.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/input/descriptions.hpp"

namespace relsim {
namespace {

/// Inside `{...}`, a comma or a missing space leaves a fragment that looks like a key.
std::optional<std::string> explain_fragment(const Node::Entry& entry) {
  if (entry.value->kind != Node::Kind::empty || entry.key.empty()) return std::nullopt;
  if (entry.key.find(':') != std::string::npos) return "put a space after the colon";
  if (entry.key.find(')') != std::string::npos) {
    return "inside `{...}`, put an expression with a comma in quotes";
  }
  if (entry.key[0] >= '0' && entry.key[0] <= '9') {
    return "write decimals with a point, and thousands with no comma";
  }
  return std::nullopt;
}

void forbid_yaml_specials(const Field& field) {
  std::string_view word = field.text();
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  const bool is_missing = word == ".nan" || word == ".NaN" || word == ".NAN";
  if (!is_missing && word != ".inf" && word != ".Inf" && word != ".INF") return;
  field.fail(fmt::format(
      "`{}` must be a finite number, but `{}` is YAML's word for {}; write the number", field.key(),
      field.text(), is_missing ? "an undefined or missing number" : "infinity"));
}

}  // namespace

Field::Field(NodePtr node, std::string key, Place key_place, std::shared_ptr<const Scope> scope)
    : node_(std::move(node)),
      key_(std::move(key)),
      key_place_(std::move(key_place)),
      scope_(std::move(scope)) {}

Field Field::child(NodePtr node, std::string key, Place key_place) const {
  Field field(std::move(node), std::move(key), std::move(key_place), scope_);
  const bool has_role = role_key_.empty() || role_key_ == field.key_;
  field.role_ = has_role ? role_ : ParameterRole{role_.owner_kind, role_.owner};
  return field;
}

// The parser places a missing value at whatever follows it.
const Place& Field::place() const {
  return node_->kind == Node::Kind::empty ? key_place_ : node_->place;
}

const std::string& Field::text() const {
  if (node_->kind == Node::Kind::empty) fail(fmt::format("`{}` has no value; give it one", key_));
  if (!is_scalar()) {
    fail(fmt::format("`{}` must be a single value, not a {}", key_, is_list() ? "list" : "map"));
  }
  return node_->text;
}

bool Field::flag() const {
  if (is("True") || is("TRUE")) return true;
  if (is("False") || is("FALSE")) return false;
  return choice<bool>({{"true", true}, {"false", false}});
}

Expression Field::expression(const Variables& variables) const {
  if (is_named_ && is_map() && peek("description")) return described_value().expression(variables);
  forbid_yaml_specials(*this);
  if (scope_->on_expression) scope_->on_expression(text(), place(), role_);
  return parse_expression(text(), place(), *scope_, variables);
}

Quantity Field::quantity() const {
  const Expression parsed = expression({});
  const double value = parsed.evaluate();
  if (!std::isfinite(value)) {
    fail(fmt::format("`{}` must be a finite number, but `{}` is {}", key_, described_value().text(),
                     std::isnan(value) ? "undefined" : "infinite"));
  }
  return {value == 0 ? 0 : value, parsed.dimension()};  // This avoids -0, whose bits sort last.
}

std::string Field::shown(double value) const {
  const std::string number = fmt::format("{:.12g}", value);
  return number == text() ? number : fmt::format("`{}` = {}", text(), number);
}

double Field::measured(Dimension dimension, Sign sign) const {
  const Quantity read = quantity();
  if (read.dimension != Dimension::bare && read.dimension != dimension) {
    const char* mend = dimension == Dimension::time        ? "use a unit such as `h`"
                       : dimension == Dimension::rate      ? "use a unit such as `/h` or `FIT`"
                       : dimension == Dimension::bytes     ? "use a unit such as `B` or `KiB`"
                       : dimension == Dimension::bandwidth ? "use a unit such as `Mbit/s`"
                                                           : "remove the unit";
    fail(fmt::format("`{}` is {}, but `{}` is {}; {}", key_, describe(dimension), text(),
                     describe(read.dimension), mend));
  }
  if (sign == Sign::positive && read.value <= 0) {
    fail(fmt::format("`{}` must be above 0, but is {}", key_, shown(read.value)));
  }
  if (sign == Sign::not_negative && read.value < 0) {
    fail(fmt::format("`{}` must be 0 or more, but is {}", key_, shown(read.value)));
  }
  return read.value;
}

double Field::number(Sign sign) const { return measured(Dimension::bare, sign); }
double Field::time(Sign sign) const { return measured(Dimension::time, sign); }
double Field::rate(Sign sign) const { return measured(Dimension::rate, sign); }
double Field::bytes() const { return measured(Dimension::bytes, Sign::positive); }
double Field::bandwidth() const { return measured(Dimension::bandwidth, Sign::positive); }

double Field::probability() const {
  const double value = number();
  if (value < 0 || value > 1) {
    fail(fmt::format("`{}` must be from 0 to 1, or a percentage such as `95%`, but is {}", key_,
                     shown(value)));
  }
  return value;
}

Field Field::as_whole() const {
  Field field = *this;
  field.role_.is_whole = true;
  return field;
}

std::int64_t Field::integer(std::int64_t least, std::int64_t most) const {
  const double value = scope_->on_expression ? as_whole().number() : number();
  const double whole = std::round(value);
  // 0.1 * 30 is meant as 3.
  if (std::abs(value - whole) > 1e-14 * std::abs(whole) || whole < static_cast<double>(least) ||
      whole > static_cast<double>(most)) {
    fail(fmt::format("`{}` must be a whole number from {} to {}, but is {}", key_, least, most,
                     shown(value)));
  }
  return static_cast<std::int64_t>(whole);
}

std::vector<Field> Field::items() const {
  if (is_scalar()) return {*this};
  if (!is_list()) fail(fmt::format("`{}` must be a list, such as `[a, b]`", key_));
  std::vector<Field> fields;
  fields.reserve(node_->items.size());
  for (const NodePtr& item : node_->items) fields.push_back(child(item, key_, item->place));
  return fields;
}

std::vector<Field> Field::entries() const {
  if (!is_map()) fail(fmt::format("`{}` must be a map, such as `{{key: value}}`", key_));
  std::vector<Field> fields;
  fields.reserve(node_->entries.size());
  for (const Node::Entry& entry : node_->entries) {
    if (const auto mend = explain_fragment(entry)) {
      throw InputError(entry.key_place, fmt::format("`{}` is out of place; {}", entry.key, *mend));
    }
    fields.push_back(child(entry.value, entry.key, entry.key_place));
    fields.back().is_named_ = true;
  }
  return fields;
}

Fields Field::keys(const std::vector<std::string>& allowed) const {
  if (!is_map()) {
    fail(fmt::format("`{}` must be a map with keys such as {}", key_, quoted_list(allowed)));
  }
  const auto allows = [&](std::string_view key) { return std::ranges::count(allowed, key) > 0; };
  for (const Field& entry : entries()) {
    if (entry.key() == "description" && (is_named_ || allows("name") || allows("description"))) {
      keep_description();
      continue;
    }
    if (allows(entry.key())) continue;
    entry.fail_at_key(fmt::format("unknown key `{}` in `{}`; {}", entry.key(), key_,
                                  suggest(entry.key(), allowed)));
  }
  return Fields(*this);
}

std::optional<Field> Field::peek(std::string_view key) const {
  for (const Node::Entry& entry : node_->entries) {
    if (entry.key == key) return child(entry.value, entry.key, entry.key_place);
  }
  return std::nullopt;
}

void Field::keep_description() const {
  const auto description = peek("description");
  if (!description) return;
  if (!description->is_scalar()) {
    description->fail(
        "`description` must be text; put it in quotes if it holds a colon or a bracket");
  }
  if (scope_->descriptions) scope_->descriptions->keep(*description->node_);
}

Field Field::described_value() const {
  if (!is_named_ || !is_map() || !peek("description")) return *this;
  Field value = keys({"is", "value"}).one_of({"is", "value"});
  value.key_ = key_;
  value.key_place_ = key_place_;
  return value;
}

Field Field::with_text(std::string key, std::string text) const {
  return {scalar_node(std::move(text), place()), std::move(key), key_place_, scope_};
}

Field Field::with_scope(std::shared_ptr<const Scope> scope) const {
  Field field(node_, key_, key_place_, std::move(scope));
  field.is_named_ = is_named_;
  return field;
}

void Field::fail(const std::string& message) const { throw InputError(place(), message); }

void Field::fail_at_key(const std::string& message) const { throw InputError(key_place_, message); }

void Field::fail_unknown(const std::vector<std::string>& choices) const {
  fail(fmt::format("`{}` cannot be `{}`; {}", key_, text(), suggest(text(), choices)));
}

Field Fields::operator[](std::string_view key) const {
  if (auto field = find(key)) return *field;
  map_.fail_at_key(fmt::format("`{}` lacks the key `{}`; add it", map_.key(), key));
}

Field Fields::one_of(const std::vector<std::string>& keys) const {
  std::optional<Field> found;
  for (const std::string& key : keys) {
    const auto field = find(key);
    if (field && found) {
      field->fail_at_key(
          fmt::format("`{}` and `{}` exclude each other; keep one", found->key(), key));
    }
    if (field) found = field;
  }
  if (!found) map_.fail_at_key(fmt::format("`{}` needs {}", map_.key(), quoted_list(keys)));
  return *found;
}

std::vector<Field> Fields::entries_of(std::string_view key) const {
  const auto field = find(key);
  return field ? field->entries() : std::vector<Field>{};
}

void Fields::forbid(std::string_view key, std::string_view circumstance) const {
  if (const auto field = find(key)) {
    field->fail_at_key(fmt::format("`{}` has no effect {}; remove it", key, circumstance));
  }
}

std::size_t Names::add(const std::string& name, const Place& place) {
  if (name.empty()) throw InputError(place, fmt::format("a {} needs a name", kind_));
  if (!indices_.emplace(name, names_.size()).second) {
    throw InputError(place,
                     fmt::format("there is a {} named `{}` already; rename one", kind_, name));
  }
  names_.push_back(name);
  return names_.size() - 1;
}

std::optional<std::size_t> Names::find(const std::string& name) const {
  const auto found = indices_.find(name);
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t Names::index_of(const std::string& name, const Place& place) const {
  if (const auto index = find(name)) return *index;
  throw InputError(place, fmt::format("unknown {} `{}`; {}", kind_, name, suggest(name, names_)));
}

}  // namespace relsim
