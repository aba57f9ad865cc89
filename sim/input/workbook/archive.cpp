#include "sim/input/workbook/archive.hpp"

#include <array>

#include <fmt/format.h>
#include <minizip/unzip.h>

namespace relsim {
namespace {

Archive::Cursor& cursor_of(void* stream) { return *static_cast<Archive::Cursor*>(stream); }

/// These let minizip read from memory.
zlib_filefunc64_def memory_functions(Archive::Cursor& cursor) {
  zlib_filefunc64_def functions{};
  functions.opaque = &cursor;
  functions.zopen64_file = [](void* opaque, const void*, int) { return opaque; };
  functions.zread_file = [](void*, void* stream, void* buffer, uLong size) -> uLong {
    auto& [bytes, at] = cursor_of(stream);
    const std::size_t copied = bytes.copy(static_cast<char*>(buffer), size, at);
    at += copied;
    return copied;
  };
  functions.ztell64_file = [](void*, void* stream) -> ZPOS64_T { return cursor_of(stream).at; };
  functions.zseek64_file = [](void*, void* stream, ZPOS64_T offset, int origin) -> long {
    auto& [bytes, at] = cursor_of(stream);
    if (origin == ZLIB_FILEFUNC_SEEK_CUR) offset += at;
    if (origin == ZLIB_FILEFUNC_SEEK_END) offset += bytes.size();
    if (offset > bytes.size()) return -1;
    at = offset;
    return 0;
  };
  functions.zclose_file = functions.zerror_file = [](void*, void*) { return 0; };
  return functions;
}

}  // namespace

Archive::Archive(std::string_view bytes, Place file, std::size_t max_mebibytes)
    : cursor_{bytes},
      file_(std::move(file)),
      max_mebibytes_(max_mebibytes),
      zip_(nullptr, unzClose) {
  zlib_filefunc64_def functions = memory_functions(cursor_);
  zip_.reset(unzOpen2_64("", &functions));
  if (!zip_) fail_damaged();
}

std::optional<std::string> Archive::unpack(const std::string& name) {
  constexpr int in_any_case = 2;
  if (unzLocateFile(zip_.get(), name.c_str(), in_any_case) != UNZ_OK) return std::nullopt;
  if (unzOpenCurrentFile(zip_.get()) != UNZ_OK) fail_damaged();
  std::string content;
  std::array<char, 1 << 16> chunk{};
  while (const int size = unzReadCurrentFile(zip_.get(), chunk.data(), chunk.size())) {
    if (size < 0) fail_damaged();
    if ((unpacked_ += static_cast<std::size_t>(size)) > max_mebibytes_ << 20) {
      throw InputError(file_, fmt::format("unpacked, this workbook passes the limit of {} MiB; "
                                          "save the sheet as CSV",
                                          max_mebibytes_));
    }
    content.append(chunk.data(), static_cast<std::size_t>(size));
  }
  if (unzCloseCurrentFile(zip_.get()) != UNZ_OK) fail_damaged();
  return content;
}

void Archive::fail_damaged() const {
  throw InputError(file_, "this workbook is damaged; save it again, as .xlsx or CSV");
}

}  // namespace relsim
