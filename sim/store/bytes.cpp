#include "sim/store/bytes.hpp"

#include <boost/endian/conversion.hpp>

namespace relsim {

void ByteWriter::put_word(std::uint64_t word) {
  const std::uint64_t little = boost::endian::native_to_little(word);
  bytes_.append(reinterpret_cast<const char*>(&little), sizeof little);
}

void ByteWriter::put(std::string_view text) {
  put_word(text.size());
  bytes_ += text;
}

std::string_view ByteReader::take(std::uint64_t count) {
  if (count > rest_.size()) throw Malformed();
  const std::string_view taken = rest_.substr(0, count);
  rest_.remove_prefix(count);
  return taken;
}

std::uint64_t ByteReader::take_word() {
  return boost::endian::load_little_u64(
      reinterpret_cast<const unsigned char*>(take(sizeof(std::uint64_t)).data()));
}

}  // namespace relsim
