#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "sim/base/digest.hpp"

/// Values as bytes, alike on every machine: a number takes eight, the least significant first; a
/// flag or a choice takes one; a list or a text starts with its length.
namespace relsim {

class Malformed : public std::runtime_error {
 public:
  Malformed() : std::runtime_error("the stored data are malformed") {}
};

/// A struct is written member by member once its count is stated here. A struct that gains a member
/// then stops compiling, and cannot be stored in part.
template <class Struct>
inline constexpr int member_count = 0;
template <>
inline constexpr int member_count<Digest> = 2;
template <class First, class Second>
inline constexpr int member_count<std::pair<First, Second>> = 2;

template <class Struct>
auto members_of(Struct& value) {
  constexpr int count = member_count<std::remove_const_t<Struct>>;
  if constexpr (count == 2) {
    auto& [a, b] = value;
    return std::tie(a, b);
  } else if constexpr (count == 3) {
    auto& [a, b, c] = value;
    return std::tie(a, b, c);
  } else if constexpr (count == 4) {
    auto& [a, b, c, d] = value;
    return std::tie(a, b, c, d);
  } else if constexpr (count == 5) {
    auto& [a, b, c, d, e] = value;
    return std::tie(a, b, c, d, e);
  } else if constexpr (count == 6) {
    auto& [a, b, c, d, e, f] = value;
    return std::tie(a, b, c, d, e, f);
  } else {
    static_assert(count == 9, "state the struct's member_count, or add a case for it");
    auto& [a, b, c, d, e, f, g, h, i] = value;
    return std::tie(a, b, c, d, e, f, g, h, i);
  }
}

/// A class with private members has functions `write_to` and `read_from` in place of a count.
class ByteWriter {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }
  std::string take() { return std::move(bytes_); }

 private:
  void put_word(std::uint64_t word);
  void put(std::string_view text);
  void put(const std::string& text) { put(std::string_view(text)); }

  template <class Item>
  void put(const std::vector<Item>& items) {
    put_word(items.size());
    for (const Item& item : items) put(item);
  }
  template <class Value>
  void put(const std::optional<Value>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
  template <class Value>
  void put(const Value& value) {
    if constexpr (std::is_same_v<Value, bool> || std::is_enum_v<Value>) {
      bytes_ += static_cast<char>(value);
    } else if constexpr (std::is_same_v<Value, double>) {
      put_word(std::bit_cast<std::uint64_t>(value));
    } else if constexpr (std::is_integral_v<Value>) {
      put_word(static_cast<std::uint64_t>(value));
    } else if constexpr (member_count<Value> == 0) {
      write_to(*this, value);
    } else {
      std::apply([this](auto&... members) { (*this)(members...); }, members_of(value));
    }
  }

  std::string bytes_;
};

/// It throws Malformed at the end of the bytes, and takes memory only for what it has read.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }

 private:
  std::string_view take(std::uint64_t count);
  std::uint64_t take_word();
  void get(std::string_view& text) { text = take(take_word()); }
  void get(std::string& text) { text = take(take_word()); }

  template <class Item>
  void get(std::vector<Item>& items) {
    items.clear();
    for (std::uint64_t left = take_word(); left > 0; --left) get(items.emplace_back());
  }
  template <class Value>
  void get(std::optional<Value>& value) {
    value.reset();
    if (take(1)[0] != 0) get(value.emplace());
  }
  template <class Value>
  void get(Value& value) {
    if constexpr (std::is_same_v<Value, bool> || std::is_enum_v<Value>) {
      value = static_cast<Value>(static_cast<unsigned char>(take(1)[0]));
    } else if constexpr (std::is_same_v<Value, double>) {
      value = std::bit_cast<double>(take_word());
    } else if constexpr (std::is_integral_v<Value>) {
      value = static_cast<Value>(take_word());
    } else if constexpr (member_count<Value> == 0) {
      read_from(*this, value);
    } else {
      std::apply([this](auto&... members) { (*this)(members...); }, members_of(value));
    }
  }

  std::string_view rest_;
};

template <class... Values>
std::string to_bytes(const Values&... values) {
  ByteWriter writer;
  writer(values...);
  return writer.take();
}

template <class Value>
Value from_bytes(std::string_view bytes) {
  ByteReader reader(bytes);
  Value value{};
  reader(value);
  if (!reader.at_end()) throw Malformed();
  return value;
}

template <class... Values>
Digest digest_of(const Values&... values) {
  return Digest::of(to_bytes(values...));
}

}  // namespace relsim
