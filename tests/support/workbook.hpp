#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <boost/crc.hpp>

namespace relsim::test {

/// A ZIP archive of these names and contents, stored as they are. Large ones get no checksum.
inline std::string zipped(const std::vector<std::pair<std::string, std::string>>& members) {
  const auto number = [](std::size_t value, int bytes) {
    std::string text;
    for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> 8 * i & 0xFF);
    return text;
  };
  std::string files, directory;
  for (const auto& [name, content] : members) {
    boost::crc_32_type checksum;
    if (content.size() < 1 << 20) checksum.process_bytes(content.data(), content.size());
    std::string header = number(20, 2) + number(0, 8);
    header += number(checksum.checksum(), 4) + number(content.size(), 4);
    header += number(content.size(), 4) + number(name.size(), 4);
    directory.append("PK\1\2").append(number(20, 2)).append(header).append(10, '\0');
    directory.append(number(files.size(), 4)).append(name);
    files.append("PK\3\4").append(header).append(name).append(content);
  }
  return files + directory + "PK\5\6" + number(0, 4) + number(members.size(), 2) +
         number(members.size(), 2) + number(directory.size(), 4) + number(files.size(), 4) +
         number(0, 2);
}

/// The inner parts of a workbook with one sheet.
struct WorkbookParts {
  std::string rows, strings, styles;
  std::string book = "<sheets><sheet name='Data' r:id='a'/></sheets>";
};

inline std::string workbook_of(const WorkbookParts& parts) {
  return zipped({{"xl/workbook.xml", "<workbook>" + parts.book + "</workbook>"},
                 {"xl/_rels/workbook.xml.rels",
                  "<Relationships><Relationship Id='a' Type='/worksheet' Target='a.xml'/>"
                  "<Relationship Id='b' Type='/sharedStrings' Target='/xl/b.xml'/>"
                  "<Relationship Id='c' Type='/styles' Target='c.xml'/></Relationships>"},
                 {"xl/a.xml", "<worksheet><sheetData>" + parts.rows + "</sheetData></worksheet>"},
                 {"xl/b.xml", "<sst>" + parts.strings + "</sst>"},
                 {"xl/c.xml", "<styleSheet>" + parts.styles + "</styleSheet>"}});
}

}  // namespace relsim::test
