#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "sim/input/descriptions.hpp"
#include "sim/study/design.hpp"

namespace relsim {

struct Provenance;
struct ExecutionContext;

/// What the command line changes in a scenario.
struct Overrides {
  struct Setting {
    std::string name;
    std::string value;
    Place place;  ///< The flag, for messages.
  };

  std::vector<Setting> parameters;
  std::vector<Setting> run;
};

/// A scenario file, from which designs are made by giving its parameters values.
class Scenario {
 public:
  /// `text` is the content of `file`, which names it in messages and anchors its relative paths.
  Scenario(const std::string& text, const std::filesystem::path& file,
           std::span<const ModelKind> kinds, Overrides overrides = {});
  static Scenario load(const std::filesystem::path& file, std::span<const ModelKind> kinds,
                       Overrides overrides = {});

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::string& title() const { return title_; }
  [[nodiscard]] std::string description() const;
  /// The descriptions of all that its designs have read so far.
  [[nodiscard]] std::vector<Description> descriptions() const;
  [[nodiscard]] const TimeUnit& time_unit() const { return root_.scope().time_unit; }

  /// With the data files that its designs have read so far, and these as the settings.
  [[nodiscard]] std::shared_ptr<const Provenance> provenance(const RunSettings& settings) const;
  /// From now on the work on its designs is kept and shared there. The place must outlive them.
  void work_in(ExecutionContext& context, std::string name);
  [[nodiscard]] const std::shared_ptr<const Origin>& origin() const { return origin_; }

  [[nodiscard]] bool has(std::string_view key) const { return root_.peek(key).has_value(); }
  /// Whether the command line gives this parameter its value.
  [[nodiscard]] bool is_set(std::string_view parameter) const;

  /// The parameters as the file and the flags give them, but for those in `changes`.
  [[nodiscard]] std::shared_ptr<const Scope> scope(std::span<const Parameter> changes = {}) const;
  /// The top-level keys, to be read with these parameters.
  [[nodiscard]] Fields fields(std::shared_ptr<const Scope> scope) const;

  /// Where a fault is reported that has no place of its own.
  [[nodiscard]] Field blamed(std::shared_ptr<const Scope> scope) const;

  /// For each parameter, the text or the law that gives its value: in the file, or on the command
  /// line.
  [[nodiscard]] std::vector<Field> parameter_fields(
      const std::shared_ptr<const Scope>& scope) const;
  /// The sections that describe the model.
  [[nodiscard]] std::vector<Field> model_fields() const;

  [[nodiscard]] std::unique_ptr<Model> read_model(std::shared_ptr<const Scope> scope) const;
  /// The `run` section with the flags that change it.
  [[nodiscard]] RunSettings settings(const std::shared_ptr<const Scope>& scope) const;
  /// The model with no measures yet. It is prepared by the deadline, by default within `max_time`.
  /// Once that has passed, the design is not fit for a simulation with a later deadline.
  [[nodiscard]] Design bare_design(std::span<const Parameter> changes = {},
                                   const std::optional<Deadline>& deadline = {}) const;
  /// The same with the measures that the file lists, or else its usual ones.
  [[nodiscard]] Design design(std::span<const Parameter> changes = {},
                              const std::optional<Deadline>& deadline = {}) const;

 private:
  std::string file_;
  Field root_;
  const ModelKind* kind_;
  std::vector<std::string> keys_;
  Overrides overrides_;
  std::string title_;
  std::string text_;
  std::shared_ptr<const Origin> origin_;
};

}  // namespace relsim
