#include "sim/input/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include <fmt/format.h>
#include <iconv.h>

namespace relsim {
namespace {

struct Conversion {
  std::string text;  ///< Up to the first bad byte, if there is one.
  bool complete = false;
};

Conversion to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), encoding);
  }
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return {std::move(text), unread == 0};
}

/// Without a byte-order mark, UTF-16 shows in the zero byte beside a first letter in ASCII.
const char* encoding_of(const std::string& bytes) {
  if (bytes.size() < 2) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return "UTF-8";
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (i + 1 == text.size() || text[i + 1] != '\n') {
      plain += '\n';
    }
  }
  return plain;
}

Place end_of(std::string_view text, const std::string& file_name) {
  Place place = Place::of(file_name);
  place.line = 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n'));
  place.column = static_cast<int>(text.size() - text.rfind('\n'));
  return place;
}

}  // namespace

std::string decode_text(const std::string& bytes, const std::string& file_name) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  const char* encoding = encoding_of(bytes);
  const Conversion conversion = to_utf8(bytes, encoding);
  std::string text = with_plain_line_ends(conversion.text);
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw InputError(end_of(text.substr(0, zero), file_name),
                     "this is not a text file; save it as plain text in UTF-8");
  }
  if (!conversion.complete) {
    throw InputError(
        end_of(text, file_name),
        fmt::format("the text here is not valid {}; save the file as UTF-8", encoding));
  }
  return text;
}

std::string read_text_file(const std::filesystem::path& path, const Place& named_at,
                           std::size_t most_mebibytes) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> chunk{};
  while (file.read(chunk.data(), chunk.size()) || file.gcount() > 0) {
    bytes.append(chunk.data(), static_cast<std::size_t>(file.gcount()));
    if (bytes.size() > most_mebibytes << 20) {
      throw InputError(named_at, fmt::format("`{}` is larger than the limit of {} MiB",
                                             path.string(), most_mebibytes));
    }
  }
  if (!file.eof() || file.bad()) {
    throw InputError(named_at, fmt::format("cannot read `{}`: {}", path.string(),
                                           std::generic_category().message(errno)));
  }
  return decode_text(bytes, path.string());
}

}  // namespace relsim
