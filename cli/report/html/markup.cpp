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

Markup sentence(std::string_view text) {
  Markup done;
  while (true) {
    const std::size_t open = text.find('`');
    const std::size_t close = open == std::string_view::npos ? open : text.find('`', open + 1);
    if (close == std::string_view::npos) return done + markup("{}", text);
    done +=
        markup("{}<code>{}</code>", text.substr(0, open), text.substr(open + 1, close - open - 1));
    text.remove_prefix(close + 1);
  }
}

Markup breakable(std::string_view text) {
  constexpr std::size_t shortest_broken = 24;
  if (text.size() < shortest_broken) return markup("{}", text);
  const char joint = text.find('/') == std::string_view::npos ? '.' : '/';
  Markup done;
  for (std::size_t end = 0; (end = text.find(joint)) < text.find('(');
       text.remove_prefix(end + 1)) {
    done += markup("{}<wbr>", text.substr(0, end + 1));
  }
  return done + markup("{}", text);
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", grouped(count), count == 1 ? one : many);
}

}  // namespace relsim::cli::html
