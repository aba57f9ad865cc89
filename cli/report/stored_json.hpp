#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace relsim::cli {

struct StoredNode;
struct StoredFile;

/// A value in a JSON result, or the lack of one; null counts as lacking. Reading it as what it is
/// not throws an InputError that gives its path.
class Stored {
 public:
  /// `name` is that of the file, for messages.
  static Stored parse(std::string_view json, const std::string& name);

  [[nodiscard]] const std::string& file_name() const;

  explicit operator bool() const;
  Stored operator[](std::string_view key) const;
  /// Returns the value under `key`, and throws if there is none.
  [[nodiscard]] Stored at(std::string_view key) const;
  /// Returns the items of a list, or none if it is lacking.
  [[nodiscard]] std::vector<Stored> items() const;
  /// Returns an object's members in the order written, each with its `key`, or none if it is
  /// lacking.
  [[nodiscard]] std::vector<Stored> members() const;
  [[nodiscard]] const std::string& key() const;

  [[nodiscard]] bool is_number() const;
  [[nodiscard]] std::optional<double> number() const;
  /// Returns NaN for a lacking number, which a chart leaves out.
  [[nodiscard]] double value() const;
  /// Returns 0 for a lacking count.
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] std::optional<bool> truth() const;
  /// Returns an empty string for a lacking text.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] std::vector<std::string> texts() const;
  /// Returns the index of its text among these words.
  [[nodiscard]] std::size_t choice(std::span<const std::string_view> words) const;

  /// `fault` follows the path: "must be a number".
  [[noreturn]] void fail(std::string_view fault) const;

 private:
  Stored(std::shared_ptr<const StoredFile> file, const StoredNode* node)
      : file_(std::move(file)), node_(node) {}
  [[nodiscard]] std::vector<Stored> children() const;

  std::shared_ptr<const StoredFile> file_;
  const StoredNode* node_;
};

}  // namespace relsim::cli
