#include "sim/study/scenario.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"
#include "sim/input/text_file.hpp"
#include "sim/study/no_model.hpp"
#include "sim/study/origin.hpp"
#include "sim/study/parameter_values.hpp"
#include "sim/study/provenance.hpp"
#include "sim/study/read_run.hpp"
#include "sim/study/uncertain/uncertainty.hpp"

namespace relsim {
namespace {

constexpr std::int64_t scenario_format = 1;

const std::vector<std::string> common_keys{"format",    "title",      "description", "model",
                                           "time_unit", "parameters", "measure",     "run",
                                           "sweep",     "size"};

/// The document, with a scope that knows the time unit and the folder.
Field read_root(const std::string& text, const std::filesystem::path& file) {
  const NodePtr node = parse_yaml(text, file.string());
  Scope scope{.folder = file.parent_path()};
  const Field root(node, "the scenario", node->place, std::make_shared<const Scope>());
  if (!root.is_map()) root.fail("this is no scenario; one starts with a line like `model: system`");
  if (const auto format = root.peek("format"); format && format->number() != scenario_format) {
    format->fail(
        fmt::format("this version of relsim reads `format: {}` only; upgrade it", scenario_format));
  }
  if (const auto name = root.peek("time_unit")) {
    const auto unit = TimeUnit::named(name->text());
    if (!unit) name->fail_unknown(TimeUnit::names());
    scope.time_unit = *unit;
  }
  std::vector<std::string> declared;
  if (const auto parameters = root.peek("parameters")) {
    for (const Node::Entry& entry : parameters->node().entries) declared.push_back(entry.key);
  }
  scope.declared = std::make_shared<const std::vector<std::string>>(std::move(declared));
  scope.descriptions = std::make_shared<Descriptions>();
  return root.with_scope(std::make_shared<const Scope>(std::move(scope)));
}

const ModelKind& read_kind(const Field& root, std::span<const ModelKind> kinds) {
  const auto model = root.peek("model");
  std::vector<std::string> names;
  std::vector<std::string> all_keys = common_keys;
  for (const ModelKind& kind : kinds) {
    if (model && kind.name == model->text()) return kind;
    names.push_back(kind.name);
    all_keys.insert(all_keys.end(), kind.keys.begin(), kind.keys.end());
  }
  if (model) model->fail_unknown(names);
  // A misspelt `model` is the likelier fault, so look for that first.
  const std::vector<Field> entries = root.keys(all_keys).whole().entries();
  const auto is_common = [](const Field& entry) {
    return std::ranges::count(common_keys, entry.key()) > 0;
  };
  if (root.peek("measure") && std::ranges::all_of(entries, is_common)) return no_model_kind();
  root.fail("the key `model` is missing; add it with " + quoted_list(names));
}

Field field_of(const Overrides::Setting& setting, const std::shared_ptr<const Scope>& scope) {
  return {scalar_node(setting.value, setting.place), setting.name, setting.place, scope};
}

void check_parameter_name(const Field& entry) {
  if (is_identifier(entry.key())) return;
  entry.fail_at_key(
      fmt::format("`{}` cannot name a parameter; use letters, digits and `_`, and "
                  "start with a letter",
                  entry.key()));
}

}  // namespace

Scenario::Scenario(const std::string& text, const std::filesystem::path& file,
                   std::span<const ModelKind> kinds, Overrides overrides)
    : file_(file.string()),
      root_(read_root(text, file)),
      kind_(&read_kind(root_, kinds)),
      keys_(common_keys),
      overrides_(std::move(overrides)),
      text_(text) {
  keys_.insert(keys_.end(), kind_->keys.begin(), kind_->keys.end());
  const Fields top = root_.keys(keys_);
  title_ = top.has("title") ? top["title"].text() : file.stem().string();

  Names parameters("parameter");
  for (const Field& entry : limited_entries(top, "parameters", max_parameters)) {
    check_parameter_name(entry);
    parameters.add(entry.key(), entry.key_place());
  }
  for (const Overrides::Setting& setting : overrides_.parameters) {
    if (parameters.find(setting.name)) continue;
    throw InputError(setting.place, fmt::format("{} has no parameter `{}`; {}", file_, setting.name,
                                                suggest(setting.name, parameters.all())));
  }
}

Scenario Scenario::load(const std::filesystem::path& file, std::span<const ModelKind> kinds,
                        Overrides overrides) {
  return {read_text_file(file, Place(), max_scenario_mebibytes), file, kinds, std::move(overrides)};
}

std::shared_ptr<const Provenance> Scenario::provenance(const RunSettings& settings) const {
  const auto flags_of = [](const std::vector<Overrides::Setting>& given) {
    Provenance::Flags flags;
    for (const Overrides::Setting& each : given) flags.emplace_back(each.name, each.value);
    return flags;
  };
  return std::make_shared<const Provenance>(Provenance{text_, flags_of(overrides_.parameters),
                                                       flags_of(overrides_.run), settings,
                                                       named_files(root_.place())});
}

std::string Scenario::description() const {
  const auto text = root_.peek("description");
  return text ? text->text() : "";
}

std::vector<Description> Scenario::descriptions() const {
  return root_.scope().descriptions->in(root_.node());
}

void Scenario::work_in(ExecutionContext& context, std::string name) {
  ByteWriter sections;
  sections(kind_->name, time_unit().name);
  for (const Field& section : model_fields()) sections(section.key(), section);
  ByteWriter question;
  question(root_.peek("parameters"), root_.peek("measure"));
  for (const Overrides::Setting& each : overrides_.parameters) question(each.name, each.value);
  origin_ = std::make_shared<const Origin>(Origin{&context, std::move(name), file_, text_,
                                                  root_.place(), Digest::of(sections.take()),
                                                  Digest::of(question.take())});
}

std::shared_ptr<const Scope> Scenario::scope(std::span<const Parameter> changes) const {
  const auto scope = std::make_shared<Scope>(root_.scope());
  for (const Field& entry : fields(scope).entries_of("parameters")) {
    const auto follows = [&](const Field& text) {
      return !scope->uncertain.empty() && !over_uncertain(text).variables().empty();
    };
    const bool has_law = is_parameter_law(entry);
    Quantity value = has_law ? median_of(entry) : entry.quantity();
    bool is_uncertain = has_law || follows(entry.described_value());
    const auto replace = [&](Quantity other, const Place& place) {
      // A bare number keeps the dimension that the file gave, so that it is still checked.
      if (other.dimension == Dimension::bare) other.dimension = value.dimension;
      if (value.dimension != Dimension::bare && other.dimension != value.dimension) {
        throw InputError(place, fmt::format("`{}` is {}, not {}", entry.key(),
                                            describe(value.dimension), describe(other.dimension)));
      }
      value = other;
    };
    for (const Overrides::Setting& setting : overrides_.parameters) {
      if (setting.name != entry.key()) continue;
      replace(field_of(setting, scope).quantity(), setting.place);
      is_uncertain = follows(field_of(setting, scope));
    }
    for (const Parameter& change : changes) {
      if (change.name != entry.key()) continue;
      replace(change.quantity, entry.place());
      is_uncertain = false;
    }
    if (is_uncertain) scope->uncertain.push_back(entry.key());
    scope->parameters.push_back({entry.key(), value});
  }
  return scope;
}

Fields Scenario::fields(std::shared_ptr<const Scope> scope) const {
  return root_.with_scope(std::move(scope)).keys(keys_);
}

Field Scenario::blamed(std::shared_ptr<const Scope> scope) const {
  const Fields top = fields(std::move(scope));
  return top.find("model").value_or(top.whole());
}

bool Scenario::is_set(std::string_view parameter) const {
  return std::ranges::count(overrides_.parameters, parameter, &Overrides::Setting::name) > 0;
}

std::vector<Field> Scenario::parameter_fields(const std::shared_ptr<const Scope>& scope) const {
  std::vector<Field> entries = fields(scope).entries_of("parameters");
  for (Field& entry : entries) {
    if (!is_parameter_law(entry)) entry = entry.described_value();
  }
  for (const Overrides::Setting& setting : overrides_.parameters) {
    *std::ranges::find(entries, setting.name, &Field::key) = field_of(setting, scope);
  }
  return entries;
}

std::vector<Field> Scenario::model_fields() const {
  std::vector<Field> sections;
  for (const std::string& key : kind_->keys) {
    if (const auto section = root_.peek(key)) sections.push_back(*section);
  }
  return sections;
}

std::unique_ptr<Model> Scenario::read_model(std::shared_ptr<const Scope> scope) const {
  const EmpiricalBudget budget;
  return kind_->read(fields(std::move(scope)));
}

RunSettings Scenario::settings(const std::shared_ptr<const Scope>& scope) const {
  std::vector<Field> flags;
  flags.reserve(overrides_.run.size());
  for (const Overrides::Setting& setting : overrides_.run)
    flags.push_back(with_certain_scope(field_of(setting, scope)));
  const auto section = fields(scope).find("run");
  return read_run(section ? std::optional(with_certain_scope(*section)) : std::nullopt, flags);
}

Design Scenario::bare_design(std::span<const Parameter> changes,
                             const std::optional<Deadline>& deadline) const {
  Design design{.scope = scope(changes), .origin = origin_, .place = root_.place()};
  design.settings = settings(design.scope);
  design.model = read_model(design.scope);
  design.model->prepare(deadline.value_or(Deadline::after(design.settings.max_seconds)));
  if (const auto list = root_.peek("measure"))
    design.define_measures(list->with_scope(design.scope));
  if (!design.scope->uncertain.empty()) {
    design.uncertainty = std::make_shared<const Uncertainty>(*this, design.scope);
  }
  return design;
}

Design Scenario::design(std::span<const Parameter> changes,
                        const std::optional<Deadline>& deadline) const {
  Design design = bare_design(changes, deadline);
  const Fields top = fields(design.scope);
  if (const auto list = top.find("measure")) {
    for (const Field& item : list->is_map() ? std::vector{*list} : list->items()) {
      design.add_measure(item);
    }
  } else {
    for (const std::string& name : design.model->usual_measures()) {
      design.add_measure(blamed(design.scope).with_text("measure", name));
    }
  }
  if (design.measures.empty()) {
    top.find("measure")
        .value_or(blamed(design.scope))
        .fail(
            "there is nothing to measure; list a measure "
            "under `measure`");
  }
  return design;
}

}  // namespace relsim
