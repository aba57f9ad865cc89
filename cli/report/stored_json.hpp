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
  /// The same, but it must be there.
  [[nodiscard]] Stored at(std::string_view key) const;
  /// Of a list; none if it is lacking.
  [[nodiscard]] std::vector<Stored> items() const;
  /// Of an object, in the order written, each with its `key`; none if it is lacking.
  [[nodiscard]] std::vector<Stored> members() const;
  [[nodiscard]] const std::string& key() const;

  [[nodiscard]] bool is_number() const;
  [[nodiscard]] std::optional<double> number() const;
  /// NaN if it is lacking, which a chart leaves out.
  [[nodiscard]] double value() const;
  /// 0 if it is lacking.
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] std::optional<bool> truth() const;
  /// Empty if it is lacking.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] std::vector<std::string> texts() const;
  /// The index of its text among these.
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
