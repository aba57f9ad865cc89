#include "cli/report/html/page.hpp"

#include <span>

#include "cli/embedded_file.hpp"
#include "cli/report/html/pages.hpp"
#include "cli/report/stored_result.hpp"
#include "sim/base/error.hpp"

namespace relsim::cli {

std::span<const EmbeddedFile> page_styles();

std::string html_page(std::string_view json, const std::string& name,
                      const Deadline& for_drawings) {
  return html_page(parse_result(json, name), for_drawings);
}

std::string html_page(const Stored& result, const Deadline& for_drawings) {
  if (!result["scenarios"] && !result["fits"]) {
    throw InputError(
        Place::of(result.file_name()),
        "there is nothing to draw; give a result of `run`, `solve`, `buffer`, `spares` or `fit`");
  }
  const html::Page page =
      result["fits"] ? html::fit_page(result) : html::scenarios_page(result, for_drawings);
  html::Markup styles;
  for (const EmbeddedFile& file : page_styles()) styles.code += file.text;
  return html::markup(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0} · relsim</title>
<style>
{1}</style>
</head>
<body>
<header><h1>{0}</h1><p><span>{2}</span><span>relsim {3}</span></p></header>
<main>
{4}</main>
</body>
</html>
)",
                      page.title, styles, page.subtitle, result["version"].text(), page.body)
      .code;
}

}  // namespace relsim::cli
