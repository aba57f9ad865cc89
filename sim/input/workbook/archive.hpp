#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "sim/base/error.hpp"

namespace relsim {

/// A ZIP archive in memory. All that is unpacked from it counts against one limit, whatever sizes
/// its directory declares.
class Archive {
 public:
  /// `bytes` must outlive this.
  Archive(std::string_view bytes, Place file, std::size_t max_mebibytes);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  /// Returns nothing if there is no such member.
  std::optional<std::string> unpack(const std::string& name);

  struct Cursor {
    std::string_view bytes;
    std::size_t at = 0;
  };

 private:
  [[noreturn]] void fail_damaged() const;

  Cursor cursor_;
  Place file_;
  std::size_t max_mebibytes_;
  std::size_t unpacked_ = 0;
  std::unique_ptr<void, int (*)(void*)> zip_;
};

}  // namespace relsim
