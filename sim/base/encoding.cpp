#include "sim/base/encoding.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <limits>
#include <system_error>

#include <iconv.h>

namespace relsim {
namespace {

bool within(char32_t letter, char32_t first, char32_t last) {
  return letter >= first && letter <= last;
}
bool is_one_of(char32_t letter, std::u32string_view letters) {
  return letters.find(letter) != std::u32string_view::npos;
}
bool is_ascii_letter(char32_t letter) { return within(letter | 0x20, 'a', 'z'); }
bool is_accented(char32_t letter) { return within(letter, U'À', U'ž'); }

// Each says whether `letter` is likely between its neighbours, in the languages of a code page.
bool fits_latin(char32_t before, char32_t letter, char32_t after) {
  return is_accented(letter) && (is_ascii_letter(before) || is_ascii_letter(after));
}

bool fits_cyrillic(char32_t before, char32_t letter, char32_t after) {
  const bool capital_inside = within(letter, U'А', U'Я') && within(before, U'а', U'я');
  return (within(letter, U'А', U'я') || is_one_of(letter, U"ЁёІіЇїЄєҐґЎў")) && !capital_inside &&
         !is_ascii_letter(before) && !is_ascii_letter(after);
}

bool fits_chinese(char32_t /*before*/, char32_t letter, char32_t /*after*/) {
  return within(letter, 0x4E00, 0x9FFF) || within(letter, 0x3000, 0x30FF);
}

bool fits_korean(char32_t /*before*/, char32_t letter, char32_t /*after*/) {
  return within(letter, 0xAC00, 0xD7A3);
}

struct CodePage {
  const char* name;
  bool (*fits)(char32_t before, char32_t letter, char32_t after);
};

/// If two code pages fit equally well, the first is taken.
constexpr std::array<CodePage, 6> code_pages{{{"CP1252", fits_latin},
                                              {"CP1251", fits_cyrillic},
                                              {"CP1250", fits_latin},
                                              {"CP932", fits_chinese},
                                              {"CP949", fits_korean},
                                              {"CP936", fits_chinese}}};

/// The share of the characters beyond ASCII that look out of place.
double oddness(const std::string& bytes, const CodePage& page) {
  const Conversion wide = convert_text(bytes, page.name, "WCHAR_T");
  if (!wide.complete) return std::numeric_limits<double>::infinity();
  std::u32string text(wide.text.size() / sizeof(char32_t) + 2, U' ');
  std::memcpy(&text[1], wide.text.data(), wide.text.size());
  double odd = 0;
  double all = 0;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] < 0x80) continue;
    const bool is_sign = is_one_of(text[i], U"\u00A0°±µ×·§«»–—‘’“”„…€№®™");
    odd += is_sign || page.fits(text[i - 1], text[i], text[i + 1]) ? 0 : 1;
    ++all;
  }
  return odd / all;
}

bool is_beyond_ascii(char byte) { return (byte & 0x80) != 0; }

/// The first lines that are not all ASCII.
std::string telling_lines(std::string_view bytes) {
  constexpr std::size_t enough = 1 << 16;
  std::string lines;
  while (!bytes.empty() && lines.size() < enough) {
    const std::size_t length = std::min(bytes.find_first_of("\r\n"), bytes.size() - 1) + 1;
    const std::string_view line = bytes.substr(0, length);
    if (std::any_of(line.begin(), line.end(), is_beyond_ascii)) lines += line;
    bytes.remove_prefix(length);
  }
  return lines;
}

/// True also of UTF-8 with a few stray bytes, which a code page would garble throughout.
bool is_mostly_utf8(std::string_view bytes) {
  const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };
  std::ptrdiff_t balance = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (!is_beyond_ascii(bytes[i])) continue;
    const auto lead = static_cast<unsigned char>(bytes[i]);
    const auto more = static_cast<std::size_t>(std::countl_one(lead) - 1);
    const std::string_view rest = bytes.substr(i + 1, more);
    const bool is_sound = lead >= 0xC2 && lead <= 0xF4 && rest.size() == more &&
                          std::all_of(rest.begin(), rest.end(), continues);
    balance += is_sound ? 1 : -1;
    i += is_sound ? more : 0;
  }
  return balance >= 0;
}

}  // namespace

Conversion convert_text(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), from);
  }
  std::string text;
  std::array<char, 1 << 14> chunk{};
  char* source = bytes.data();
  std::size_t unread = bytes.size();
  for (bool goes_on = true; goes_on && unread > 0;) {
    char* target = chunk.data();
    std::size_t room = chunk.size();
    errno = 0;
    iconv(converter, &source, &unread, &target, &room);
    goes_on = errno == E2BIG;
    text.append(chunk.data(), target);
  }
  iconv_close(converter);
  return {std::move(text), unread == 0};
}

std::string shortened(const std::string& text, std::size_t max_bytes) {
  if (text.size() <= max_bytes) return text;
  const auto letter_at = [&](std::size_t at) {
    while (at > 0 && (text[at] & 0xC0) == 0x80) --at;
    return at;
  };
  return text.substr(0, letter_at(max_bytes / 2)) + "..." +
         text.substr(letter_at(text.size() - max_bytes / 2));
}

const char* encoding_of(const std::string& bytes) {
  if (bytes.size() < 2 || bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a byte-order mark, UTF-16 shows in the zero byte beside a first letter in ASCII.
  if (bytes[1] == '\0') return "UTF-16LE";
  if (bytes[0] == '\0') return "UTF-16BE";
  if (is_mostly_utf8(bytes)) return "UTF-8";

  const std::string sample = telling_lines(bytes);
  const char* best = "UTF-8";
  double least = std::numeric_limits<double>::infinity();
  for (const CodePage& page : code_pages) {
    if (const double odd = oddness(sample, page); odd < least) {
      least = odd;
      best = page.name;
    }
  }
  return best;
}

}  // namespace relsim
