#include "cli/report/html/markup.hpp"

#include "cli/report/numbers.hpp"

namespace relsim::cli::html {

std::string escaped(std::string_view text) {
  std::string safe;
  safe.reserve(text.size());
  for (const char letter : text) {
    switch (letter) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      case '"':
        safe += "&quot;";
        break;
      case '\'':
        safe += "&#39;";
        break;
      case '\r':
        break;
      default:
        const bool is_control = static_cast<unsigned char>(letter) < ' ' || letter == '\x7f';
        safe += is_control && letter != '\n' && letter != '\t' ? ' ' : letter;
    }
  }
  return safe;
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", grouped(count), count == 1 ? one : many);
}

}  // namespace relsim::cli::html
