#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mhdbench {

/// A legacy VTK file: lines of keywords, each followed by its values as text or big-endian bytes.
class VtkStream {
 public:
  VtkStream(std::string_view bytes, std::string origin)
      : rest_(bytes), size_(bytes.size()), origin_(std::move(origin)) {}

  bool binary = false;

  [[noreturn]] void fail(const std::string& cause) const;
  /// For the last line that `words` gave. If it is data, the array before it gets the blame.
  [[noreturn]] void refuse_line(const std::string& cause) const;

  std::string_view line();
  /// The words of the next line that has any; none at the end of the file.
  std::vector<std::string_view> words();
  /// Whether the next word starts with the keyword, which is in lower case.
  [[nodiscard]] bool comes_next(std::string_view keyword) const;
  void skip_line_of(std::string_view keyword);

  /// No count can exceed the file's bytes, which also keeps products from overflowing.
  [[nodiscard]] std::size_t count(std::string_view word) const;
  [[nodiscard]] std::size_t product(std::size_t a, std::size_t b) const;
  [[nodiscard]] double number(std::string_view word) const;

  std::vector<double> numbers(std::size_t length, std::string_view type);
  /// An array of any type with the METADATA after it. Texts and bits are passed over, and give
  /// nothing.
  std::vector<double> array(std::size_t components, std::size_t tuples, std::string_view type);
  /// What follows the keyword METADATA, for an array of so many components.
  void skip_metadata(std::size_t components);

 private:
  std::string_view take(std::size_t bytes);
  [[nodiscard]] std::size_t width_of(const std::string& type) const;
  double next_binary(std::size_t width, std::string_view type);
  double next_text();
  void skip_binary_string();

  std::string_view rest_;
  std::size_t size_;
  std::string origin_;
  std::string_view heading_;  ///< The last line that `words` gave.
  bool heading_has_numbers_ = false;
  std::string_view array_before_;  ///< The line before it, if that one declares an array.
};

/// Whether the text has control characters, as binary numbers do and keywords and names do not.
[[nodiscard]] bool has_control_bytes(std::string_view text);

}  // namespace mhdbench
